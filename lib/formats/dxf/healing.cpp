#include <notchkit/formats/dxf/healing.hpp>

#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/cutting.hpp>
#include <notchkit/formats/dxf/doubles.hpp>
#include <notchkit/formats/dxf/joining.hpp>

#include <fmt/core.h>

namespace notchkit {
namespace {

/// A tiny piece steps back if the contour turns by this many degrees at one of its ends, or by the less at both.
constexpr double full_reversal = 175;
constexpr double reversal = 100;

/// Specks as long as so many widest gaps in all may be a dotted curve.
constexpr double trail_of_specks = 20;

double turn_at(const PieceGraph& graph, Vec2 point) {
  const auto way = [&](int k) { return graph.leaving(point, graph.at(point)[k]).velocity(0); };
  return 180 - std::abs(degrees(angle_between(way(0), way(1))));
}

bool steps_back(const PieceGraph& graph, const Piece& piece) {
  if (count(graph.at(piece.from)) != 2 || count(graph.at(piece.to)) != 2) return false;
  const auto [less, more] = std::minmax({turn_at(graph, piece.from), turn_at(graph, piece.to)});
  return more > full_reversal || less > reversal;
}

/// Whether tiny pieces that hang together step back, run in a circle, or make their long neighbours cross.
bool is_knot(const PieceGraph& graph, const std::vector<int>& members, double extent) {
  std::set<Vec2> points;
  std::set<int> all;
  Chain pieces;
  for (const int i : members) {
    for (const Vec2 end : {graph.piece(i).from, graph.piece(i).to}) {
      if (points.insert(end).second) all.insert(graph.at(end).begin(), graph.at(end).end());
    }
    pieces.push_back(graph.piece(i));
  }
  const double size = box_around(pieces).extent();
  if (size >= widest_gap * extent || all.size() == members.size()) return false;
  for (const int i : members) all.erase(i);
  for (const int i : all) {
    if (size > largest_slip * pieces.emplace_back(graph.piece(i)).length()) return false;
  }
  return points.size() <= members.size() ||
         std::ranges::any_of(members, [&](int i) { return steps_back(graph, graph.piece(i)); }) ||
         cut_apart(pieces, extent).pieces.size() != pieces.size();
}

/// The neighbours of a knot are left with a gap, which is closed like any other.
void remove_knots(std::vector<Piece>& pieces, double extent, Account& account) {
  PieceGraph graph(pieces);
  PieceGraph tiny = graph;
  for (int i = 0; i < count(pieces); ++i) {
    if (pieces[i].length() >= widest_gap * extent) tiny.remove(i);
  }
  for (const std::vector<int>& part : tiny.parts()) {
    if (!is_knot(graph, part, extent)) continue;
    for (const int i : part) graph.remove(i);
    account.leave_out("tiny piece", "in steps back or knots", count(part));
  }
  pieces = graph.remaining();
}

/// One at the end of a chain keeps the gap beyond it from being closed.
void remove_tiny_ends(std::vector<Piece>& pieces, double size, Account& account) {
  const std::map<std::string, double> lengths = layer_lengths(pieces);
  const PieceGraph before(pieces);
  PieceGraph graph = before;
  for (int i = 0; i < count(pieces); ++i) {
    const Piece& piece = pieces[i];
    if (piece.length() >= size || lengths.at(piece.name) < size ||
        !(before.is_loose(piece.from) || before.is_loose(piece.to)))
      continue;
    graph.remove(i);
    account.leave_out("speck", "");
  }
  pieces = graph.remaining();
}

/// A curve in very fine steps with gaps between them is no row of specks.
void join_tiny_pieces(std::vector<Piece>& pieces, double size) {
  std::vector<double> reaches(pieces.size());
  std::ranges::transform(pieces, reaches.begin(),
                         [&](const Piece& piece) { return piece.length() < size ? largest_slip * piece.length() : 0; });
  unify_ends(pieces, reaches);
}

/// An arc without length that touches nothing may be meant as a whole turn.
void warn_of_empty_arcs(const std::vector<Piece>& pieces, double size, Account& account) {
  const BoxIndex index(pieces);
  for (const Piece& piece : pieces) {
    if (!piece.ellipse || piece.length() >= size || norm(piece.ellipse->axis) < 10 * size) continue;
    const auto touches = [&](int i) { return &pieces[i] != &piece && pieces[i].distance_to(piece.from) <= size; };
    if (std::ranges::any_of(index.near(piece.from, size), touches)) continue;
    account.warn("arc", fmt::format("the arc round {} on layer '{}' has next to no length, and is left out; if it is a "
                                    "hole, draw it as a whole turn",
                                    drawn_at(piece.ellipse->centre), piece.name));
  }
}

}  // namespace

void remove_specks(PieceGraph& graph, double size, bool are_cut, Account& account) {
  const std::map<std::string, double> lengths = layer_lengths(graph.remaining());
  std::set<std::pair<Vec2, Vec2>> linked;
  double trail = 0;
  for (const Walk& walk : graph.walks()) {
    const Vec2 start = walk.start();
    const Vec2 end = walk.end();
    if (norm(end - start) >= size || box_around(walk.chain).extent() >= size) continue;
    const bool is_loose = graph.is_loose(start) || graph.is_loose(end);
    const bool is_detour = start == end ? graph.is_junction(start) : !linked.insert(std::minmax(start, end)).second;
    if (is_loose ? !are_cut && lengths.at(walk.chain[0].name) < size : !is_detour) continue;
    graph.remove(walk);
    account.leave_out("speck", "");
    const bool was_short = trail < trail_of_specks * size;
    trail += norm(end - start);
    if (was_short && trail >= trail_of_specks * size)
      account.warn("speck",
                   fmt::format("many specks are left out, as at {}; if they are a curve, join them", drawn_at(start)));
  }
}

double heal(std::vector<Piece>& pieces, double extent, Account& account) {
  const double size = widest_gap * extent;
  warn_of_empty_arcs(pieces, size, account);
  const int drawn = count(pieces);
  join_ends(pieces, extent);
  account.leave_out("piece", "drawn twice or without length", drawn - count(pieces));
  join_tiny_pieces(pieces, size);
  PieceGraph graph(pieces);
  remove_specks(graph, size, false, account);
  pieces = graph.remaining();
  remove_knots(pieces, extent, account);
  const std::vector<Piece> overlays = remove_doubles(pieces, extent, account);
  remove_tiny_ends(pieces, typed_precision * extent, account);
  double gap = close_gaps(pieces, size, account);
  remove_tiny_ends(pieces, size, account);
  trim_overlaps(pieces, extent, account);
  gap = std::max(gap, close_gaps(pieces, size, account));
  add_overlays(pieces, overlays, extent, account);
  return gap;
}

}  // namespace notchkit
