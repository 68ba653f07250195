#pragma once

#include <notchkit/fem/space.hpp>

namespace notchkit {

/// A point with the bases of the cells that meet there. Values are nan outside the body.
struct Site {
  Vec2 point;
  int cell = none;
  std::vector<PointBasis> bases = {};

  [[nodiscard]] bool is_inside() const { return cell != none; }
  [[nodiscard]] double value(std::span<const double> values) const;
};

/// A point of a path, at distance r along it.
struct Station {
  double r = 0;
  Vec2 point;
  std::optional<Location> location = std::nullopt;  // where the path knows its cell
  Vec2 face = {};                                   // on a crack, it takes the face that lies this way
};

/// Evaluates fields of one space anywhere. The space must outlive it.
class Sampler {
 public:
  explicit Sampler(const Space& space) : space_(&space), locator_(space.mesh()) {}

  [[nodiscard]] const Space& space() const { return *space_; }
  [[nodiscard]] int steps_per_cell() const { return 2 * space_->order() + 2; }
  /// A point that misses a meshed curve by a small share of an element counts as on it.
  [[nodiscard]] Site at(Vec2 point) const;
  /// The same, but nothing outside the meshed body.
  [[nodiscard]] Site within(Vec2 point) const;
  [[nodiscard]] Site at(const Station& station) const;
  /// Whether a station is on both faces of a crack, and does not say which it takes.
  [[nodiscard]] bool is_two_faced(const Station& station) const;

  /// How far a ray from a point of the body runs until it first leaves it.
  [[nodiscard]] double first_exit(Vec2 origin, Vec2 way) const;
  /// Points of a ray up to where it last leaves the body, clustered towards its origin. Along a crack they are on the
  /// face to its left, unless it is `turned_left` onto the crack.
  [[nodiscard]] std::vector<Station> ray(Vec2 origin, Vec2 way, int samples, bool turned_left = false) const;
  /// Distances from 0 to `length` along a ray, close enough to follow the polynomial in every cell.
  [[nodiscard]] std::vector<double> march(Vec2 origin, Vec2 way, double length) const;

 private:
  const Space* space_;
  Locator locator_;
};

/// Along a crack they are on the face to the left.
std::vector<Station> segment_stations(Vec2 from, Vec2 to, int samples);

/// Points at equal steps along a named boundary, with the body on the left.
std::vector<Station> boundary_stations(const Mesh& mesh, const std::string& name, int samples);

}  // namespace notchkit
