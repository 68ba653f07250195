#pragma once

#include <notchkit/antiplane/expression.hpp>
#include <notchkit/antiplane/problem.hpp>

namespace notchkit {

/// A problem's boundary entries, attached to the sides of a mesh. The mesh must outlive it.
class Conditions {
 public:
  Conditions(const Mesh& mesh, const Problem& problem);

  /// Set on a support.
  [[nodiscard]] std::optional<double> displacement(Side side) const { return entry(side).displacement; }
  [[nodiscard]] bool is_free(Side side) const;
  /// The traction at fraction s of a side.
  [[nodiscard]] double traction(Side side, double s) const;
  /// ∫ g ds from fraction `from` to `to` of a side.
  [[nodiscard]] double force(Side side, double from, double to) const;

 private:
  struct Entry {
    std::string name;
    Expression traction;
    std::optional<double> displacement;
  };
  [[nodiscard]] const Entry& entry(Side side) const;
  void attach(int entry);

  const Mesh* mesh_;
  std::vector<Entry> entries_;
  std::vector<int> by_curve_;  // an entry, or none
  int others_ = 0;             // the entry of all other sides
};

}  // namespace notchkit
