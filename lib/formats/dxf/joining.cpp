#include <notchkit/formats/dxf/joining.hpp>

#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/piece_graph.hpp>

#include <fmt/core.h>

namespace notchkit {
namespace {

/// One point but for rounding, as a share of the drawing's extent.
constexpr double same_point = 1e-10;
/// A gap of this share of a piece changes its shape enough to show in the stress.
constexpr double notable_gap = 1e-3;
/// Pieces that meet at a smaller angle have no reliable intersection.
constexpr double least_corner = 0.05;
constexpr int newton_steps = 4;
/// In a heap of loose ends, each is paired with one of so many others.
constexpr int most_partners = 16;

/// One end of one piece.
struct End {
  Piece* piece;
  bool is_last;

  [[nodiscard]] Vec2 point() const { return is_last ? piece->to : piece->from; }
  [[nodiscard]] double fraction() const { return is_last ? 1 : 0; }
  void move_to(Vec2 target) const {
    *piece = piece->moved_to(is_last ? piece->from : target, is_last ? target : piece->to);
  }
  void extend_to(double s) const { *piece = is_last ? piece->part(0, s) : piece->part(s, 1); }
};

void drop_copies(std::vector<Piece>& pieces, double tolerance) {
  const std::map<std::string, double> lengths = layer_lengths(pieces);
  std::ranges::stable_sort(pieces, {}, [&](const Piece& piece) { return lengths.at(piece.name); });
  std::map<std::pair<Vec2, Vec2>, std::vector<Vec2>> middles;
  std::erase_if(pieces, [&](const Piece& piece) {
    std::vector<Vec2>& seen = middles[std::minmax(piece.from, piece.to)];
    if (std::ranges::any_of(seen, [&](Vec2 middle) { return norm(middle - piece.at(0.5)) <= tolerance; })) return true;
    seen.push_back(piece.at(0.5));
    return false;
  });
  std::ranges::reverse(pieces);
}

/// At a corner both pieces run on to where they meet, and so keep their lines and circles. Otherwise a line gives way
/// to a curve, and the longer to the shorter, which turns it least.
void close_gap(End a, End b) {
  const auto firmness = [](End end) { return std::pair(end.piece->is_curved(), -end.piece->length()); };
  if (firmness(b) < firmness(a)) std::swap(a, b);
  double s = a.fraction();
  double t = b.fraction();
  const bool is_corner = std::abs(cross(unit(a.piece->velocity(s)), unit(b.piece->velocity(t)))) > least_corner;
  for (int step = 0; is_corner && step < newton_steps; ++step) {
    const Vec2 change =
        Jacobian{a.piece->velocity(s), -1 * b.piece->velocity(t)}.solve(b.piece->at(t) - a.piece->at(s));
    s += change.x;
    t += change.y;
  }
  if (std::abs(s - a.fraction()) < 0.5 && std::abs(t - b.fraction()) < 0.5) {
    a.extend_to(s);
    b.extend_to(t);
  }
  a.move_to(b.point());
}

}  // namespace

void join_ends(std::vector<Piece>& pieces, double extent) {
  const double tolerance = same_point * extent;
  std::erase_if(pieces, [&](const Piece& piece) { return !(norm(piece.to - piece.from) > 8 * tolerance); });
  // Lines come first, since their ends were not computed from angles.
  std::ranges::stable_partition(pieces, [](const Piece& piece) { return !piece.is_curved(); });
  const auto rounded = [&](Vec2 p) {
    return Vec2{std::abs(p.x) > tolerance ? p.x : 0, std::abs(p.y) > tolerance ? p.y : 0};
  };
  for (Piece& piece : pieces) piece = piece.moved_to(rounded(piece.from), rounded(piece.to));
  unify_ends(pieces, std::vector(pieces.size(), tolerance));
  drop_copies(pieces, typed_precision * extent);
}

std::map<std::string, double> layer_lengths(const std::vector<Piece>& pieces) {
  std::map<std::string, double> lengths{{"0", infinity}};
  for (const Piece& piece : pieces) lengths[piece.name] += piece.length();
  return lengths;
}

double close_gaps(std::vector<Piece>& pieces, double widest, Account& account) {
  const PieceGraph graph(pieces);
  std::vector<End> loose;
  for (Piece& piece : pieces) {
    for (const End end : {End{&piece, false}, End{&piece, true}}) {
      if (graph.is_loose(end.point())) loose.push_back(end);
    }
  }
  std::ranges::sort(loose, {}, &End::point);
  std::vector<Vec2> points(loose.size());
  std::ranges::transform(loose, points.begin(), &End::point);
  const BoxIndex index(points);
  std::vector<std::tuple<double, int, int>> gaps;
  for (int i = 0; i < count(loose); ++i) {
    int partners = 0;
    for (const int j : index.near(points[i], std::min(widest, loose[i].piece->length() / 2))) {
      const double gap = norm(points[i] - points[j]);
      if (j <= i || gap > widest || 2 * gap >= std::min(loose[i].piece->length(), loose[j].piece->length())) continue;
      gaps.emplace_back(gap, i, j);
      if (++partners == most_partners) break;
    }
  }
  std::ranges::sort(gaps);
  std::set<int> closed;
  double widest_closed = 0;
  std::tuple<double, double, Vec2> worst{notable_gap, 0, {}};  // the gap's share of its piece, its width and its place
  for (const auto& [gap, i, j] : gaps) {
    if (closed.contains(i) || closed.contains(j)) continue;
    closed.insert({i, j});
    widest_closed = gap;
    worst =
        std::max(worst, {gap / std::min(loose[i].piece->length(), loose[j].piece->length()), gap, loose[i].point()});
    close_gap(loose[i], loose[j]);
  }
  if (const auto [share, gap, place] = worst; gap > 0)
    account.warn("gap", fmt::format("closed a gap of {:.2g} in the drawing at {}, {:.2g} % of the piece beside it", gap,
                                    drawn_at(place), 100 * share));
  return widest_closed;
}

void snap_to_axis(Chain& contour, double error) {
  if (std::ranges::any_of(contour, [&](const Piece& p) { return std::min(p.from.x, p.to.x) < -error; })) return;
  std::set<Vec2> ends;
  for (const Piece& piece : contour) {
    if (!piece.is_curved() && std::max(piece.from.x, piece.to.x) <= error && error < notable_gap * piece.length())
      ends.insert({piece.from, piece.to});
  }
  const auto snapped = [&](Vec2 point) { return ends.contains(point) ? Vec2{0, point.y} : point; };
  for (Piece& piece : contour) piece = piece.moved_to(snapped(piece.from), snapped(piece.to));
}

}  // namespace notchkit
