#include <notchkit/physics/common/sections.hpp>

#include <notchkit/base/error.hpp>

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

namespace notchkit {
namespace {

constexpr int half_the_bits = 26;  // of the place of an extreme, which gives all of its value

/// Adds the disc within a radius, or with sign −1 takes it away.
void add_disc(Section& section, double radius, double sign) {
  section.width += sign * radius;
  section.area += sign * pi * square(radius);
  section.inertia += sign * pi / 4 * square(square(radius));
  section.radius = std::max(section.radius, radius);
}

/// Where way·x turns back on an edge, which is too short for that to happen twice.
std::optional<double> turning_point(const Edge& edge, Vec2 way) {
  const auto slope = [&](double s) { return dot(way, edge.velocity(s)); };
  if (!edge.is_curved() || slope(0) * slope(1) >= 0) return std::nullopt;
  std::uintmax_t iterations = 100;
  return boost::math::tools::toms748_solve(slope, 0.0, 1.0,
                                           boost::math::tools::eps_tolerance<double>(2 * half_the_bits), iterations)
      .first;
}

}  // namespace

std::pair<double, double> span_along(const Setting& setting, Vec2 way) {
  Box box;
  for (const Loop& loop : setting.loops()) {
    for (const Side side : loop.sides) {
      const Edge edge = setting.mesh().edge(side);
      for (const double s : {0.0, turning_point(edge, way).value_or(0)}) box.add(Vec2{dot(way, edge.at(s)), 0});
    }
  }
  return {box.low.x, box.high.x};
}

void require_ends(const Mesh& mesh) {
  if (!has_boundary(mesh, "top") || !has_boundary(mesh, "bottom"))
    throw InputError(
        "the default load needs boundaries named top and bottom; give this mesh's loads with ‹problem› FILE");
}

Section section_between(double y, std::vector<double> radii) {
  std::ranges::sort(radii);
  Section section{y};
  for (int i = 0; i < count(radii); ++i) add_disc(section, radii[i], i % 2 == 0 ? -1 : 1);
  section.radii = std::move(radii);
  return section;
}

End find_end(const Mesh& mesh, const std::string& name) {
  const std::vector<Side> sides = sides_of(mesh, name);
  End end{{mesh.edge(sides[0]).from().y}, std::copysign(1.0, outward_normal(mesh.edge(sides[0]), 0).y)};
  constexpr double drawn_flat = 2e-4;  // of the body: the gaps that CAD leaves
  const double rounding = drawn_flat * mesh.bounds().extent();
  for (const Side side : sides) {
    const Edge edge = mesh.edge(side);
    for (const double s : {0.0, 0.5, 1.0}) {
      if (std::abs(edge.at(s).y - end.y) > rounding || outward_normal(edge, s).y * end.facing < 1 - rounding_kink)
        throw InputError("the end '{}' is not flat and square to the y axis at {}; give its load with ‹problem› FILE",
                         name, place_of(edge.at(s)));
    }
    add_disc(end, edge.from().x, end.facing);
    add_disc(end, edge.to().x, -end.facing);
  }
  return end;
}

Sections::Sections(const Mesh& mesh) {
  const Box box = mesh.bounds();
  rounding_ = 1e-13 * (box.extent() + norm(box.high));
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.across(side).exists()) continue;
    const Edge edge = mesh.edge(side);
    if (!edge.is_curved() && std::abs(edge.to().y - edge.from().y) < rounding_ && edge.to().x < edge.from().x)
      roofs_.push_back(edge);
    const double turn = turning_point(edge, {0, 1}).value_or(1);
    for (const auto& [from, to] : {std::pair(0.0, turn), std::pair(turn, 1.0)}) {
      if (edge.at(from).y != edge.at(to).y) stretches_.push_back({edge, from, to, edge.at(from).y, edge.at(to).y});
      levels_.push_back(edge.at(from).y);
    }
  }
  std::ranges::sort(levels_);
  levels_.erase(std::ranges::unique(levels_, [&](double a, double b) { return b - a < 4 * rounding_; }).begin(),
                levels_.end());
}

// The body is on the left of its boundary, so a side that rises bounds it on the outside.
Section Sections::at(double y) const {
  Section section{y};
  for (const Stretch& stretch : stretches_) {
    if ((stretch.y_from <= y) == (stretch.y_to <= y)) continue;
    double s = std::lerp(stretch.from, stretch.to, (y - stretch.y_from) / (stretch.y_to - stretch.y_from));
    if (stretch.edge.is_curved()) {
      std::uintmax_t iterations = 100;
      s = boost::math::tools::toms748_solve([&](double t) { return stretch.edge.at(t).y - y; }, stretch.from,
                                            stretch.to, stretch.y_from - y, stretch.y_to - y,
                                            [](double a, double b) { return b - a < 1e-14; }, iterations)
              .first;
    }
    section.radii.push_back(stretch.edge.at(s).x);
    add_disc(section, section.radii.back(), stretch.y_to > stretch.y_from ? 1 : -1);
  }
  std::ranges::sort(section.radii);
  return section;
}

/// What joins the body below a level to that above it: the section just below, less the faces that end it.
Section Sections::neck(double level) const {
  const double tangent_gap = 1e7 * rounding_;  // so far below a face, an arc that touches it is about √rounding wider
  Section section = at(level - rounding_);
  for (const Edge& roof : roofs_) {
    if (std::abs(roof.from().y - level) > 4 * rounding_) continue;
    add_disc(section, roof.from().x, -1);
    add_disc(section, roof.to().x, 1);
    for (const double radius : {roof.from().x, roof.to().x}) {
      const auto twin =
          std::ranges::find_if(section.radii, [&](double r) { return std::abs(r - radius) < tangent_gap; });
      twin == section.radii.end() ? section.radii.push_back(radius) : static_cast<void>(section.radii.erase(twin));
    }
  }
  std::ranges::sort(section.radii);
  section.radius = section.radii.empty() ? 0 : section.radii.back();
  return section;
}

Section Sections::largest(const std::function<double(const Section&)>& function, double low, double high) const {
  const auto value = [&](double y) {
    const Section section = at(y);
    return section.area > 0 ? function(section) : -infinity;
  };
  std::vector<double> heights;
  for (const double level : levels_) {
    if (level >= low - 4 * rounding_ && level <= high + 4 * rounding_)
      heights.insert(heights.end(), {level - rounding_, level + rounding_});
  }
  if (heights.empty()) return at((low + high) / 2);
  std::vector<double> values(heights.size());
  std::ranges::transform(heights, values.begin(), value);
  const int top = static_cast<int>(std::ranges::max_element(values) - values.begin());
  std::pair best(values[top], heights[top]);
  // Between the levels on either side, as the root of a groove need not be a vertex.
  for (const int first : {top / 2 * 2 - 1, top / 2 * 2 + 1}) {
    if (first < 0 || first + 1 >= count(heights)) continue;
    const auto height = [&](double s) { return std::lerp(heights[first], heights[first + 1], s); };
    const auto [s, lowest] =
        boost::math::tools::brent_find_minima([&](double t) { return -value(height(t)); }, 0.0, 1.0, half_the_bits);
    best = std::max(best, {-lowest, height(s)});
  }
  Section result = at(best.second);
  for (const Edge& roof : roofs_) {
    if (roof.from().y < low - 4 * rounding_ || roof.from().y > high + 4 * rounding_) continue;
    if (const Section joined = neck(roof.from().y); !joined.radii.empty() && function(joined) > function(result))
      result = joined;
  }
  return result;
}

}  // namespace notchkit
