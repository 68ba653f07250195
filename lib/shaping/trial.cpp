#include <notchkit/shaping/trial.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/parallel.hpp>
#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/shaping/zone.hpp>

#include <numeric>

namespace notchkit::shaping {
namespace {

constexpr int search_order = 4;  // the lowest that does not lock

}  // namespace

struct Trial::Layout {
  struct Sample {
    int cell;
    Vec2 xi;
    Shapes shapes;
    int curve;
  };

  Layout(const Task& task, const Design& design) : morph(*task.tracing, design) {}

  /// Away from singular points.
  void add_samples(const Solved& solved, const Zone& zone) {
    const auto add = [&](int cell, Vec2 xi, int curve) {
      const PointBasis basis = solved.space().at(cell, xi);
      if (!solved.corners().spoils(cell) && zone.contains(basis.position))
        samples.push_back({cell, xi, basis.shapes, curve});
    };
    for (const Side side : zone.sides()) {
      for (const double s : {0.13, 0.5, 0.87})
        add(side.cell(), on_reference_side(side.k(), s), solved.mesh().curve(side));
    }
    on_surface = count(samples);
    for (const int cell : zone.cells()) {
      for (const Vec2 xi : {Vec2{1, 1}, Vec2{4, 1}, Vec2{1, 4}}) add(cell, xi / 6, none);
    }
  }

  Morph morph;
  std::vector<Sample> samples = {};
  int on_surface = 0;  // they come first
};

Trial::Trial(const Task& task, Design design, const Trial* before) : task_(&task), design_(std::move(design)) {
  const std::vector<Piece> pieces = design_.moving_pieces(design_.variables);
  if (before != nullptr) {
    Mesh mesh = before->layout_->morph.moved(pieces);
    if (before->layout_->morph.is_sound(mesh)) {
      std::vector<Values> guesses;
      for (const Values* values : before->field().all_values()) guesses.push_back(*values);
      layout_ = before->layout_;
      tangents_ = std::make_shared<const Tangents>(
          *task.analysis, before->field().moved_to(Space(std::move(mesh), search_order), std::move(guesses)));
    }
  }
  if (!layout_) {
    const auto layout = std::make_shared<Layout>(task, design_);
    tangents_ = std::make_shared<const Tangents>(*task.analysis,
                                                 task.field->moved_to(Space(layout->morph.mesh(), search_order), {}));
    layout->add_samples({tangents_->setting(), field(), field().solutions[0]}, {field().mesh(), pieces, task.box});
    layout_ = layout;
  }
  std::vector<int> all(layout_->samples.size() * field().choose({}).size());
  std::ranges::iota(all, 0);
  stresses_ = sampled(field(), tangents_->setting(), all);
  if (all.empty() || !std::ranges::all_of(stresses_, [](double value) { return std::isfinite(value); }))
    throw ComputeError("the stress is not finite");
}

std::set<int> Trial::solutions_of(const std::vector<int>& indices) const {
  const std::vector<int> seen = field().choose({});
  std::set<int> solutions;
  for (const int index : indices) solutions.insert(seen[index / layout_->samples.size()]);
  return solutions;
}

std::vector<double> Trial::sampled(const Field& field, const Setting& setting, const std::vector<int>& indices) const {
  std::map<int, Solved> solved;
  for (const int s : solutions_of(indices)) solved.try_emplace(s, setting, field, field.solutions[s]);
  const std::vector<int> seen = field.choose({});
  std::vector<double> values;
  values.reserve(indices.size());
  for (const int index : indices) {
    const auto& [cell, xi, shapes, curve] = layout_->samples[index % layout_->samples.size()];
    const PointBasis basis{field.space.nodes(cell), shapes, field.space.position(cell, xi, shapes),
                           field.space.jacobian(cell, shapes)};
    values.push_back(task_->measure(solved.at(seen[index / layout_->samples.size()]).stress(cell, basis)));
  }
  return values;
}

std::vector<double> Trial::envelope() const {
  const int points = count(layout_->samples);
  std::vector<double> highest(points, -infinity);
  for (int i = 0; i < count(stresses_); ++i) highest[i % points] = std::max(highest[i % points], stresses_[i]);
  return highest;
}

double Trial::unevenness() const {
  const std::vector<double> highest = envelope();
  double lowest = peak();
  for (int i = 0; i < layout_->on_surface; ++i) {
    const auto* arc = std::get_if<Ellipse>(&field().mesh().curves[layout_->samples[i].curve].shape);
    if (arc != nullptr && norm(arc->axis) > 1.01 * design_.min_radius()) lowest = std::min(lowest, highest[i]);
  }
  return 1 - lowest / peak();
}

std::vector<int> Trial::contenders() const {
  // Points below the surface follow those on it, unless the peak lies there. So do the lower cases.
  const std::vector<double> highest = envelope();
  const int points = count(highest);
  const double top = peak();
  std::vector<int> indices;
  for (int i = 0; i < count(stresses_); ++i) {
    bool is_twin = false;  // as a cycle's max is of one of its ends
    for (int other = i % points; other < i; other += points)
      is_twin |= std::abs(stresses_[other] - stresses_[i]) < 1e-8 * top;
    if (!is_twin && stresses_[i] > (i % points < layout_->on_surface ? 0.3 : 0.985) * top &&
        stresses_[i] > 0.9 * highest[i % points])
      indices.push_back(i);
  }
  return indices;
}

Prediction Trial::prediction(const std::vector<int>& indices) const {
  constexpr double step = 1e-6;
  const int n = count(design_.variables);
  std::vector<std::vector<double>> changed(n + 1);  // the last is without a change
  parallel_for(n + 1, [&](int i) {
    Variables x = design_.variables;
    if (i < n) x[i] += step;
    Field moved = field().moved_to(Space(layout_->morph.moved(design_.moving_pieces(x)), search_order), {});
    const Setting setting(*task_->analysis, moved);
    tangents_->carry_to(moved, setting, solutions_of(indices));
    changed[i] = sampled(moved, setting, indices);
  });
  const double top = peak();
  Prediction result;
  for (int k = 0; k < count(indices); ++k) {
    result.levels.push_back(stresses_[indices[k]] / top);
    Variables& slopes = result.slopes.emplace_back(n);
    for (int i = 0; i < n; ++i) slopes[i] = (changed[i][k] - changed[n][k]) / step / top;
  }
  return result;
}

}  // namespace notchkit::shaping
