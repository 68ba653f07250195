#include <notchkit/antiplane/ligament.hpp>

#include <boost/math/tools/toms748_solve.hpp>

namespace notchkit {

Ligament::Ligament(const Sampler& sampler, Vec2 tip)
    : sampler_(&sampler), tip_(tip), length_(sampler.first_exit(tip, {1, 0})) {
  if (length_ == 0) return;
  distances_ = sampler.march(tip, {1, 0}, length_);
  for (const double r : distances_) sites_.push_back(at(r));
}

double Ligament::distance_to(const std::function<double(const Site&)>& quantity, double level,
                             bool singular_tip) const {
  const int first = singular_tip ? 2 * sampler_->space().order() + 2 : 0;
  if (first >= count(sites_)) return not_a_number;
  double before = quantity(sites_[first]) - level;
  if (singular_tip && before < 0 && before + level > 0) return not_a_number;
  for (int i = first + 1; i < count(sites_) && before != 0; ++i) {
    const double here = quantity(sites_[i]) - level;
    if (std::isnan(here) || std::isnan(before)) return not_a_number;
    if (here * before <= 0) {
      std::uintmax_t iterations = 200;
      const auto [low, high] = boost::math::tools::toms748_solve(
          [&](double r) { return quantity(at(r)) - level; }, distances_[i - 1], distances_[i], before, here,
          boost::math::tools::eps_tolerance<double>(46), iterations);
      return (low + high) / 2;
    }
    before = here;
  }
  return before == 0 ? distances_[first] : std::copysign(infinity, before);
}

}  // namespace notchkit
