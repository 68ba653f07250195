#pragma once

#include <notchkit/formats/dxf/figures.hpp>

#include <set>

namespace notchkit {

/// Pieces that follow each other without a choice of way.
struct Walk {
  Chain chain;
  std::vector<int> members;  // the indices of its pieces

  [[nodiscard]] Vec2 start() const { return chain.front().from; }
  [[nodiscard]] Vec2 end() const { return chain.back().to; }
};

/// How pieces hang together by ends that are equal. They must outlive it.
class PieceGraph {
 public:
  /// At an anchor nothing is joined, and no end is loose.
  explicit PieceGraph(const std::vector<Piece>& pieces, std::set<Vec2> anchors = {});

  [[nodiscard]] const Piece& piece(int index) const { return (*pieces_)[index]; }
  [[nodiscard]] bool has(int index) const { return !is_removed_[index]; }
  [[nodiscard]] const std::vector<int>& at(Vec2 point) const { return ends_.at(point); }
  [[nodiscard]] bool is_anchor(Vec2 point) const { return anchors_.contains(point); }
  [[nodiscard]] bool is_loose(Vec2 point) const { return count(at(point)) == 1 && !is_anchor(point); }
  [[nodiscard]] bool is_junction(Vec2 point) const { return count(at(point)) > 2 && !is_anchor(point); }
  /// The piece, so that it starts at the given end.
  [[nodiscard]] Piece leaving(Vec2 point, int index) const;

  /// The open ones first, and then the closed ones that touch nothing, each from its least point.
  [[nodiscard]] std::vector<Walk> walks() const;
  /// The indices of the pieces of each connected part.
  [[nodiscard]] std::vector<std::vector<int>> parts() const;
  [[nodiscard]] std::vector<Piece> remaining() const;

  void remove(int index);
  void remove(const Walk& walk);
  /// Removes pieces with a loose end until there is none, and returns them.
  std::vector<int> prune();

 private:
  [[nodiscard]] bool is_passed(Vec2 point) const { return count(at(point)) == 2 && !is_anchor(point); }

  const std::vector<Piece>* pieces_;
  std::set<Vec2> anchors_;
  std::map<Vec2, std::vector<int>> ends_;
  std::vector<bool> is_removed_;
};

/// Makes ends equal that lie within the reach of both, which is given for each piece. The earlier piece stays.
void unify_ends(std::vector<Piece>& pieces, const std::vector<double>& reaches);

}  // namespace notchkit
