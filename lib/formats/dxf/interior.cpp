#include <notchkit/formats/dxf/interior.hpp>

#include <notchkit/meshing/nesting.hpp>
#include <notchkit/meshing/outline_check.hpp>

#include <boost/math/quadrature/gauss.hpp>

namespace notchkit {
namespace {

constexpr int depth_samples = 4;

std::vector<std::pair<Vec2, Vec2>> edges_of(const std::vector<const Chain*>& contours) {
  Ring ring;
  for (const Chain* contour : contours) {
    std::vector<Vec2> points = close_polygon(*contour);
    points.push_back(points.front());
    ring.add(points);
  }
  return std::move(ring.edges);
}

std::vector<Box> edge_boxes(const std::vector<std::pair<Vec2, Vec2>>& edges) {
  std::vector<Box> boxes(edges.size());
  for (int i = 0; i < count(edges); ++i) {
    for (const Vec2 end : {edges[i].first, edges[i].second}) boxes[i].add(end);
  }
  return boxes;
}

}  // namespace

Interior::Interior(const std::vector<const Chain*>& contours) : edges_(edges_of(contours)), index_(edge_boxes(edges_)) {
  for (const auto& [from, to] : edges_) box_.add(from);
}

bool Interior::contains(Vec2 point) const {
  if (!box_.contains(point)) return false;
  Ring crossed{.box = box_};  // only the edges that a ray to the right can meet
  for (const int i : index_.meeting({point, {box_.high.x, point.y}})) crossed.edges.push_back(edges_[i]);
  return crossed.encloses(point);
}

int Interior::depth_of(const Piece& piece, double margin) const {
  int depth = 0;
  for (int i = 0; i <= depth_samples && depth < 4; ++i) {
    const Vec2 point = piece.at(1.0 * i / depth_samples);
    int inside = 0;
    for (const double angle : {45, 135, 225, 315}) inside += contains(point + margin * direction(angle)) ? 1 : 0;
    depth = std::max(depth, inside);
  }
  return depth;
}

bool Interior::is_entered_by(const Piece& piece, double margin) const { return depth_of(piece, margin) == 4; }

bool Interior::is_touched_by(const Piece& piece, double margin) const { return depth_of(piece, margin) > 0; }

double area_within(const Chain& contour) {
  double twice = 0;
  for (const Piece& piece : contour) {
    const auto swept = [&](double s) { return cross(piece.at(s) - contour[0].from, piece.velocity(s)); };
    twice += piece.is_curved() ? boost::math::quadrature::gauss<double, 10>::integrate(swept, 0.0, 1.0) : swept(0);
  }
  return std::abs(twice) / 2;
}

}  // namespace notchkit
