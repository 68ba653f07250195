#pragma once

#include <notchkit/problem/field.hpp>
#include <notchkit/problem/joints.hpp>

namespace notchkit {

class Analysis;

/// A problem as an analysis reads it, attached to a mesh. It serves every order and model.
class Setting {
 public:
  /// Refuses what the analysis cannot take.
  Setting(const Analysis& analysis, const Field& field) : Setting(analysis, field, field.problem) {}
  Setting(const Analysis& analysis, const Field& field, Problem problem);
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;
  ~Setting() = default;

  [[nodiscard]] const Analysis& analysis() const { return *analysis_; }
  [[nodiscard]] const Mesh& mesh() const { return *mesh_; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const std::optional<Vec2>& tip() const { return tip_; }
  [[nodiscard]] const Origin& origin() const { return origin_; }
  [[nodiscard]] const Conditions& conditions() const { return conditions_; }
  [[nodiscard]] const std::vector<Loop>& loops() const { return loops_; }
  [[nodiscard]] const std::vector<Joint>& joints() const { return joints_; }
  [[nodiscard]] double extent() const { return extent_; }
  /// This setting, and those of any further analyses whose solutions add to its own. A solution holds their unknowns
  /// in this order.
  [[nodiscard]] const std::vector<const Setting*>& parts() const { return parts_; }
  /// Per node, over all parts.
  [[nodiscard]] int unknowns() const;

 private:
  const Analysis* analysis_;
  std::shared_ptr<const Mesh> mesh_;
  Problem problem_;
  std::optional<Vec2> tip_;
  Origin origin_;
  double extent_;
  Conditions conditions_;
  std::vector<Loop> loops_;
  std::vector<Joint> joints_;
  std::vector<std::unique_ptr<const Setting>> added_;
  std::vector<const Setting*> parts_;
};

/// A point for a message.
std::string place_of(Vec2 point);

}  // namespace notchkit
