#pragma once

#include <notchkit/problem/solved.hpp>

namespace notchkit {

/// Counts the points of a path at which a solution has no value, or a doubtful one.
class StationWarnings {
 public:
  /// Both must outlive it.
  StationWarnings(const Solved& solved, const Sampler& sampler);

  /// Takes note of a point, and tells whether its stress means anything.
  bool admits(const Station& station, const Site& site, const Stress& stress);
  /// One warning for each cause.
  void issue() const;

 private:
  struct Tally {
    int points = 0;
    Vec2 first;

    void add(Vec2 point) { first = points++ == 0 ? point : first; }
  };

  [[nodiscard]] bool is_unresolved(const Site& site) const;

  const Solved* solved_;
  const Sampler* sampler_;
  std::vector<StressRange> resolvable_;  // by surface
  double tip_zone_ = 0;
  int points_ = 0;
  Tally outside_;
  Tally two_faced_;
  Tally past_limit_;
  Tally unresolved_;
};

}  // namespace notchkit
