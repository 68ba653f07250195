#include <notchkit/formats/dxf/doubles.hpp>

#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/joining.hpp>
#include <notchkit/formats/dxf/piece_graph.hpp>

#include <fmt/core.h>

namespace notchkit {
namespace {

/// Pieces that run along each other meet at a smaller angle.
constexpr double parallel_angle = 0.2;
constexpr int cover_samples = 8;
/// Where more boxes lie on one point, the drawing is too crowded to mend.
constexpr int most_covers = 64;

/// Finds the pieces that run along others.
class Covers {
 public:
  explicit Covers(const std::vector<Piece>& pieces) : graph_(pieces), index_(pieces) {}

  PieceGraph& graph() { return graph_; }

  /// The distance and index of the nearest piece but `own` that runs along a point of another.
  [[nodiscard]] std::pair<double, int> at(const Piece& piece, double s, const std::set<int>& own, double reach) const {
    const Vec2 point = piece.at(s);
    std::pair best(infinity, none);
    int tried = 0;
    for (const int i : index_.near(point, reach)) {
      if (!graph_.has(i) || own.contains(i) || ++tried > most_covers) continue;
      const Piece& other = graph_.piece(i);
      const double t = std::clamp(other.fraction_of(point), 0.0, 1.0);
      const double distance = norm(other.at(t) - point);
      if (distance <= reach && std::abs(cross(unit(other.velocity(t)), unit(piece.velocity(s)))) < parallel_angle)
        best = std::min(best, {distance, i});
    }
    return best;
  }

  /// How far the pieces are from others at most; infinite if that is beyond the reach.
  [[nodiscard]] double distance(const std::vector<int>& members, double reach) const {
    const std::set<int> own(members.begin(), members.end());
    double widest = 0;
    for (const int i : members) {
      for (int k = 0; k <= cover_samples && widest <= reach; ++k)
        widest = std::max(widest, at(graph_.piece(i), 1.0 * k / cover_samples, own, reach).first);
    }
    return widest;
  }

 private:
  PieceGraph graph_;
  BoxIndex index_;
};

/// What is left of a piece that starts at a loose end, if another loose end lies on it and the two overlap.
std::optional<Piece> without_overlap(Covers& covers, int index, Vec2 end, double reach) {
  const PieceGraph& graph = covers.graph();
  const Piece piece = graph.leaving(end, index);
  const int other = covers.at(piece, 0, {index}, reach).second;
  if (other == none) return std::nullopt;
  for (const Vec2 start : {graph.piece(other).from, graph.piece(other).to}) {
    const double s = piece.fraction_of(start);
    if (graph.is_loose(start) && s > 0 && s < 1 && piece.distance_to(start) <= reach) return piece.part(s, 1);
  }
  return std::nullopt;
}

/// Copies that share one end follow each other in a walk. Unlike the faces of a thin notch, they do not both go on.
void remove_hairpins(PieceGraph& graph, int pieces, double widest, std::vector<Piece>& removed) {
  for (int i = 0; i < pieces; ++i) {
    const Piece& piece = graph.piece(i);
    for (const auto& [bend, end] : {std::pair(piece.from, piece.to), {piece.to, piece.from}}) {
      if (!graph.has(i) || count(graph.at(bend)) != 2 || count(graph.at(end)) == 2) continue;
      const Piece& other = graph.piece(graph.at(bend)[graph.at(bend)[0] == i ? 1 : 0]);
      const double reach = std::min(widest, largest_slip * piece.length());
      if (other.distance_to(end) > reach || other.distance_to(piece.at(0.5)) > reach) continue;
      graph.remove(i);
      removed.push_back(piece);
    }
  }
}

/// The part of `host` that `piece` runs along.
std::optional<Piece> stretch_below(const Piece& piece, const Piece& host, double reach, double rounding) {
  std::vector<double> stops;
  for (const Vec2 end : {piece.from, piece.to}) {
    const double miss = host.distance_to(end);
    if (miss > reach) continue;
    const double s = std::clamp(host.fraction_of(end), 0.0, 1.0);
    stops.push_back(norm(host.at(std::round(s)) - host.at(s)) <= 2 * miss + rounding ? std::round(s) : s);
  }
  for (const double s : {0.0, 1.0}) {
    const double t = piece.fraction_of(host.at(s));
    if (t > 0 && t < 1 && piece.distance_to(host.at(s)) <= reach) stops.push_back(s);
  }
  if (stops.empty() || std::ranges::min(stops) == std::ranges::max(stops)) return std::nullopt;
  Piece stretch = host.part(std::ranges::min(stops), std::ranges::max(stops));
  stretch.name = piece.name;
  const Vec2 middle = stretch.at(0.5);
  const double angle = cross(unit(stretch.velocity(0.5)), unit(piece.velocity(piece.fraction_of(middle))));
  if (piece.distance_to(middle) > std::min(reach, largest_slip * stretch.length()) || std::abs(angle) > parallel_angle)
    return std::nullopt;
  return stretch;
}

}  // namespace

std::vector<Piece> remove_doubles(std::vector<Piece>& pieces, double extent, Account& account) {
  Covers covers(pieces);
  PieceGraph& graph = covers.graph();
  std::vector<Piece> removed;
  remove_hairpins(graph, count(pieces), widest_gap * extent, removed);
  const std::vector<Walk> walks = graph.walks();
  std::vector<std::tuple<int, double, int>> order;  // loose ones go first, and short ones before long ones
  for (const Walk& walk : walks) {
    const int loose_ends = (graph.is_loose(walk.start()) ? 1 : 0) + (graph.is_loose(walk.end()) ? 1 : 0);
    order.emplace_back(-loose_ends, box_around(walk.chain).extent(), count(order));
  }
  std::ranges::sort(order);
  for (const auto& [loose_ends, size, w] : order) {
    const Walk& walk = walks[w];
    const bool is_closed = walk.start() == walk.end();
    const double reach = std::min(widest_gap * extent, size * (is_closed ? square(largest_slip) : largest_slip));
    const double distance = covers.distance(walk.members, reach);
    if (distance > reach) continue;
    graph.remove(walk);
    removed.insert(removed.end(), walk.chain.begin(), walk.chain.end());
    if (is_closed && distance > typed_precision * extent)
      account.warn("doubled contour",
                   fmt::format("the contour through {} is drawn twice, up to {:.2g} apart; it counts once",
                               drawn_at(walk.start()), distance));
  }
  remove_hairpins(graph, count(pieces), widest_gap * extent, removed);
  pieces = graph.remaining();
  return removed;
}

void trim_overlaps(std::vector<Piece>& pieces, double extent, Account& account) {
  Covers covers(pieces);
  PieceGraph& graph = covers.graph();
  const std::map<std::string, double> lengths = layer_lengths(pieces);
  std::vector<Piece> trimmed;
  for (int i = 0; i < count(pieces); ++i) {
    const Piece& piece = pieces[i];
    const double reach = std::min(widest_gap * extent, largest_slip * piece.length());
    for (const Vec2 end : {piece.from, piece.to}) {
      if (!graph.has(i) || !graph.is_loose(end)) continue;
      // Of two layers, the one with less on it keeps the overlap.
      const int other = covers.at(piece, end == piece.from ? 0 : 1, {i}, reach).second;
      if (other == none || lengths.at(piece.name) < lengths.at(pieces[other].name)) continue;
      const bool is_covered = covers.distance({i}, reach) <= reach;
      const std::optional<Piece> rest = is_covered ? std::nullopt : without_overlap(covers, i, end, reach);
      if (!is_covered && !rest) continue;
      graph.remove(i);
      if (rest) trimmed.push_back(*rest);
      account.leave_out("doubled piece", "");
    }
  }
  pieces = graph.remaining();
  pieces.insert(pieces.end(), trimmed.begin(), trimmed.end());
}

void add_overlays(std::vector<Piece>& pieces, const std::vector<Piece>& overlays, double extent, Account& account) {
  if (overlays.empty()) return;
  const BoxIndex index(pieces);
  std::vector<Piece> all = pieces;
  all.insert(all.end(), overlays.begin(), overlays.end());
  const std::map<std::string, double> lengths = layer_lengths(all);
  const int hosts = count(pieces);
  for (const Piece& overlay : overlays) {
    const double reach = std::min(widest_gap * extent, largest_slip * overlay.length());
    const int before = count(pieces);
    for (const int i : index.meeting(overlay.bounds().widened(reach))) {
      if (lengths.at(pieces[i].name) <= lengths.at(overlay.name)) continue;
      if (const std::optional<Piece> stretch = stretch_below(overlay, pieces[i], reach, typed_precision * extent))
        pieces.push_back(*stretch);
    }
    if (count(pieces) == before) account.leave_out("doubled piece", "");
  }
  std::ranges::stable_sort(pieces.begin() + hosts, pieces.end(), std::greater(),
                           [&](const Piece& piece) { return lengths.at(piece.name); });
}

}  // namespace notchkit
