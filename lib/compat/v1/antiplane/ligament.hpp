#pragma once

#include "sampler.hpp"

#include <functional>

NOTCHKIT_RELEASED {
  /// The line φ = 0°, from the tip until it leaves the body. The sampler must outlive it.
  class Ligament {
   public:
    Ligament(const Sampler& sampler, Vec2 tip);

    [[nodiscard]] double length() const { return length_; }
    [[nodiscard]] Site at(double r) const { return sampler_->at(tip_ + Vec2{r, 0}); }
    /// Sites that follow the polynomial in every cell; none if the line has no length.
    [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }

    /// dst(0°, level): the least r at which the quantity equals the level, +inf if it stays above and −inf if below.
    /// From a singular tip the quantity starts at infinity, and the result is nan if it crosses inside the first cell.
    [[nodiscard]] double distance_to(const std::function<double(const Site&)>& quantity, double level,
                                     bool singular_tip) const;
    /// The mean of T23 from the tip to r, which is −ΔA / r.
    [[nodiscard]] double mean_stress(const Values& airy, double r) const {
      return (at(0).value(airy) - at(r).value(airy)) / r;
    }

   private:
    const Sampler* sampler_;
    Vec2 tip_;
    struct Core;
    std::shared_ptr<Core> core_;
    double length_;
    std::vector<Site> sites_;
  };
}
