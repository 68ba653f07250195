#pragma once

#include <notchkit/formats/dxf/interior.hpp>
#include <notchkit/formats/dxf/survey.hpp>

namespace notchkit {

/// A contour with what lies in it. It refers to the contours of a survey.
struct DrawnBody {
  const Trace* boundary = nullptr;
  std::vector<const Trace*> holes = {};
  std::vector<const Trace*> islands = {};   // in its holes
  std::vector<const Trace*> features = {};  // across the axis of a shaft: keyways and cross holes
  double area = 0;

  [[nodiscard]] Interior material() const;
};

/// Which contours lie in which.
class ContourTree {
 public:
  explicit ContourTree(const std::vector<Trace>& contours);

  /// Those that lie in no other, the largest first, and equal ones from left to right.
  [[nodiscard]] std::vector<DrawnBody> bodies() const;
  /// The body, or the island, whose boundary is round the point. With `in_frame`, a hole counts as a body too.
  [[nodiscard]] std::optional<DrawnBody> body_at(Vec2 point, bool in_frame) const;

 private:
  [[nodiscard]] int innermost_around(Vec2 point, double least_area) const;
  [[nodiscard]] DrawnBody body_of(int contour) const;

  const std::vector<Trace>* contours_;
  BoxIndex index_;
  std::vector<double> areas_;
  std::vector<int> parents_;
  std::vector<std::vector<int>> children_;
  mutable std::map<int, Interior> interiors_;  // made on demand, since most contours have nothing in their box
};

}  // namespace notchkit
