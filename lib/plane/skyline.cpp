#include <notchkit/plane/skyline.hpp>

#include <notchkit/mesh/exact_map.hpp>

#include <boost/math/tools/minima.hpp>

namespace notchkit {

Skyline::Skyline(const PlanePeaks& peaks, int measure, const Wall& wall)
    : peaks_(&peaks), measure_(measure), wall_(&wall), order_(peaks.solved().space().order()) {
  const Lagrange& element = peaks.solved().space().element();
  for (const Side side : wall.sides) {
    const std::span<const double> values = peaks.at_surface(measure, side.cell());
    for (int i = 0; i <= order_; ++i) heights_.push_back(values[element.side_node(side.k(), i)]);
  }
}

SurfacePoint Skyline::place(int i) const {
  return {wall_->sides[wrapped(i) / (order_ + 1)], 1.0 * (wrapped(i) % (order_ + 1)) / order_};
}

bool Skyline::is_summit(int i) const {
  return (has(i - 1) ? is_above(i, i - 1) : wall_->meets_mirror[0]) &&
         (has(i + 1) ? is_above(i, i + 1) : wall_->meets_mirror[1]);
}

bool Skyline::stands_out(int summit, double share) const {
  for (const int step : {-1, 1}) {
    double jump = 0;  // the largest between two sides, so far
    double dip = 0;
    for (int i = summit + step; has(i) && std::abs(i - summit) < size() && dip <= share * height(summit); i += step) {
      if (is_above(i, summit)) return false;
      if (wrapped(std::max(i, i - step)) % (order_ + 1) == 0)
        jump = std::max(jump, std::abs(height(i) - height(i - step)));
      // The next vertex tells how well this side is resolved.
      const int ahead = i + step * (step > 0 ? order_ - wrapped(i) % (order_ + 1) : wrapped(i) % (order_ + 1));
      const double next_jump = has(ahead + step) ? std::abs(height(ahead + step) - height(ahead)) : 0;
      dip = std::max(dip, height(summit) - height(i) - 2 * std::max(jump, next_jump));
    }
  }
  return true;
}

Skyline::Span Skyline::slopes(int summit, const std::vector<int>& summits) const {
  const auto valley = [&](int step) {
    int lowest = summit;
    for (int i = summit + step; has(i) && std::abs(i - summit) < size(); i += step) {
      if (is_above(i, summit) || std::ranges::binary_search(summits, wrapped(i))) break;
      if (height(i) < height(lowest)) lowest = i;
    }
    return lowest;
  };
  return {valley(-1), valley(1)};
}

std::pair<Peak, SurfacePoint> Skyline::peak_near(int i, int reach) const {
  constexpr int bits = 24;  // of the place; the value has twice as many
  const Solved& solved = peaks_->solved();
  double highest = -infinity;
  SurfacePoint best;
  // A vertex has a polynomial on either side of it.
  for (int j = i - reach; j <= i + reach; ++j) {
    if (!has(j) || (j != i && place(j).side == place(i).side)) continue;
    const SurfacePoint node = place(j);
    const auto depth = [&](double s) {
      return -peaks_->measures()[measure_](solved.material(node.side.cell()),
                                           solved.stress(node.side.cell(), on_reference_side(node.side.k(), s)));
    };
    std::pair top = boost::math::tools::brent_find_minima(depth, std::max(node.s - 1.0 / order_, 0.0),
                                                          std::min(node.s + 1.0 / order_, 1.0), bits);
    if (-height(j) < top.second) top = {node.s, -height(j)};
    if (-top.second <= highest) continue;
    highest = -top.second;
    best = {node.side, top.first};
  }
  const int cell = best.side.cell();
  const Point xi = Point::of(on_reference_side(best.side.k(), best.s));
  return {{highest, cell, xi, solved.position(cell, xi), solved.stress(cell, xi)}, best};
}

}  // namespace notchkit
