#include <notchkit/physics/common/cut.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/plane/ligament.hpp>

#include <boost/math/tools/toms748_solve.hpp>

namespace notchkit {
namespace {

/// Adds the crossings of one side. The body is on its left, so the line enters where the side passes to the right.
void cross_side(const Mesh& mesh, const Loop& loop, Side side, Vec2 origin, Vec2 way, std::vector<Crossing>& found) {
  const Vec2 from = mesh.vertices[mesh.start(side)];
  const Vec2 to = mesh.vertices[mesh.end(side)];
  if (std::abs(cross(way, lerp(from, to, 0.5) - origin)) > norm(to - from)) return;
  const Edge edge = mesh.edge(side);
  const auto offset = [&](double s) { return cross(way, (s == 0 ? from : edge.at(s)) - origin); };
  const int parts = edge.is_curved() ? 4 : 1;
  for (int i = 0; i < parts; ++i) {
    const double low = 1.0 * i / parts;
    const double high = (i + 1.0) / parts;
    const double before = offset(low);
    const double after = offset(high);
    if ((before > 0) == (after > 0)) continue;
    std::uintmax_t iterations = 100;
    const auto is_close = [](double a, double b) { return b - a < 1e-14; };
    const double s =
        edge.is_curved()
            ? boost::math::tools::toms748_solve(offset, low, high, before, after, is_close, iterations).first
            : before / (before - after);
    found.push_back({dot(way, edge.at(s) - origin), {side, s}, &loop, before > 0});
  }
}

/// The portions of a crossed loop, to the left and the right. Returns whether the crossings agree on which is which.
bool split_loop(const Loop& loop, const Cut& cut, std::array<std::vector<Portion>, 2>& parts) {
  std::vector<std::pair<double, const Crossing*>> marks;  // by their place along the loop
  for (const Crossing& crossing : cut.crossings) {
    if (crossing.loop == &loop)
      marks.emplace_back(std::ranges::find(loop.sides, crossing.at.side) - loop.sides.begin() + crossing.at.s / 2,
                         &crossing);
  }
  std::ranges::sort(marks);
  bool is_right = marks.back().second->enters;
  auto mark = marks.begin();
  for (const Side side : loop.sides) {
    double from = 0;
    for (; mark != marks.end() && mark->second->at.side == side; ++mark) {
      if (mark->second->enters == is_right) return false;
      parts.at(is_right ? 1 : 0).push_back({side, from, mark->second->at.s});
      from = mark->second->at.s;
      is_right = !is_right;
    }
    parts.at(is_right ? 1 : 0).push_back({side, from, 1});
  }
  return true;
}

/// By the number of times that the left part's boundary winds round it.
bool is_on_left(const Mesh& mesh, const Cut& cut, const std::vector<Portion>& left, Vec2 point) {
  double angle = 0;
  const auto sweep = [&](Vec2 a, Vec2 b) { angle += angle_between(a - point, b - point); };
  for (const auto& [side, from, to] : left) {
    const Edge edge = mesh.edge(side);
    sweep(edge.at(from), edge.at((from + to) / 2));
    sweep(edge.at((from + to) / 2), edge.at(to));
  }
  for (int i = 0; i < count(cut.crossings); i += 2) sweep(cut.at(cut.crossings[i].r), cut.at(cut.crossings[i + 1].r));
  return angle > pi;
}

}  // namespace

double Cut::moment(int power, double about) const {
  double sum = 0;
  for (const Crossing& crossing : crossings)
    sum += (crossing.enters ? -1 : 1) * std::pow(crossing.r - about, power + 1);
  return sum / (power + 1);
}

double Cut::integrate(const Sampler& sampler, const std::function<double(const Site&)>& density) const {
  double sum = 0;
  for (int i = 0; i < count(crossings); i += 2)
    sum += integrate_along(sampler, origin + shift * turn_left(way), way, density, crossings[i].r, crossings[i + 1].r);
  return sum;
}

Cutter::Cutter(const Setting& setting) : setting_(&setting), hair_(1e-10 * setting.extent()) {
  for (const Loop& loop : setting.loops()) {
    if (!loop.is_hole) add_mirrored_holes(loop);
    Box& box = boxes_.emplace_back();
    for (const Side side : loop.sides) box.add(setting.mesh().vertices[setting.mesh().start(side)]);
  }
}

// A run of sides from mirror to mirror closes with its images. It is a hole if it then turns clockwise.
void Cutter::add_mirrored_holes(const Loop& loop) {
  const Mesh& mesh = setting_->mesh();
  const int n = count(loop.sides);
  const auto side = [&](int i) { return loop.sides[i % n]; };
  for (int first = 0; first < n; ++first) {
    if (!is_mirror(*setting_, loop.before(first)) || is_mirror(*setting_, side(first))) continue;
    int last = first;
    while (!is_mirror(*setting_, side(last))) ++last;
    const Vec2 way = unit(mesh.edge(loop.before(first)).velocity(1));
    const Vec2 other_way = unit(mesh.edge(side(last)).velocity(0));
    Vec2 centre = mesh.vertices[mesh.start(side(first))];
    const Vec2 gap = mesh.vertices[mesh.start(side(last))] - centre;
    if (std::abs(cross(way, other_way)) > rounding_kink) {
      centre += cross(gap, other_way) / cross(way, other_way) * way;
    } else if (std::abs(cross(way, gap)) > rounding_kink * norm(gap)) {
      continue;
    }
    double area = 0;
    for (int i = first; i < last; ++i)
      area += cross(mesh.edge(side(i)).at(0.5) - centre, mesh.edge(side(i)).velocity(0.5));
    for (int i = first; i < last && area < 0; ++i) mirrored_holes_.insert(side(i).index);
  }
}

bool Cutter::is_on_hole(const Crossing& crossing) const {
  return crossing.loop->is_hole || mirrored_holes_.contains(crossing.at.side.index);
}

std::vector<Crossing> Cutter::crossings(Vec2 origin, Vec2 way, bool with_holes) const {
  std::vector<Crossing> found;
  for (const Loop& loop : setting_->loops()) {
    const Box& box = boxes_[&loop - setting_->loops().data()];
    const bool is_far = std::abs(cross(way, lerp(box.low, box.high, 0.5) - origin)) > norm(box.high - box.low);
    if (is_far || (loop.is_hole && !with_holes)) continue;
    for (const Side side : loop.sides) cross_side(setting_->mesh(), loop, side, origin, way, found);
  }
  // At a slit the line leaves before it enters, whatever the rounding.
  std::ranges::sort(found, {}, [&](const Crossing& c) { return c.r + (c.enters ? 1e-3 * hair_ : 0); });
  return found;
}

Cut Cutter::through(SurfacePoint start, Vec2 way, int hand) const {
  Cut cut{setting_->mesh().edge(start.side).at(start.s), way, hand * hair_};
  const std::vector<Crossing> all = crossings(cut.origin + cut.shift * turn_left(way), way, true);
  auto first = std::ranges::min_element(all, {}, [](const Crossing& c) { return c.enters ? std::abs(c.r) : infinity; });
  if (first == all.end() || std::abs(first->r) > 1e4 * hair_) return cut;
  const auto last = std::find_if(first, all.end(), [&](const Crossing& c) { return !c.enters && !is_on_hole(c); });
  while (is_on_hole(*first) && first - all.begin() >= 2) first -= 2;
  if (last == all.end() || (last - first) % 2 == 0) return cut;
  cut.crossings.assign(first, last + 1);
  cut.is_mirrored = is_on_hole(*first) || is_mirror(*setting_, first->at.side) || is_mirror(*setting_, last->at.side);
  return cut;
}

Cut Cutter::between(Vec2 from, Vec2 to) const {
  const double length = norm(to - from);
  const double typed_digits = 1e-5 * length;
  std::optional<Cut> narrower;
  const auto rank = [](const Cut& cut) {
    return std::pair(std::ranges::count(cut.crossings, nullptr, &Crossing::loop), cut.moment(0));
  };
  for (const double shift : {hair_, -hair_}) {
    if (length == 0) break;
    Cut cut{from, unit(to - from), shift};
    const std::vector<Crossing> all = crossings(from + shift * turn_left(cut.way), cut.way, true);
    for (int i = 0; i + 1 < count(all); i += 2) {
      if (all[i + 1].r < typed_digits || all[i].r > length - typed_digits) continue;
      cut.crossings.push_back(all[i].r > -typed_digits ? all[i] : Crossing{.enters = true});
      cut.crossings.push_back(all[i + 1].r < length + typed_digits ? all[i + 1] : Crossing{length});
    }
    if (!cut.crossings.empty() && (!narrower || rank(cut) < rank(*narrower))) narrower = std::move(cut);
  }
  if (!narrower) throw InputError("the section from {} to {} misses the body", place_of(from), place_of(to));
  for (const Crossing& end : {narrower->crossings.front(), narrower->crossings.back()}) {
    narrower->is_mirrored |=
        end.loop != nullptr &&
        (is_mirror(*setting_, end.at.side) || (mirrored_holes_.contains(end.at.side.index) &&
                                               count(crossings(from + narrower->shift * turn_left(narrower->way),
                                                               narrower->way, true)) == count(narrower->crossings)));
  }
  return *narrower;
}

std::optional<std::array<std::vector<Portion>, 2>> Cutter::parts(const Cut& cut) const {
  if (cut.crossings.front().loop == nullptr || cut.crossings.back().loop == nullptr) return std::nullopt;
  std::array<std::vector<Portion>, 2> parts;
  std::vector<const Loop*> whole;
  for (const Loop& loop : setting_->loops()) {
    if (std::ranges::count(cut.crossings, &loop, &Crossing::loop) == 0) {
      if (loop.piece == cut.crossings.front().loop->piece) whole.push_back(&loop);
    } else if (!split_loop(loop, cut, parts)) {
      return std::nullopt;
    }
  }
  const Mesh& mesh = setting_->mesh();
  const std::vector<Portion> left = parts[0];
  for (const Loop* loop : whole) {
    // A free hole adds nothing to either part.
    if (std::ranges::all_of(loop->sides, [&](Side side) { return setting_->conditions().is_free(side); })) continue;
    std::vector<Portion>& part =
        parts.at(is_on_left(mesh, cut, left, mesh.vertices[mesh.start(loop->sides[0])]) ? 0 : 1);
    for (const Side side : loop->sides) part.push_back({side});
  }
  return parts;
}

bool Cutter::runs_into_attachment(const Cut& cut) const {
  constexpr double closer = 0.98;
  constexpr double facing = 0.5;  // the cosine within which a wall is a far one
  const Mesh& mesh = setting_->mesh();
  const auto has_closer_wall = [&](const Crossing& start, const Crossing& end) {
    if (is_on_hole(end) || is_mirror(*setting_, end.at.side)) return false;
    const Vec2 point = cut.at(start.r);
    const Vec2 reach = cut.at(end.r) - point;
    return std::ranges::any_of(end.loop->sides, [&](Side side) {
      const Vec2 from = mesh.vertices[mesh.start(side)];
      const Vec2 to = mesh.vertices[mesh.end(side)];
      return distance_to_segment(point, from, to) < closer * norm(reach) &&
             dot(lerp(from, to, 0.5) - point, reach) > 0 && dot(unit(turn_right(to - from)), unit(reach)) > facing &&
             !mirrored_holes_.contains(side.index) && setting_->conditions().is_free(side);
    });
  };
  const auto root = std::ranges::min_element(cut.crossings, {}, [](const Crossing& c) { return std::abs(c.r); });
  return has_closer_wall(*root, cut.crossings.back()) ||
         (root != cut.crossings.begin() && has_closer_wall(root[-1], cut.crossings.front()));
}

}  // namespace notchkit
