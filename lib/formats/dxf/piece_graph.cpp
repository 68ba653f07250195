#include <notchkit/formats/dxf/piece_graph.hpp>

#include <notchkit/formats/dxf/box_index.hpp>

namespace notchkit {
namespace {

constexpr int most_at_a_point = 1000;

}  // namespace

PieceGraph::PieceGraph(const std::vector<Piece>& pieces, std::set<Vec2> anchors)
    : pieces_(&pieces), anchors_(std::move(anchors)), is_removed_(pieces.size()) {
  for (int i = 0; i < count(pieces); ++i) {
    for (const Vec2 end : {pieces[i].from, pieces[i].to}) {
      ends_[end].push_back(i);
      if (count(ends_[end]) > most_at_a_point) refuse_crowd(end);
    }
  }
}

Piece PieceGraph::leaving(Vec2 point, int index) const {
  return piece(index).from == point ? piece(index) : piece(index).part(1, 0);
}

std::vector<Walk> PieceGraph::walks() const {
  std::vector<Walk> all;
  std::vector<bool> is_walked = is_removed_;
  const auto walk_from = [&](Vec2 point, int index) {
    Walk walk;
    while (!is_walked[index]) {
      is_walked[index] = true;
      walk.members.push_back(index);
      point = walk.chain.emplace_back(leaving(point, index)).to;
      if (is_passed(point)) index = at(point)[at(point)[0] == index ? 1 : 0];
    }
    if (!walk.chain.empty()) all.push_back(std::move(walk));
  };
  for (const bool is_closed : {false, true}) {
    for (const auto& [point, indices] : ends_) {
      if (is_passed(point) != is_closed) continue;
      for (const int index : indices) walk_from(point, index);
    }
  }
  return all;
}

std::vector<std::vector<int>> PieceGraph::parts() const {
  std::vector<std::vector<int>> all;
  std::vector<bool> is_taken = is_removed_;
  std::set<Vec2> visited = anchors_;
  for (int first = 0; first < count(is_taken); ++first) {
    if (is_taken[first]) continue;
    is_taken[first] = true;
    std::vector<int>& part = all.emplace_back(1, first);
    for (int i = 0; i < count(part); ++i) {
      for (const Vec2 end : {piece(part[i]).from, piece(part[i]).to}) {
        if (!visited.insert(end).second) continue;
        std::ranges::copy_if(at(end), std::back_inserter(part), [&](int other) { return !is_taken[other]; });
        for (const int other : at(end)) is_taken[other] = true;
      }
    }
  }
  return all;
}

std::vector<Piece> PieceGraph::remaining() const {
  std::vector<Piece> pieces;
  for (int i = 0; i < count(is_removed_); ++i) {
    if (has(i)) pieces.push_back(piece(i));
  }
  return pieces;
}

void PieceGraph::remove(int index) {
  is_removed_[index] = true;
  for (const Vec2 end : {piece(index).from, piece(index).to}) std::erase(ends_.at(end), index);
}

void PieceGraph::remove(const Walk& walk) {
  for (const int index : walk.members) remove(index);
}

std::vector<int> PieceGraph::prune() {
  std::vector<int> pruned;
  for (const auto& entry : ends_) {
    for (Vec2 point = entry.first; is_loose(point);) {
      const int index = pruned.emplace_back(at(point)[0]);
      point = piece(index).from == point ? piece(index).to : piece(index).from;
      remove(index);
    }
  }
  return pruned;
}

void unify_ends(std::vector<Piece>& pieces, const std::vector<double>& reaches) {
  std::map<Vec2, int> numbers;
  std::vector<Vec2> points;
  std::vector<double> least;  // of the reaches of the pieces at a point
  for (int i = 0; i < count(pieces); ++i) {
    for (const Vec2 end : {pieces[i].from, pieces[i].to}) {
      const auto [entry, is_new] = numbers.emplace(end, count(points));
      if (is_new) {
        points.push_back(end);
        least.push_back(infinity);
      }
      least[entry->second] = std::min(least[entry->second], reaches[i]);
    }
  }
  const BoxIndex index(points);
  std::vector<int> targets(points.size(), none);
  for (int i = 0; i < count(points); ++i) {
    if (targets[i] != none) continue;
    targets[i] = i;
    for (const int j : index.near(points[i], least[i])) {
      if (targets[j] == none && norm(points[j] - points[i]) <= 2 * least[j]) targets[j] = i;
    }
  }
  const auto unified = [&](Vec2 end) { return points[targets[numbers.at(end)]]; };
  for (Piece& piece : pieces) piece = piece.moved_to(unified(piece.from), unified(piece.to));
}

}  // namespace notchkit
