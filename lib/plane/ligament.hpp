#pragma once

#include <notchkit/problem/sampler.hpp>
#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// A straight line from a point of the body until it leaves it. The sampler must outlive it.
class Ligament {
 public:
  using Quantity = std::function<double(const Site&)>;

  Ligament(const Sampler& sampler, Vec2 origin, Vec2 way);

  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] Vec2 way() const { return way_; }
  /// The direction across it.
  [[nodiscard]] Vec2 normal() const { return turn_left(way_); }
  [[nodiscard]] Site at(double r) const { return sampler_->at(origin_ + r * way_); }
  /// Sites that follow the polynomial in every cell, and their distances; none if the line has no length.
  [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }
  [[nodiscard]] const std::vector<double>& distances() const { return distances_; }

  /// The least r at which the quantity equals the level, +inf if it stays above and −inf if below. From a singular
  /// tip the quantity starts at infinity, and the result is nan if it crosses inside the first cell.
  [[nodiscard]] double distance_to(const Quantity& quantity, double level, bool singular_tip) const;
  /// ∫ quantity dr from `from` to `to`.
  [[nodiscard]] double integrate(const Quantity& quantity, double from, double to) const;

 private:
  const Sampler* sampler_;
  Vec2 origin_;
  Vec2 way_;
  double length_;
  std::vector<double> distances_;
  std::vector<Site> sites_;
};

/// ∫ quantity dr along origin + r · way, cell by cell.
double integrate_along(const Sampler& sampler, Vec2 origin, Vec2 way, const Ligament::Quantity& quantity, double from,
                       double to);

/// The direction from the tip into the body: the inward normal or bisector, or along the support of a half model. On an
/// interface it points away from the centre of curvature. Nothing if the tip is on neither.
std::optional<Vec2> inward_direction(const Setting& setting);

}  // namespace notchkit
