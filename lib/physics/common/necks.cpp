#include <notchkit/physics/common/necks.hpp>

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <deque>

namespace notchkit {
namespace {

constexpr double widest_turn = radians(60);    // a sharp shoulder's hot spot is 45° from its section
constexpr double steepest_cone = radians(20);  // beyond a fillet; past it, the section lies in an attachment
constexpr double scan_step = radians(4);
constexpr double exactly_square = 1e-5;
constexpr double nearly_square = radians(5);  // as at the end of a fillet that faces a slight taper

/// The normals of a hollow round a hot spot. t counts its sides.
class Fan {
 public:
  Fan(const Mesh& mesh, const Notch& notch) : mesh_(&mesh), inward_(notch.inward) {
    const std::vector<Side>& all = notch.hollow.sides;
    const int n = count(all);
    const bool is_ring = mesh.start(all.front()) == mesh.end(all.back());
    const int middle = static_cast<int>(std::ranges::find(all, nearest_on(mesh, all, notch.root).side) - all.begin());
    sides_.push_back(all[middle]);
    for (int i = middle - 1; (is_ring || i >= 0) && count(sides_) < n && std::abs(turn(0)) < widest_turn; --i)
      sides_.push_front(all[(i + n) % n]);
    for (int i = middle + 1; (is_ring || i < n) && count(sides_) < n && std::abs(turn(end())) < widest_turn; ++i)
      sides_.push_back(all[i % n]);
  }

  [[nodiscard]] double end() const { return count(sides_); }
  [[nodiscard]] SurfacePoint place(double t) const {
    const int i = std::min(static_cast<int>(t), count(sides_) - 1);
    return {sides_[i], t - i};
  }
  [[nodiscard]] Vec2 inward(double t) const { return -1 * outward_normal(mesh_->edge(place(t).side), place(t).s); }
  /// From the hot spot's normal; it falls as t rises.
  [[nodiscard]] double turn(double t) const { return angle_between(inward_, inward(t)); }
  /// It passes on the side of the fan's middle, so that at an end it is inside the body.
  [[nodiscard]] Cut cut(const Cutter& cutter, double t, Vec2 way) const {
    return cutter.through(place(t), way, 2 * t < end() ? -1 : 1);
  }
  /// Both ends, and between them about equal steps of the normal.
  [[nodiscard]] std::vector<double> stations() const {
    constexpr double per_side = 8;
    std::vector<double> stations{0};
    for (int i = 1; i < end() * per_side; ++i) {
      if (turn(stations.back()) - turn(i / per_side) > scan_step) stations.push_back(i / per_side);
    }
    stations.push_back(end());
    return stations;
  }

 private:
  const Mesh* mesh_;
  Vec2 inward_;
  std::deque<Side> sides_;
};

/// The ends of the interval in which a function changes its sign.
std::pair<double, double> bracket(const std::function<double(double)>& function, double low, double high) {
  std::uintmax_t iterations = 100;
  return boost::math::tools::toms748_solve(
      function, low, high, [](double a, double b) { return b - a < 1e-10; }, iterations);
}

Vec2 normal_at(const Mesh& mesh, const Crossing& crossing) {
  return outward_normal(mesh.edge(crossing.at.side), crossing.at.s);
}

/// Whether a cut starts at its notch, or else square to the surface.
bool starts_squarely(const Mesh& mesh, const Cut& cut) {
  return !cut.crossings.empty() &&
         (std::abs(cut.crossings[0].r) < 1e-6 * cut.moment(0) ||
          std::abs(angle_between(-1 * cut.way, normal_at(mesh, cut.crossings[0]))) < 2 * nearly_square);
}

/// Of those that run about the same way. Two flat-bottomed grooves face each other squarely along their diagonals too.
std::vector<Cut> narrowest_of(const std::vector<Cut>& necks) {
  std::vector<Cut> narrowest;
  std::ranges::copy_if(necks, std::back_inserter(narrowest), [&](const Cut& cut) {
    return std::ranges::none_of(necks, [&](const Cut& other) {
      return std::abs(angle_between(cut.way, other.way)) < widest_turn / 2 && other.moment(0) < cut.moment(0);
    });
  });
  return narrowest;
}

}  // namespace

std::vector<Cut> necks_of(const Cutter& cutter, const Notch& notch, const std::function<double(const Cut&)>& carried) {
  const Mesh& mesh = cutter.setting().mesh();
  const Fan fan(mesh, notch);
  const auto cut_at = [&](double t) { return fan.cut(cutter, t, fan.inward(t)); };
  const auto slant = [&](double t) {
    const Cut cut = cut_at(t);
    return cut.crossings.empty() ? pi : angle_between(cut.way, normal_at(mesh, cut.crossings.back()));
  };
  const std::vector<double> stations = fan.stations();
  std::vector<double> slants(stations.size());
  std::ranges::transform(stations, slants.begin(), slant);
  const auto is_square = [&](int i) { return i >= 0 && i < count(slants) && std::abs(slants[i]) < exactly_square; };

  std::vector<double> found;
  for (int i = 0, n = count(stations); i < n; ++i) {
    if (is_square(i)) {
      const int first = i;
      while (is_square(i + 1)) ++i;
      if (i == first) {
        found.push_back(stations[i]);
        continue;
      }
      const auto lack = [&](double t) { return std::abs(slant(t)) < exactly_square ? -carried(cut_at(t)) : 0; };
      found.push_back(boost::math::tools::brent_find_minima(lack, stations[std::max(first - 1, 0)],
                                                            stations[std::min(i + 1, n - 1)], 26)
                          .first);
    } else if (i + 1 < n && !is_square(i + 1) && slants[i] * slants[i + 1] < 0) {
      // The slant also changes its sign at a corner, and where the line slips off one wall onto another.
      const double t = bracket(slant, stations[i], stations[i + 1]).first;
      if (std::abs(slant(t)) < corner_kink / 2) found.push_back(t);
    }
  }
  for (const int end : {0, count(stations) - 1}) {
    if (std::abs(slants[end]) < nearly_square && !is_square(end)) found.push_back(stations[end]);
  }

  std::vector<Cut> necks;
  for (const double t : found) {
    Cut cut = cut_at(t);
    if (cut.crossings.empty() || std::abs(fan.turn(t)) > widest_turn) continue;
    // A straight wall gives the direction better than a polygon's side does.
    if (!mesh.edge(fan.place(t).side).is_curved() && !mesh.edge(cut.crossings.back().at.side).is_curved())
      cut = fan.cut(cutter, t, normal_at(mesh, cut.crossings.back()));
    if (starts_squarely(mesh, cut)) necks.push_back(std::move(cut));
  }
  return narrowest_of(necks);
}

std::optional<Cut> neck_along(const Cutter& cutter, const Notch& notch, Vec2 way) {
  if (dot(way, notch.inward) < 0) way = -1 * way;
  if (std::abs(angle_between(way, notch.inward)) > widest_turn) return std::nullopt;
  const Fan fan(cutter.setting().mesh(), notch);
  const auto slant = [&](double t) { return angle_between(way, fan.inward(t)); };
  double t = std::abs(slant(0)) < std::abs(slant(fan.end())) ? 0 : fan.end();
  if (slant(0) > exactly_square && slant(fan.end()) < -exactly_square) t = bracket(slant, 0, fan.end()).first;
  if (std::abs(slant(t)) > steepest_cone) return std::nullopt;
  Cut cut = fan.cut(cutter, t, way);
  return cut.crossings.empty() ? std::nullopt : std::optional(std::move(cut));
}

}  // namespace notchkit
