#include <notchkit/mesh/curve.hpp>

namespace notchkit {
namespace {

struct Tangent {
  Vec2 offset;  // from the first node
  Vec2 velocity;
};

Tangent evaluate(const Polynomial& curve, double t) {
  const int order = count(curve.nodes) - 1;
  Tangent result;
  for (int i = 1; i <= order; ++i) {
    double value = 1;
    double slope = 0;
    for (int j = 0; j <= order; ++j) {
      if (j == i) continue;
      slope = (slope * (order * t - j) + value * order) / (i - j);
      value *= (order * t - j) / (i - j);
    }
    result.offset += value * (curve.nodes[i] - curve.nodes[0]);
    result.velocity += slope * (curve.nodes[i] - curve.nodes[0]);
  }
  return result;
}

}  // namespace

Vec2 Ellipse::at(double theta) const { return centre + std::cos(theta) * axis + std::sin(theta) * frame().d_eta; }

double Ellipse::parameter(Vec2 point) const {
  const Vec2 local = frame().solve(point - centre);
  return std::atan2(local.y, local.x);
}

double Ellipse::curvature_radius(double theta) const {
  return norm(axis) * std::pow(std::hypot(std::sin(theta), ratio * std::cos(theta)), 3) / ratio;
}

Vec2 Polynomial::at(double t) const { return nodes[0] + evaluate(*this, t).offset; }

double Polynomial::parameter(Vec2 point) const {
  const auto nearest = std::ranges::min_element(nodes, {}, [&](Vec2 node) { return norm(node - point); });
  double t = static_cast<double>(nearest - nodes.begin()) / (count(nodes) - 1);
  if (*nearest == point) return t;
  for (int iteration = 0; iteration < 30; ++iteration) {  // Gauss–Newton
    const Tangent here = evaluate(*this, t);
    const double step = dot(point - nodes[0] - here.offset, here.velocity) / dot(here.velocity, here.velocity);
    t = std::clamp(t + step, 0.0, 1.0);
    if (std::abs(step) < 1e-10) break;
  }
  return t;
}

double distance_from(const CurveShape& shape, Vec2 point) {
  if (const auto* ellipse = std::get_if<Ellipse>(&shape)) return norm(ellipse->at(ellipse->parameter(point)) - point);
  if (const auto* curve = std::get_if<Polynomial>(&shape)) return norm(curve->at(curve->parameter(point)) - point);
  return 0;
}

Edge::Edge(Vec2 from, Vec2 to, const CurveShape* shape) : from_(from), to_(to) {
  if (const auto* ellipse = std::get_if<Ellipse>(shape)) {
    shape_ = shape;
    const Jacobian frame = ellipse->frame();
    const Vec2 chord = frame.solve(to - from);  // on the unit circle
    const Vec2 middle = frame.solve(lerp(from, to, 0.5) - ellipse->centre);
    const Vec2 outward = unit(cross(middle, chord) > 0 ? turn_right(chord) : turn_left(chord));
    span_ = std::atan2(norm(chord) / 2, norm(middle));
    along_ = (to - from) / norm(chord);
    across_ = outward.x * frame.d_xi + outward.y * frame.d_eta;
  } else if (const auto* curve = std::get_if<Polynomial>(shape)) {
    shape_ = shape;
    start_ = curve->parameter(from);
    span_ = curve->parameter(to) - start_;
  }
}

Vec2 Edge::bulge(double s) const {
  if (shape_ == nullptr) return {};
  if (const auto* curve = std::get_if<Polynomial>(shape_)) {
    const auto offset = [&](double fraction) { return evaluate(*curve, start_ + fraction * span_).offset; };
    return offset(s) - lerp(offset(0), offset(1), s);
  }
  // With half-angle β and u = 2s − 1: sin uβ − u sin β along the chord, cos uβ − cos β across it.
  const double u = 2 * s - 1;
  return (std::sin(u * span_) - u * std::sin(span_)) * along_ +
         2 * std::sin(s * span_) * std::sin((1 - s) * span_) * across_;
}

Vec2 Edge::velocity(double s) const {
  if (shape_ == nullptr) return to_ - from_;
  if (const auto* curve = std::get_if<Polynomial>(shape_)) return span_ * evaluate(*curve, start_ + s * span_).velocity;
  const double angle = (2 * s - 1) * span_;
  return 2 * span_ * (std::cos(angle) * along_ - std::sin(angle) * across_);
}

}  // namespace notchkit
