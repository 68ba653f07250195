#pragma once

#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// The least and the largest of way·x over the exact boundary.
std::pair<double, double> span_along(const Setting& setting, Vec2 way);

/// Refuses a mesh without the boundaries `top` and `bottom`, which the standard loads need.
void require_ends(const Mesh& mesh);

/// A cut through a body of revolution at one height.
struct Section {
  double y = 0;
  double area = 0;
  double inertia = 0;              // about a diameter; the polar one is twice it
  double radius = 0;               // the outermost
  double width = 0;                // in the mesh
  std::vector<double> radii = {};  // where the cut enters and leaves the body, rising
};

/// The section that enters and leaves the body at these radii.
Section section_between(double y, std::vector<double> radii);

/// The section that a named end makes, with the sign of its outward normal's y. It must be flat and square to the axis.
struct End : Section {
  double facing = 1;
};
End find_end(const Mesh& mesh, const std::string& name);

/// The sections of a mesh, which must outlive this.
class Sections {
 public:
  explicit Sections(const Mesh& mesh);

  [[nodiscard]] Section at(double y) const;
  /// The section from `low` to `high` at which a function is largest. A step has the sections on both its sides, and a
  /// crack its neck.
  [[nodiscard]] Section largest(const std::function<double(const Section&)>& function, double low = -infinity,
                                double high = infinity) const;

 private:
  /// A part of a side, short enough to rise or fall all along.
  struct Stretch {
    Edge edge;
    double from;
    double to;
    double y_from;
    double y_to;
  };

  [[nodiscard]] Section neck(double level) const;

  std::vector<Stretch> stretches_;
  std::vector<Edge> roofs_;  // the flat sides that face up
  std::vector<double> levels_;
  double rounding_;
};

}  // namespace notchkit
