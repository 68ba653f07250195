#pragma once

#include <notchkit/physics/common/sections.hpp>

/// What the analyses of a meridian share: the loads on the ends.
namespace notchkit {

/// The loads through a section.
struct SectionLoads {
  double force = 0;
  double torque = 0;
  double moment = 0;

  static SectionLoads of(Resultant resultant, double value);
  /// The principal stress of a plain bar that is largest in size.
  [[nodiscard]] double nominal(const Section& section) const { return principal(section, force < 0 ? -1 : 1); }
  /// Its largest principal stress (sign 1), or its least (−1).
  [[nodiscard]] double principal(const Section& section, double sign) const;
};

/// The resultant on the ends: the problem's own, or for its standard load the one whose nominal stress is F in the
/// weakest section. Nothing if the problem has other loads instead.
std::optional<double> end_load(const Mesh& mesh, const Problem& problem, Resultant resultant);

/// The ends that a resultant is put on: `top`, and `bottom` unless the problem holds the shaft or names that end.
std::vector<std::string> loaded_ends(const Mesh& mesh, const Problem& problem, bool is_revolved = true);

}  // namespace notchkit
