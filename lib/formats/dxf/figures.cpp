#include <notchkit/formats/dxf/figures.hpp>

namespace notchkit {
namespace {

/// A flatter arc is nearer to its chord than its far centre can place it.
constexpr double least_bulge = 1e-7;
/// Angles, in degrees, that differ by less come from writing 2π with few digits.
constexpr double same_angle = 1e-4;
/// In degrees, how far 2π falls short of a turn as 6.283, and passes it as 6.3.
constexpr double turn_shortfall = 0.02;
constexpr double turn_excess = 1;
constexpr double rounding = 1e-12;

std::vector<Piece> in_quarters(const Piece& arc) {
  const int parts = std::max(1, static_cast<int>(std::ceil((std::abs(degrees(arc.sweep)) - same_angle) / 90)));
  std::vector<Piece> pieces(parts);
  for (int i = 0; i < parts; ++i) pieces[i] = arc.part(1.0 * i / parts, (i + 1.0) / parts);
  return pieces;
}

}  // namespace

Piece mapped(const Piece& piece, const Affine& map) {
  Piece image{piece.name, map(piece.from), map(piece.to), std::nullopt, piece.sweep, piece.nodes};
  for (Vec2& node : image.nodes) node = map(node);
  if (!piece.ellipse) return image;
  // u and v are conjugate semi-axes. The principal ones lie at the parameter with tan 2θ = 2 u·v / (u² − v²).
  const Vec2 u = map.turn(piece.ellipse->axis);
  const Vec2 v = map.turn(piece.ellipse->frame().d_eta);
  const bool is_principal = std::abs(dot(u, v)) <= rounding * dot(u, u);
  const double theta = is_principal ? 0 : std::atan2(2 * dot(u, v), dot(u, u) - dot(v, v)) / 2;
  const Vec2 axis = std::cos(theta) * u + std::sin(theta) * v;
  const double ratio = std::abs(cross(u, v)) / dot(axis, axis);
  image.ellipse = {map(piece.ellipse->centre), axis, std::abs(ratio - 1) < rounding ? 1 : ratio};
  if (cross(u, v) < 0) image.sweep = -image.sweep;
  return image;
}

Box box_around(const std::vector<Piece>& pieces) {
  Box box;
  for (const Piece& piece : pieces) {
    const int steps = piece.is_curved() ? 32 : 1;
    for (int i = 0; i <= steps; ++i) box.add(piece.at(1.0 * i / steps));
  }
  return box;
}

std::vector<Piece> arc_pieces(const Ellipse& ellipse, double start, double end) {
  const auto at = [&](double angle) { return Affine{ellipse.frame(), ellipse.centre}(direction(angle)); };
  const double sweep = end - start - 360 * std::floor((end - start) / 360);
  const bool is_whole = 360 - sweep < turn_shortfall || (end - start >= 360 && sweep < turn_excess) ||
                        (start - end > 180 && sweep < same_angle);
  return in_quarters({"", at(start), at(is_whole ? start : end), ellipse, radians(is_whole ? 360 : sweep)});
}

std::vector<Piece> bulged_pieces(Vec2 from, Vec2 to, double bulge) {
  if (from == to) return {};
  if (std::abs(bulge) < least_bulge) return {{"", from, to}};
  const Vec2 centre = lerp(from, to, 0.5) + (1 / bulge - bulge) / 4 * turn_left(to - from);
  return in_quarters({"", from, to, circle(centre, norm(from - centre)), 4 * std::atan(bulge)});
}

}  // namespace notchkit
