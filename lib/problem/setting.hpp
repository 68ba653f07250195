#pragma once

#include <notchkit/fem/system.hpp>
#include <notchkit/problem/field.hpp>
#include <notchkit/problem/joints.hpp>

namespace notchkit {

class Analysis;

/// A problem as an analysis reads it, attached to a mesh. It serves every order. A field's own is that of its
/// first case, and knows those of all its solutions.
class Setting {
 public:
  /// Refuses what the analysis cannot take.
  Setting(const Analysis& analysis, const Field& field);
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;
  ~Setting() = default;

  /// That of a solution's loads on a body. It lives as long as the field's.
  [[nodiscard]] const Setting& of(const Mix& mix, const Body& body) const;

  [[nodiscard]] const Analysis& analysis() const { return *analysis_; }
  [[nodiscard]] const Mesh& mesh() const { return *mesh_; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const std::optional<Vec2>& tip() const { return tip_; }
  [[nodiscard]] const Origin& origin() const { return origin_; }
  [[nodiscard]] const Conditions& conditions() const { return conditions_; }
  [[nodiscard]] const std::vector<Loop>& loops() const { return loops_; }
  [[nodiscard]] const std::vector<Joint>& joints() const { return joints_; }
  [[nodiscard]] double extent() const { return extent_; }
  /// The settings, as a rule just this one, whose solutions add up to its own. A solution holds their unknowns
  /// in this order.
  [[nodiscard]] const std::vector<const Setting*>& parts() const { return parts_; }
  /// Per node, over all parts.
  [[nodiscard]] int unknowns() const;
  /// What the weak form of this part reads.
  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] bool is_heated() const { return temperature_.has_value(); }
  /// The rise of the temperature.
  [[nodiscard]] double warming(Vec2 point) const;

 private:
  struct Family;
  Setting(const Analysis& analysis, Family& family, Problem problem);
  Setting(const Analysis& analysis, std::shared_ptr<Family> family);

  std::shared_ptr<Family> own_family_;  // set in a field's own
  Family* family_;
  const Analysis* analysis_;
  std::shared_ptr<const Mesh> mesh_;
  Problem problem_;
  std::optional<Vec2> tip_;
  Origin origin_;
  double extent_;
  Conditions conditions_;
  std::optional<Formula> temperature_;
  Terms terms_;
  std::vector<Loop> loops_;
  std::vector<Joint> joints_;
  std::vector<std::unique_ptr<const Setting>> added_;
  std::vector<const Setting*> parts_;
};

/// A point for a message.
std::string place_of(Vec2 point);

}  // namespace notchkit
