#include <notchkit/meshing/outline.hpp>

namespace notchkit {

Vec2 Piece::at(double s) const {
  if (s == 0 || s == 1) return s == 0 ? from : to;
  return ellipse ? ellipse->at(ellipse->parameter(from) + s * sweep) : lerp(from, to, s);
}

Vec2 Piece::velocity(double s) const {
  if (!ellipse) return to - from;
  const double theta = ellipse->parameter(from) + s * sweep;
  return sweep * (std::cos(theta) * ellipse->frame().d_eta - std::sin(theta) * ellipse->axis);
}

double Piece::curvature_radius(double s) const {
  return ellipse ? ellipse->curvature_radius(ellipse->parameter(from) + s * sweep) : infinity;
}

Box Outline::bounds() const {
  Box box;
  for (const Piece& piece : contours.front().pieces) {
    for (int i = 0; i < 16; ++i) box.add(piece.at(i / 16.0));
  }
  return box;
}

std::vector<Piece> full_ellipse(const std::string& name, const Ellipse& ellipse) {
  const auto corner = [&](int quarter) {
    const Vec2 way = direction(90.0 * quarter);
    return ellipse.centre + way.x * ellipse.axis + way.y * ellipse.frame().d_eta;
  };
  std::vector<Piece> pieces(4);
  for (int quarter = 0; quarter < 4; ++quarter)
    pieces[quarter] = {name, corner(quarter), corner(quarter + 1), ellipse, pi / 2};
  return pieces;
}

}  // namespace notchkit
