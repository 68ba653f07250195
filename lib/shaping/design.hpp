#pragma once

#include <notchkit/shaping/stretches.hpp>

namespace notchkit::shaping {

using Variables = std::vector<double>;

/// The index that ends the name of one of Design::moving_pieces; none for any other.
inline int moving_index(const std::string& name) {
  return name.contains('#') ? std::stoi(name.substr(name.find('#') + 1)) : none;
}

/// What a shape must keep to.
struct Room {
  Box box;
  double min_radius = 0;
  bool keeps_area = false;
};

/// Each stretch as a chain of tangent arcs, of which each takes a fixed share of the turn. Its variables are where its
/// two ends are on their rails, or else where its middle is, and then the logarithm of each radius. So it is hollow
/// throughout, and cannot cross itself.
class Design {
 public:
  /// Close to the stretches as they are; its variables may not meet the conditions yet.
  Design(const Outline& outline, std::vector<Stretch> stretches, const Room& room, double fineness);
  /// Nearly the same shape with its arcs shared out anew. At a fineness of 1, a whole hole has 64.
  [[nodiscard]] Design refitted(double fineness) const;

  Variables variables;
  Variables least;
  Variables most;
  Variables weights;  // of each square in the size of a step

  /// The step that takes a variable to a value, and the value after a step. A step changes a radius by a share of it,
  /// so the shape is linear in the steps. In the logarithms, a zigzag would seem to lengthen a chain for nothing.
  [[nodiscard]] double step_to(int i, double value) const {
    return is_radius_[i] ? std::expm1(value - variables[i]) : value - variables[i];
  }
  [[nodiscard]] double after(int i, double step) const {
    return variables[i] + (is_radius_[i] ? std::log1p(step) : step);
  }

  /// Values that must be 0, and others that must not be above 0.
  struct Conditions {
    std::vector<double> equal;
    std::vector<double> below;
  };
  [[nodiscard]] Conditions conditions(const Variables& x) const;

  /// The arcs of a stretch. Where the variables do not close the chain, the gap is spread along it.
  [[nodiscard]] std::vector<Piece> arcs(int stretch, const Variables& x) const;
  /// The arcs and then the rails, whose names end in "#" and their index here.
  [[nodiscard]] std::vector<Piece> moving_pieces(const Variables& x) const;
  /// The whole part. If `is_final`, arcs of the same radius are joined.
  [[nodiscard]] Outline outline(bool is_final) const;
  /// The same design, whose holes cannot shift; nothing if it has none.
  [[nodiscard]] std::optional<Design> with_holes_held() const;
  /// The area of material that all stretches have gained.
  [[nodiscard]] double added_area() const;
  [[nodiscard]] double min_radius() const { return room_.min_radius; }
  [[nodiscard]] int arc_count() const { return count(variables) - 2 * count(stretches_); }

 private:
  struct Chain {
    int first = 0;  // of its variables
    double turn = 0;
    std::vector<double> shares = {};
  };
  struct Walk;

  void add_chain(const std::vector<Piece>& path, Vec2 ends, double fineness);
  [[nodiscard]] double fraction(int stretch, int end, const Variables& x) const;
  [[nodiscard]] Walk walk(int index, const Variables& x) const;
  [[nodiscard]] double added_area(int index, const Walk& walk, const Variables& x) const;

  const Outline* outline_;
  std::vector<Stretch> stretches_;
  Room room_;
  double size_;  // the unit of the variables
  std::vector<Chain> chains_;
  std::vector<bool> is_radius_;
  std::vector<double> areas_;  // under the stretches as they were
};

}  // namespace notchkit::shaping
