#include <notchkit/formats/dxf/axis.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/cutting.hpp>

#include <functional>

namespace notchkit {
namespace {

/// Only so many lines, of the longest pieces, can be the axis.
constexpr int most_centre_lines = 64;
/// A centre line of this share of the longest rivals it.
constexpr double rival_share = 0.95;
/// A shorter one marks a detail.
constexpr double detail_share = 0.3;
/// The share of a body that its centre line runs along, at least.
constexpr double spanned_share = 0.9;

/// Pieces on one line, which may be its dashes.
struct CentreLine {
  ShaftAxis axis;
  double start = infinity;
  double end = -infinity;
  double inked = 0;

  void add(Vec2 point) {
    start = std::min(start, axis.along(point));
    end = std::max(end, axis.along(point));
  }
  /// The marks at the two sides of a sheet, or in a row of holes, make no long line.
  [[nodiscard]] double length() const { return 2 * inked < end - start ? inked : end - start; }
  [[nodiscard]] double distance_to(Vec2 point) const {
    return distance_to_segment(point, axis.point + start * axis.way, axis.point + end * axis.way);
  }
};

/// The longest comes first.
std::vector<CentreLine> lines_along(std::vector<Piece> pieces, double extent) {
  std::ranges::stable_sort(pieces, std::greater(), &Piece::length);
  std::vector<CentreLine> lines;
  for (const Piece& piece : pieces) {
    auto line = std::ranges::find_if(lines, [&](const CentreLine& known) {
      return std::max(std::abs(known.axis.side_of(piece.from)), std::abs(known.axis.side_of(piece.to))) <=
             widest_gap * extent;
    });
    if (line == lines.end()) {
      if (count(lines) == most_centre_lines || !(piece.length() > widest_gap * extent)) continue;
      const Vec2 way = unit(piece.to - piece.from);
      const bool is_forwards = (std::abs(way.x) >= std::abs(way.y) ? way.x : way.y) > 0;
      line = lines.insert(line, CentreLine{ShaftAxis{piece.from, is_forwards ? way : -1 * way}});
    }
    line->add(piece.from);
    line->add(piece.to);
    line->inked += piece.length();
  }
  std::ranges::stable_sort(lines, std::greater(), &CentreLine::length);
  return lines;
}

bool mirror_about(const std::vector<Piece>& pieces, const ShaftAxis& axis, double reach) {
  const BoxIndex index(pieces);
  return std::ranges::all_of(pieces, [&, reflect = axis.reflection()](const Piece& piece) {
    const Vec2 image = reflect(piece.at(0.5));
    return std::ranges::any_of(index.near(image, reach), [&](int i) { return pieces[i].distance_to(image) <= reach; });
  });
}

/// The share of the length of the box along a centre line that the line runs beside.
double share_spanned(const CentreLine& line, const Box& box) {
  const Vec2 size = box.high - box.low;
  const double middle = line.axis.along(lerp(box.low, box.high, 0.5));
  const double length = std::abs(line.axis.way.x) * size.x + std::abs(line.axis.way.y) * size.y;
  return (std::min(line.end, middle + length / 2) - std::max(line.start, middle - length / 2)) / length;
}

}  // namespace

Affine ShaftAxis::reflection() const {
  const auto image = [&](Vec2 v) { return 2 * dot(v, way) * way - v; };
  return {{image({1, 0}), image({0, 1})}, point - image(point)};
}

std::string ShaftAxis::name() const {
  if (std::abs(way.y) < typed_precision) return fmt::format("y = {:g}", point.y);
  if (std::abs(way.x) < typed_precision) return fmt::format("x = {:g}", point.x);
  return fmt::format("the line through {} at {:g}°", drawn_at(point), degrees(std::atan2(way.y, way.x)));
}

std::vector<Piece> ShaftAxis::cut(const std::vector<Piece>& pieces, double extent, Account& account) const {
  const double reach = widest_gap * extent;
  const auto is_near = [&](Vec2 other) { return std::abs(side_of(other)) <= reach; };
  const auto snapped = [&](Vec2 other) { return is_near(other) ? foot_of(other) : other; };
  std::vector<Piece> parts;
  for (const Piece& drawn : pieces) {
    if (is_near(drawn.from) && is_near(drawn.at(0.5)) && is_near(drawn.to)) {
      account.leave_out("line", "on the axis");
      continue;
    }
    const Piece piece = drawn.moved_to(snapped(drawn.from), snapped(drawn.to));
    const Vec2 middle = foot_of(piece.at(0.5));
    const Vec2 half = 2 * piece.bounds().extent() * way;
    std::vector<double> fractions;
    for (const auto& [s, t] : crossings_of(piece, {"", middle - half, middle + half})) fractions.push_back(s);
    for (const Piece& part : split_at(piece, fractions, reach))
      parts.push_back(part.moved_to(snapped(part.from), snapped(part.to)));
  }
  return parts;
}

std::set<Vec2> ShaftAxis::points_on(const std::vector<Piece>& pieces, double extent) const {
  std::set<Vec2> points;
  for (const Piece& piece : pieces) {
    for (const Vec2 end : {piece.from, piece.to}) {
      if (std::abs(side_of(end)) <= typed_precision * extent) points.insert(end);
    }
  }
  return points;
}

std::optional<ShaftAxis> axis_of_centre_lines(const std::vector<Piece>& centre_lines, std::optional<Vec2> near,
                                              double extent) {
  std::vector<CentreLine> lines = lines_along(centre_lines, extent);
  if (lines.empty()) return std::nullopt;
  std::erase_if(lines, [least = (near ? detail_share : rival_share) * lines[0].length()](const CentreLine& line) {
    return line.length() < least;
  });
  if (near) {
    std::erase_if(
        lines, [way = lines[0].axis.way](const CentreLine& line) { return std::abs(dot(way, line.axis.way)) < 0.5; });
    return std::ranges::min(lines, {}, [&](const CentreLine& line) { return line.distance_to(*near); }).axis;
  }
  if (count(lines) > 1)
    throw InputError("‹axis› auto finds long centre lines on {} and on {}; give ‹axis› X0,Y0,X1,Y1",
                     lines[0].axis.name(), lines[1].axis.name());
  return lines[0].axis;
}

ShaftAxis axis_of_shape(const std::vector<Piece>& pieces, double extent) {
  const Box box = box_around(pieces);
  const double reach = widest_gap * extent;
  const Vec2 longer = box.high.x - box.low.x == box.extent() ? Vec2{1, 0} : Vec2{0, 1};
  for (const Vec2 way : {longer, Vec2{longer.y, longer.x}}) {
    const ShaftAxis axis{lerp(box.low, box.high, 0.5), way};
    if (!pieces.empty() && mirror_about(pieces, axis, reach)) return axis;
  }
  std::vector<Piece> straight;
  std::ranges::copy_if(pieces, std::back_inserter(straight), std::not_fn(&Piece::is_curved));
  for (const CentreLine& line : lines_along(straight, extent)) {
    Box rest;  // along the line, and across it
    for (const Piece& piece : pieces) {
      const auto local = [&](Vec2 point) { return Vec2{line.axis.along(point), line.axis.side_of(point)}; };
      if (std::abs(local(piece.from).y) + std::abs(local(piece.to).y) <= reach) continue;
      for (const Vec2 end : {piece.from, piece.to}) rest.add(local(end));
    }
    if (std::min(std::abs(rest.low.y), std::abs(rest.high.y)) <= reach && line.start < rest.low.x - reach &&
        line.end > rest.high.x + reach)
      return line.axis;
  }
  throw InputError(
      "‹axis› auto finds no centre line; draw one with a dash-dotted line type or on a layer 'centre', or give ‹axis› "
      "X0,Y0,X1,Y1");
}

void check_found_axis(const std::vector<Piece>& centre_lines, const ShaftAxis& axis, const Box& body, double extent) {
  for (const CentreLine& line : lines_along(centre_lines, extent)) {
    if (line.axis.point == axis.point && line.axis.way == axis.way && share_spanned(line, body) < 0.5)
      throw InputError("‹axis› auto finds only a short centre line, on {}; give ‹axis› X0,Y0,X1,Y1", axis.name());
  }
}

void check_centre_lines(const std::vector<Piece>& centre_lines, const Box& body, double extent, Account& account) {
  std::optional<ShaftAxis> elsewhere;
  for (const CentreLine& line : lines_along(centre_lines, extent)) {
    const ShaftAxis& axis = line.axis;
    const Vec2 centre = lerp(body.low, body.high, 0.5);
    if (share_spanned(line, body) < spanned_share || line.length() < line.end - line.start) continue;
    if (std::abs(axis.way.x) < widest_gap && std::abs(axis.foot_of(centre).x) <= widest_gap * extent) return;
    if (!elsewhere) elsewhere = axis;
  }
  if (elsewhere)
    account.warn(
        "axis",
        fmt::format(
            "the centre line is on {}, but a shaft's axis must be x = 0; if the body is a shaft, use ‹axis› auto",
            elsewhere->name()));
}

}  // namespace notchkit
