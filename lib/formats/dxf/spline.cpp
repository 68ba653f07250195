#include <notchkit/formats/dxf/spline.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/formats/dxf/figures.hpp>

#include <array>
#include <functional>
#include <span>

namespace notchkit {
namespace {

/// Of a piece's length. Its slope, and with it the stress, is then right to about 1e-8.
constexpr double fit_tolerance = 1e-10;
/// Of the coordinates.
constexpr double knot_rounding = 1e-14;
/// Along a piece the velocity stays this close to the chord, so that the mesh can find its points by Newton's method.
constexpr double velocity_spread = 0.35;
/// Only where a spline comes to rest is this many halvings not enough. What is left there is a line.
constexpr int deepest_halving = 10;
constexpr int highest_degree = 25;
constexpr int test_points = 13;
/// Each sweep at least halves the error of the slopes.
constexpr int slope_sweeps = 60;

/// De Boor's algorithm in homogeneous coordinates, for t between the knots `span` and `span + 1`.
Vec2 evaluate(const Spline& spline, int span, double t) {
  const int p = spline.degree;
  const Vec2 origin = spline.controls[span];
  std::array<Vec2, highest_degree + 1> points;
  std::array<double, highest_degree + 1> weights{};
  for (int j = 0; j <= p; ++j) {
    weights.at(j) = spline.weights[span - p + j];
    points.at(j) = weights.at(j) * (spline.controls[span - p + j] - origin);
  }
  for (int level = 1; level <= p; ++level) {
    for (int j = p; j >= level; --j) {
      const double low = spline.knots[span - p + j];
      const double share = (t - low) / (spline.knots[span + 1 + j - level] - low);
      points.at(j) = lerp(points.at(j - 1), points.at(j), share);
      weights.at(j) = std::lerp(weights.at(j - 1), weights.at(j), share);
    }
  }
  return origin + points.at(p) / weights.at(p);
}

bool holds_along(const std::function<bool(double)>& test) {
  for (int i = 0; i <= test_points; ++i) {
    if (!test(1.0 * i / test_points)) return false;
  }
  return true;
}

/// Adds the pieces for the parameters from `start` to `end` of one span.
void fit(const Spline& spline, int span, double start, double end, int depth, std::vector<Piece>& pieces) {
  const auto at = [&](double s) { return evaluate(spline, span, std::lerp(start, end, s)); };
  Piece piece{"", at(0), at(1)};
  const Vec2 chord = piece.to - piece.from;
  const double tolerance = fit_tolerance * norm(chord) + knot_rounding * norm(piece.from);
  const auto follows = [&](const std::vector<Piece>& others) {
    return holds_along([&](double s) {
      return std::ranges::any_of(others, [&](const Piece& other) { return other.distance_to(at(s)) <= tolerance; });
    });
  };
  if (holds_along([&](double s) { return norm(at(s) - piece.from) <= tolerance; })) return;
  const double bulge = std::tan(angle_between(at(0.5) - piece.from, piece.to - at(0.5)) / 2);
  for (const std::vector<Piece>& simple : {std::vector{piece}, bulged_pieces(piece.from, piece.to, bulge)}) {
    if (depth < deepest_halving && !follows(simple)) continue;
    std::ranges::copy(simple, std::back_inserter(pieces));
    return;
  }
  const auto weights = std::span(spline.weights).subspan(span - spline.degree, spline.degree + 1);
  const int order =
      std::ranges::min(weights) == std::ranges::max(weights) ? std::min(spline.degree, limits::order) : limits::order;
  for (int i = 0; i <= order; ++i) piece.nodes.push_back(at(1.0 * i / order));
  if (holds_along([&](double s) {
        return norm(piece.at(s) - at(s)) <= tolerance &&
               norm(piece.velocity(s) - chord) <= velocity_spread * norm(chord);
      })) {
    pieces.push_back(piece);
    return;
  }
  fit(spline, span, start, (start + end) / 2, depth + 1, pieces);
  fit(spline, span, (start + end) / 2, end, depth + 1, pieces);
}

/// The derivatives at the points that make the curvature continuous, by Gauss–Seidel.
std::vector<Vec2> slopes_through(const std::vector<Vec2>& points, Vec2 start_tangent, Vec2 end_tangent,
                                 bool is_closed) {
  const int last = count(points) - 1;
  std::vector<Vec2> slopes(points.size());
  // What a chord asks of the slope at one end, given that at the other, and the weight of its wish.
  const auto wish = [&](int chord, int other) {
    const Vec2 way = points[chord + 1] - points[chord];
    return std::pair((3 * unit(way) - slopes[other]) / 2, 1 / norm(way));
  };
  const auto blend = [](std::pair<Vec2, double> a, std::pair<Vec2, double> b) {
    return lerp(a.first, b.first, b.second / (a.second + b.second));
  };
  for (int sweep = 0; sweep < slope_sweeps; ++sweep) {
    for (int i = 1; i < last; ++i) slopes[i] = blend(wish(i - 1, i - 1), wish(i, i + 1));
    if (is_closed) {
      slopes[0] = slopes[last] = blend(wish(last - 1, last - 1), wish(0, 1));
    } else {
      slopes[0] = start_tangent == Vec2() ? wish(0, 1).first : unit(start_tangent);
      slopes[last] = end_tangent == Vec2() ? wish(last - 1, last - 1).first : unit(end_tangent);
    }
  }
  return slopes;
}

}  // namespace

Spline spline_through(std::vector<Vec2> points, Vec2 start_tangent, Vec2 end_tangent, bool is_closed) {
  if (is_closed && !points.empty()) points.push_back(points.front());
  points.erase(std::ranges::unique(points).begin(), points.end());
  if (count(points) < 2) throw InputError("a spline has fewer than two points");
  const std::vector<Vec2> slopes = slopes_through(points, start_tangent, end_tangent, is_closed);
  Spline spline{3, {0}, {points[0]}};  // a chain of Bézier curves
  for (int i = 0; i + 1 < count(points); ++i) {
    const double third = norm(points[i + 1] - points[i]) / 3;
    spline.controls.insert(spline.controls.end(),
                           {points[i] + third * slopes[i], points[i + 1] - third * slopes[i + 1], points[i + 1]});
    spline.knots.insert(spline.knots.end(), 3, i);
  }
  spline.knots.insert(spline.knots.end(), 4, count(points) - 1);
  spline.weights.assign(spline.controls.size(), 1);
  return spline;
}

std::vector<Piece> spline_pieces(const Spline& spline) {
  const int controls = count(spline.controls);
  if (spline.degree < 1 || spline.degree > highest_degree || controls <= spline.degree ||
      count(spline.knots) != controls + spline.degree + 1 || !std::ranges::is_sorted(spline.knots) ||
      !(std::ranges::min(spline.weights) > 0)) {
    throw InputError("a spline of degree {} with {} control points has unfit knots or weights", spline.degree,
                     controls);
  }
  std::vector<Piece> pieces;
  for (int span = spline.degree; span < controls; ++span) {
    if (spline.knots[span] < spline.knots[span + 1])
      fit(spline, span, spline.knots[span], spline.knots[span + 1], 0, pieces);
    if (count(pieces) > limits::outline_pieces)
      throw InputError("a spline needs more than {} pieces", limits::outline_pieces);
  }
  return pieces;
}

}  // namespace notchkit
