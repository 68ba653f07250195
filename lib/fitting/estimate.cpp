#include <notchkit/fitting/estimate.hpp>

namespace notchkit {

double Estimate::standard_error(const std::function<double(const LawSpec&)>& quantity) const {
  const double value = quantity(spec);
  double variance = neighbours.empty() ? not_a_number : 0;
  for (const Neighbour& neighbour : neighbours) variance += square((quantity(neighbour.spec) - value) / neighbour.part);
  return std::sqrt(variance);
}

ParameterFit::ParameterFit(LawSpec fixed, std::vector<FreeParameter> free, int offsets, Misfit misfit)
    : fixed_(std::move(fixed)), free_(std::move(free)), misfit_(std::move(misfit)), optimum_(free_.size() + offsets) {
  solve();
}

void ParameterFit::solve() {
  if (!optimum_.empty()) optimum_ = minimise([&](const Numbers& values) { return residuals_at(values); }, unknowns());
}

std::vector<FitParameter> ParameterFit::unknowns() const {
  constexpr double largest_offset = 10;
  std::vector<FitParameter> result;
  for (const double value : optimum_) result.push_back({value, -largest_offset, largest_offset});
  for (int j = 0; j < count(free_); ++j) {
    const FreeParameter& p = free_[j];
    result[j].low = std::log((p.low - p.floor) / (p.start - p.floor));
    result[j].high = std::log((p.high - p.floor) / (p.start - p.floor));
  }
  return result;
}

LawSpec ParameterFit::spec_at(const Numbers& values) const {
  LawSpec spec = fixed_;
  for (int j = 0; j < count(free_); ++j) {
    const FreeParameter& p = free_[j];
    spec.parameters[p.name] = p.floor + (p.start - p.floor) * std::exp(values[j]);
  }
  return spec;
}

Numbers ParameterFit::residuals_at(const Numbers& values) const {
  return misfit_(spec_at(values), std::span(values).subspan(free_.size()));
}

Estimate ParameterFit::estimate() const {
  constexpr double small_step = 1e-3;
  Estimate result{spec()};
  if (optimum_.empty()) return result;
  for (const Numbers& deviation :
       standard_deviations([&](const Numbers& values) { return residuals_at(values); }, optimum_)) {
    const double part = small_step / std::max(std::sqrt(sum_of_squares(deviation)), small_step);
    Numbers moved = optimum_;
    for (int j = 0; j < count(moved); ++j) moved[j] += part * deviation[j];
    result.neighbours.push_back({spec_at(moved), part});
  }
  const std::vector<FitParameter> bounds = unknowns();
  for (int j = 0; j < count(free_); ++j) {
    if (bounds[j].is_at_bound(optimum_[j])) result.at_bounds.push_back(free_[j].name);
  }
  return result;
}

LawSpec ParameterFit::refitted(const LawSpec& fixed) const {
  ParameterFit other = *this;
  for (const auto& [name, value] : fixed.parameters) other.fixed_.parameters[name] = value;
  other.solve();
  return other.spec();
}

}  // namespace notchkit
