#pragma once

#include "field.hpp"

NOTCHKIT_RELEASED {
  /// A point with the bases of the cells that meet there. Results are their mean, and nan outside the body.
  struct Site {
    Vec2 point;
    int cell = none;
    std::vector<PointBasis> bases = {};

    [[nodiscard]] bool is_inside() const { return cell != none; }
    [[nodiscard]] double value(const Values& field) const;
    [[nodiscard]] Vec2 stress(const Values& airy) const;
  };

  /// A point of a path, at distance r along it.
  struct Station {
    double r = 0;
    Vec2 point;
    std::optional<Location> location = std::nullopt;  // where the path knows its cell
  };

  /// Evaluates fields of one space anywhere. The space must outlive it.
  class Sampler {
   public:
    explicit Sampler(const Space& space);

    [[nodiscard]] const Space& space() const { return *space_; }
    [[nodiscard]] Site at(Vec2 point) const;
    [[nodiscard]] Site at(const Station& station) const;

    /// How far a ray from a point of the body runs until it first leaves it.
    [[nodiscard]] double first_exit(Vec2 origin, Vec2 way) const;
    /// Points of a ray up to where it last leaves the body, clustered towards its origin.
    [[nodiscard]] std::vector<Station> ray(Vec2 origin, Vec2 way, int samples) const;
    /// Distances from 0 to `length` along a ray, close enough to follow the polynomial in every cell.
    [[nodiscard]] std::vector<double> march(Vec2 origin, Vec2 way, double length) const;

   private:
    friend struct Access;
    const Space* space_;
    struct Core;
    std::shared_ptr<Core> core_;
  };

  std::vector<Station> segment_stations(Vec2 from, Vec2 to, int samples);

  /// Points at equal steps along a named boundary, with the body on the left.
  std::vector<Station> boundary_stations(const Mesh& mesh, const std::string& name, int samples);
}
