#pragma once

#include <notchkit/plane/surface.hpp>
#include <notchkit/problem/solved.hpp>

#include <set>

namespace notchkit {

/// Where a line meets the boundary.
struct Crossing {
  double r = 0;
  SurfacePoint at = {};  // without a side at an end inside the body
  const Loop* loop = nullptr;
  bool enters = false;
};

/// A straight section through a body.
struct Cut {
  Vec2 origin;
  Vec2 way;
  double shift = 0;                      // to the left, by a hair, so that it does not run along a side
  std::vector<Crossing> crossings = {};  // in and out by turns
  bool is_mirrored = false;              // the whole body's section has its mirror image too

  [[nodiscard]] Vec2 at(double r) const { return origin + r * way; }
  [[nodiscard]] Vec2 from() const { return at(crossings.front().r); }
  [[nodiscard]] Vec2 to() const { return at(crossings.back().r); }
  /// ∫ (r − about)^power dr over the material.
  [[nodiscard]] double moment(int power, double about = 0) const;
  /// ∫ density dr over the material.
  [[nodiscard]] double integrate(const Sampler& sampler, const std::function<double(const Site&)>& density) const;
};

/// The share of a side from `from` to `to`.
struct Portion {
  Side side;
  double from = 0;
  double to = 1;
};

/// Lays sections through a body. The setting must outlive it.
class Cutter {
 public:
  explicit Cutter(const Setting& setting);

  [[nodiscard]] const Setting& setting() const { return *setting_; }
  /// From a point of the boundary to the outside, across any holes, and from a hole backwards too. It passes the point
  /// on the left (hand 1) or on the right (−1), and has no crossings if it misses the body.
  [[nodiscard]] Cut through(SurfacePoint start, Vec2 way, int hand) const;
  /// What the body has of a segment. Of two sides of a step, it takes one that it cuts right through, or the narrower.
  /// It refuses one that misses.
  [[nodiscard]] Cut between(Vec2 from, Vec2 to) const;
  /// The boundary on the left of a cut and that on its right; nothing if the body stays in one piece.
  [[nodiscard]] std::optional<std::array<std::vector<Portion>, 2>> parts(const Cut& cut) const;
  /// Whether the far wall comes closer beside a cut, so that it runs on into material that stands out, such as a rib.
  [[nodiscard]] bool runs_into_attachment(const Cut& cut) const;
  /// All crossings of a line with the outer loops, or with all.
  [[nodiscard]] std::vector<Crossing> crossings(Vec2 origin, Vec2 way, bool with_holes) const;

 private:
  void add_mirrored_holes(const Loop& loop);
  [[nodiscard]] bool is_on_hole(const Crossing& crossing) const;

  const Setting* setting_;
  double hair_;
  std::vector<Box> boxes_;        // by loop, round its vertices
  std::set<int> mirrored_holes_;  // the sides of outer loops that the whole body has on a hole
};

}  // namespace notchkit
