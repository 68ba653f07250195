#pragma once

#include <notchkit/fem/nodal_gradients.hpp>
#include <notchkit/problem/analysis.hpp>
#include <notchkit/problem/sampler.hpp>
#include <notchkit/problem/stress_field.hpp>

namespace notchkit {

/// One model's solution with all that it takes to evaluate it. The setting, space and values must outlive it.
class Solved final : public StressField {
 public:
  Solved(const Setting& setting, const Space& space, Body body, const Values& values,
         std::optional<Corners> corners = std::nullopt);
  /// `setting` is the field's.
  Solved(const Setting& setting, const Field& field, const Solution& solution)
      : Solved(setting, field, solution, field.body(solution)) {}

  [[nodiscard]] const Setting& setting() const { return *setting_; }
  [[nodiscard]] const Space& space() const { return *space_; }
  [[nodiscard]] const Mesh& mesh() const { return space_->mesh(); }
  [[nodiscard]] const Body& body() const { return body_; }
  [[nodiscard]] const Material& material(int cell) const override { return body_.material(mesh(), cell); }
  [[nodiscard]] const Values& values() const { return *values_; }
  /// Those of one of the setting's parts.
  [[nodiscard]] Values values_of(int part) const;
  /// Found at the first call, unless they were given.
  [[nodiscard]] const Corners& corners() const override;

  /// With their weights. A sum has terms only if its stress or its corners do not follow from its values.
  [[nodiscard]] const std::vector<std::pair<double, Solved>>& terms() const { return terms_; }
  /// Whether it adds up solutions of nonlinear laws, so that its law does not tell its strain or its energy.
  [[nodiscard]] bool is_nonlinear_sum() const { return !terms_.empty() && !body_.is_linear(); }
  /// One whose materials make this one's strain of its stress: a linear image of a nonlinear sum, or else a copy.
  [[nodiscard]] Solved strained() const;
  /// What a stress of one term adds to the sum's.
  [[nodiscard]] Stress share(int term, int cell, const Stress& stress) const;

  /// The unknowns of one of the setting's parts.
  [[nodiscard]] Jet jet(int cell, const PointBasis& basis, int part = 0) const;
  [[nodiscard]] Stress stress(int cell, const PointBasis& basis) const;
  [[nodiscard]] Stress stress(int cell, Vec2 xi) const { return stress(cell, space_->at(cell, xi)); }
  /// The mean over the cells that meet there; nan outside the body.
  [[nodiscard]] Stress stress(const Site& site) const;
  /// The same, but right at a corner its limit; if it has none, nan and a warning.
  [[nodiscard]] Stress stress_or_limit(const Site& site) const;

  [[nodiscard]] int dimension() const override { return 2; }
  [[nodiscard]] int order() const override { return space_->order(); }
  [[nodiscard]] int cell_count() const override { return mesh().cell_count(); }
  [[nodiscard]] int vertex_count() const override { return count(mesh().vertices); }
  [[nodiscard]] std::span<const int> vertices(int cell) const override { return mesh().triangles[cell].vertices; }
  [[nodiscard]] int neighbour(int cell, int face) const override;
  [[nodiscard]] CellShape shape(int cell) const override;
  [[nodiscard]] Point node(int index) const override { return Point::of(space_->element().nodes()[index]); }
  [[nodiscard]] Point position(int cell, Point xi) const override { return Point::of(space_->at(cell, xi).position); }
  [[nodiscard]] std::string place(Point point) const override { return place_of(point); }
  [[nodiscard]] Stress stress_at(int cell, Point xi) const override { return stress(cell, xi); }
  void visit_nodes(const Visitor& visit) const override;
  [[nodiscard]] CornerLimits limits(const Corner& corner) const override;
  [[nodiscard]] const Corner* hidden_overload(double stress) const override;

 private:
  Solved(const Setting& setting, const Field& field, const Solution& solution, const Body& body);

  const Setting* setting_;
  const Space* space_;
  Body body_;
  const Values* values_;
  std::vector<std::pair<double, Solved>> terms_;
  bool is_strain_image_ = false;
  mutable std::optional<Corners> corners_;
};

/// The stress at the nodes of many cells at once, from bases tabulated once.
class NodalStresses {
 public:
  /// At the nodes of `points`, which may be another element than the space's. The space must outlive it.
  NodalStresses(const Space& space, const Lagrange& points)
      : space_(&space), points_(points), gradients_(space, points) {}

  /// By cell and node, for a run of cells of one surface. The result is valid until the next call.
  std::span<const Stress> of(const Solved& solved, int first, int last);

 private:
  void fill_jets(const Solved& solved, int cell, int first_unknown, const Setting& part, std::span<Jet> jets);

  const Space* space_;
  Lagrange points_;
  NodalGradients gradients_;
  std::vector<Jet> jets_;
  std::vector<Stress> stresses_;
};

/// Calls visit(first, last) on runs of cells of one surface, short enough to stay in the cache.
void for_each_run(const Space& space, const std::function<void(int, int)>& visit);

}  // namespace notchkit
