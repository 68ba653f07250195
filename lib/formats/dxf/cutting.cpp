#include <notchkit/formats/dxf/cutting.hpp>

#include <notchkit/base/limits.hpp>
#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/piece_graph.hpp>

namespace notchkit {
namespace {

/// Pieces touch only within this share of their length, so that small features stay as they are.
constexpr double largest_touch = 1e-3;
/// Pieces with the same ends are one if their middles agree to this share of their length.
constexpr double same_middle = 1e-4;
/// Pieces that meet at a smaller angle run along each other.
constexpr double least_crossing = 1e-4;
/// The search for crossings starts from so many chords of a curved piece.
constexpr int chords = 6;
constexpr int crossing_steps = 8;
constexpr int most_cuts = 5 * limits::outline_pieces;
/// Of the pairs of pieces whose boxes meet, with a curve among them.
constexpr int most_pairs = 25 * limits::outline_pieces;

std::optional<std::pair<double, double>> crossing_near(const Piece& a, const Piece& b, double s, double t) {
  for (int step = 0; step < crossing_steps; ++step) {
    const Vec2 along = a.velocity(s);
    const Vec2 across = b.velocity(t);
    if (!(std::abs(cross(unit(along), unit(across))) > least_crossing)) break;
    const Vec2 change = Jacobian{along, -1 * across}.solve(b.at(t) - a.at(s));
    s += change.x;
    t += change.y;
    if (norm(change) < 1e-8)
      return std::min(s, t) >= 0 && std::max(s, t) <= 1 ? std::optional(std::pair(s, t)) : std::nullopt;
  }
  return std::nullopt;
}

std::vector<Vec2> chord_points(const Piece& piece) {
  std::vector<Vec2> points(piece.is_curved() ? chords + 1 : 2);
  for (int i = 0; i < count(points); ++i) points[i] = piece.at(i / (count(points) - 1.0));
  return points;
}

/// For each piece, the fractions at which others touch or cross it.
std::vector<std::vector<double>> stops_of(const std::vector<Piece>& pieces, const std::vector<double>& reaches) {
  std::vector<std::vector<double>> stops(pieces.size());
  int cuts = 0;
  int pairs = 0;
  const auto stop = [&](int i, double s) {
    const Piece& piece = pieces[i];
    if (std::min(norm(piece.at(s) - piece.from), norm(piece.at(s) - piece.to)) <= reaches[i]) return;
    stops[i].push_back(s);
    ++cuts;
  };
  const auto stop_at_ends = [&](int i, int j) {
    for (const Vec2 end : {pieces[j].from, pieces[j].to}) {
      if (end != pieces[i].from && end != pieces[i].to &&
          pieces[i].distance_to(end) <= std::min(reaches[i], reaches[j]))
        stop(i, std::clamp(pieces[i].fraction_of(end), 0.0, 1.0));
    }
  };
  const BoxIndex index(pieces);
  for (int i = 0; i < count(pieces); ++i) {
    for (const int j : index.meeting(pieces[i].bounds().widened(reaches[i]))) {
      if (j <= i) continue;
      stop_at_ends(i, j);
      stop_at_ends(j, i);
      for (const auto& [s, t] : crossings_of(pieces[i], pieces[j])) {
        stop(i, s);
        stop(j, t);
      }
      pairs += pieces[i].is_curved() || pieces[j].is_curved() ? 1 : 0;
    }
    if (cuts > most_cuts || pairs > most_pairs) refuse_crowd(pieces[i].at(0.5));
  }
  return stops;
}

}  // namespace

std::vector<std::pair<double, double>> crossings_of(const Piece& a, const Piece& b) {
  std::vector<std::pair<double, double>> found;
  if (!a.is_curved() && !b.is_curved()) {
    if (const auto crossing = crossing_near(a, b, 0.5, 0.5)) found.push_back(*crossing);
    return found;
  }
  const std::vector<Vec2> p = chord_points(a);
  const std::vector<Vec2> q = chord_points(b);
  for (int i = 1; i < count(p); ++i) {
    for (int j = 1; j < count(q); ++j) {
      const Vec2 at = Jacobian{p[i] - p[i - 1], q[j - 1] - q[j]}.solve(q[j - 1] - p[i - 1]);
      if (!(std::abs(at.x - 0.5) < 1 && std::abs(at.y - 0.5) < 1)) continue;
      if (const auto crossing = crossing_near(a, b, (i - 1 + at.x) / (count(p) - 1), (j - 1 + at.y) / (count(q) - 1)))
        found.push_back(*crossing);
    }
  }
  return found;
}

std::vector<Piece> split_at(const Piece& piece, std::vector<double> fractions, double reach) {
  std::ranges::sort(fractions);
  std::vector<Piece> parts;
  double start = 0;
  for (const double s : fractions) {
    if (std::min(norm(piece.at(s) - piece.at(start)), norm(piece.at(s) - piece.to)) <= reach) continue;
    parts.push_back(piece.part(start, s));
    start = s;
  }
  parts.push_back(piece.part(start, 1));
  return parts;
}

Cutting cut_apart(const std::vector<Piece>& pieces, double extent) {
  std::vector<double> reaches(pieces.size());
  std::ranges::transform(pieces, reaches.begin(), [&](const Piece& piece) {
    return std::min(typed_precision * extent, largest_touch * piece.length());
  });
  const std::vector<std::vector<double>> stops = stops_of(pieces, reaches);
  Cutting all;
  std::vector<double> part_reaches;
  for (const bool is_curved : {false, true}) {  // the ends of lines are the more exact
    for (int i = 0; i < count(pieces); ++i) {
      if (pieces[i].is_curved() != is_curved) continue;
      std::ranges::move(split_at(pieces[i], stops[i], reaches[i]), std::back_inserter(all.pieces));
      all.sources.resize(all.pieces.size(), i);
      part_reaches.resize(all.pieces.size(), reaches[i]);
    }
  }
  unify_ends(all.pieces, part_reaches);
  Cutting merged;
  std::map<std::pair<Vec2, Vec2>, std::vector<int>> between;
  for (int i = 0; i < count(all.pieces); ++i) {
    const Piece& piece = all.pieces[i];
    if (piece.from == piece.to) continue;
    std::vector<int>& others = between[std::minmax(piece.from, piece.to)];
    const auto twin = std::ranges::find_if(others, [&](int k) {
      return merged.pieces[k].distance_to(piece.at(0.5)) <= std::max(part_reaches[i], same_middle * piece.length());
    });
    if (twin != others.end()) {
      if (all.sources[i] > merged.sources[*twin]) merged.pieces[*twin].name = piece.name;
      continue;
    }
    others.push_back(count(merged.pieces));
    merged.pieces.push_back(piece);
    merged.sources.push_back(all.sources[i]);
  }
  return merged;
}

}  // namespace notchkit
