#include <notchkit/plane/crack_values.hpp>

#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/plane/samples.hpp>
#include <notchkit/plane/surface.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {
namespace {

/// One face of a crack, walked from the tip along its loop, forwards (1) or backwards (−1).
class CrackFace {
 public:
  CrackFace(const Setting& setting, Side first, int way) : setting_(&setting), way_(way) {
    loop_ =
        &*std::ranges::find_if(setting.loops(), [&](const Loop& l) { return std::ranges::count(l.sides, first) > 0; });
    next_ = static_cast<int>(std::ranges::find(loop_->sides, first) - loop_->sides.begin());
  }

  /// Goes on to the next corner or support.
  void advance() {
    do {
      sides_.push_back(next());
      next_ = (next_ + way_ + count(loop_->sides)) % count(loop_->sides);
    } while (std::abs(angle_at_end() - pi) < corner_kink && !meets_support() && count(sides_) < count(loop_->sides));
  }
  [[nodiscard]] Vec2 end() const { return mesh().edge(sides_.back()).at(way_ > 0 ? 1 : 0); }
  [[nodiscard]] bool meets_support() const { return setting_->conditions().rule(next()).holds(); }
  /// Whether it has come to the crack's other tip, in a whole body or on a plane of symmetry.
  [[nodiscard]] bool is_at_tip() const { return angle_at_end() > (meets_support() ? pi : 2 * pi) - corner_kink; }

  /// The side, and the place on it, at a share of the length so far.
  [[nodiscard]] std::pair<Side, double> at(double share) const {
    const auto length = [&](Side side) { return norm(mesh().edge(side).to() - mesh().edge(side).from()); };
    double rest = 0;
    for (const Side side : sides_) rest += share * length(side);
    auto side = sides_.begin();
    for (; side + 1 != sides_.end() && rest > length(*side); ++side) rest -= length(*side);
    return {*side, way_ > 0 ? rest / length(*side) : 1 - rest / length(*side)};
  }

 private:
  [[nodiscard]] const Mesh& mesh() const { return setting_->mesh(); }
  [[nodiscard]] Side next() const { return loop_->sides[next_]; }
  [[nodiscard]] double angle_at_end() const {
    return way_ > 0 ? interior_angle(mesh(), sides_.back(), next()) : interior_angle(mesh(), next(), sides_.back());
  }

  const Setting* setting_;
  int way_;
  std::vector<Side> sides_;
  const Loop* loop_;
  int next_;
};

/// Both faces, or the free one of a half model, as far as they lie on each other; none if they part before a corner.
std::vector<CrackFace> crack_faces(const Setting& setting, const Wedge& wedge) {
  std::vector<CrackFace> faces;
  if (!setting.conditions().rule(wedge.after).holds()) faces.emplace_back(setting, wedge.after, 1);
  if (!setting.conditions().rule(wedge.before).holds()) faces.emplace_back(setting, wedge.before, -1);
  std::vector<CrackFace> kept;
  while (!faces.empty()) {
    for (CrackFace& face : faces) face.advance();
    if (norm(faces[0].end() - faces.back().end()) > 1e-9 * setting.extent()) break;
    kept = faces;
    if (wedge.is_half || faces[0].is_at_tip() || faces[0].meets_support() || faces[1].meets_support()) break;
  }
  return kept;
}

/// On the fibre that a moment stretches. The far one moves as the near one does under the opposite first harmonic.
Values displacement_at_fibre(const Solved& solved, const Field& field, Solution solution) {
  const Setting& setting = solved.setting();
  if (!setting.analysis().traits().needs_bulk || stretched_fibre(setting.problem()).x > 0)
    return displacement_in_case(setting, field, solution);
  auto value = solution.values.begin();
  for (const Setting* part : setting.parts()) {
    const Jet any{.position = {1, 0}, .gradient = {Vec2{1e-9, 0}}};
    Stress stress;
    part->analysis().add_stresses(solved.material(0), {&any, 1}, {&stress, 1});
    for (int i = 0; i < part->terms().unknowns * field.space.node_count(); ++i) *value++ *= stress.varies() ? -1 : 1;
  }
  return setting.analysis().displacements(setting, {field.space, field.tip, field.plate, field.problem, {solution}})[0];
}

}  // namespace

double crack_opening(const Solved& solved, const Field& field, const Solution& solution) {
  const Setting& setting = solved.setting();
  const std::optional<Wedge> wedge = wedge_at_tip(setting);
  if (!wedge || std::abs(wedge->whole_angle() - 2 * pi) > rounding_kink) return not_a_number;
  const bool is_shear = !setting.analysis().traits().needs_bulk;
  const Side support = setting.conditions().rule(wedge->after).holds() ? wedge->after : wedge->before;
  if (wedge->is_half && !is_mirror(setting, support)) return not_a_number;
  const std::vector<CrackFace> faces = crack_faces(setting, *wedge);
  if (faces.empty()) return not_a_number;

  const Values moved = displacement_at_fibre(solved, field, solution);
  const auto motion = [&](Side side, double s, int axis) {
    return field.space.at(side.cell(), on_reference_side(side.k(), s)).value_of(field.space.component(moved, axis));
  };
  double gap = 0;
  for (const CrackFace& face : faces) {
    const auto [side, s] = face.at(faces[0].is_at_tip() ? 0.5 : 1);
    const Triple u{motion(side, s, 0) - motion(wedge->after, 0, 0), motion(side, s, 1) - motion(wedge->after, 0, 1),
                   motion(side, s, 2) - motion(wedge->after, 0, 2)};
    gap = is_shear ? u[2] - gap : gap - dot(in_plane(u), outward_normal(solved.mesh().edge(side), s));
  }
  return (wedge->is_half ? 2 : 1) * (is_shear ? std::abs(gap) : gap);
}

double nonlinear_zone(const Solved& solved, const Ligament& ligament) {
  constexpr double departure = 0.1;
  constexpr int halvings = 20;
  if (solved.body().is_linear()) return 0;
  if (solved.is_nonlinear_sum()) return not_a_number;
  const Body linear = solved.body().linearised();
  const Vec2 fibre = stretched_fibre(solved.setting().problem());
  const auto departs = [&](const Site& site) {
    if (!site.is_inside()) return false;
    const Tensor stress = solved.stress(site).at(fibre);
    const Tensor strain = linear.material(solved.mesh(), site.cell).strain(stress);
    const Tensor excess = solved.material(site.cell).strain(stress) - strain;
    return contract(excess, excess) > square(departure) * contract(strain, strain);
  };
  const std::vector<double>& r = ligament.distances();
  double length = 0;
  bool before = departs(ligament.sites()[0]);
  for (int i = 1; i < count(r); ++i) {
    const bool here = departs(ligament.sites()[i]);
    std::array ends{r[i - 1], r[i]};
    for (int k = 0; k < halvings && here != before; ++k) {
      const double middle = (ends[0] + ends[1]) / 2;
      ends.at(departs(ligament.at(middle)) == here ? 1 : 0) = middle;
    }
    length += (before ? ends[0] - r[i - 1] : 0) + (here ? r[i] - ends[0] : 0);
    before = here;
  }
  const int first = ligament.sites()[0].cell;
  const bool is_unresolved =
      solved.corners().sharp_tip() != nullptr && (first == none || length < solved.mesh().diameter(first));
  return is_unresolved ? not_a_number : length;
}

}  // namespace notchkit
