#include <notchkit/problem/joints.hpp>

namespace notchkit {
namespace {

constexpr double exact_kink = 1e-9;  // collinear sides agree to this
constexpr double like_ratio = 20;
constexpr double least_load_jump = 1e-7;  // of the largest traction

Arm arm(const Mesh& mesh, const Conditions& conditions, Side side, double s, int way) {
  return {side, outward_normal(mesh.edge(side), s), conditions.traction_beside(side, s, way), &conditions.rule(side)};
}

const CurveShape& shape_of(const Mesh& mesh, Side side) {
  static const CurveShape line;
  return mesh.curve(side) == none ? line : mesh.curves[mesh.curve(side)].shape;
}

/// Whether the traction or its slope differs between the two sides.
bool formula_breaks(const Mesh& mesh, const Conditions& conditions, const Joint& joint) {
  constexpr double step = 1e-4;        // of the shorter side
  constexpr double least_bend = 1e-2;  // of the slopes
  if (!joint.after.rule->varies()) return false;
  if (distance(joint.before.traction, joint.after.traction) > least_load_jump * conditions.scale()) return true;
  const double before = norm(mesh.edge(joint.before.side).velocity(1));
  const double after = norm(mesh.edge(joint.after.side).velocity(0));
  const double reach = step * std::min(before, after);
  const Triple behind = conditions.traction(joint.before.side, 1 - reach / before);
  const Triple ahead = conditions.traction(joint.after.side, reach / after);
  const Triple middle{(behind[0] + ahead[0]) / 2, (behind[1] + ahead[1]) / 2, (behind[2] + ahead[2]) / 2};
  return distance(middle, joint.after.traction) >
         least_bend * distance(behind, ahead) + least_load_jump * conditions.scale();
}

std::vector<Joint> joints_of(const Mesh& mesh, const Loop& loop, const Conditions& conditions) {
  std::vector<Joint> joints;
  for (int i = 0; i < count(loop.sides); ++i) {
    const Side before = loop.before(i);
    const Side side = loop.sides[i];
    const Vec2 point = mesh.vertices[mesh.start(side)];
    Joint joint{mesh.start(side), point, arm(mesh, conditions, before, 1, -1), arm(mesh, conditions, side, 0, 1),
                interior_angle(mesh, before, side)};
    // The direction of a tiny side shows the rounding of its ends.
    const double noise = 8e-15 * norm(point) / std::min(mesh.diameter(before.cell()), mesh.diameter(side.cell()));
    const bool same_shape = shape_of(mesh, before) == shape_of(mesh, side);
    const bool on_one_curve = mesh.edge(side).is_curved() && mesh.curve(before) == mesh.curve(side);
    if (std::abs(joint.angle - pi) < (on_one_curve ? drawing_kink : exact_kink + noise)) joint.angle = pi;
    joint.is_smooth = same_shape && joint.angle == pi && joint.before.rule == joint.after.rule &&
                      !formula_breaks(mesh, conditions, joint);
    if (!joint.is_smooth || (mesh.edge(side).is_curved() && !on_one_curve)) joints.push_back(joint);
    for (const Break& at : conditions.profile(side).breaks) {
      joints.push_back({none, mesh.edge(side).at(at.s), arm(mesh, conditions, side, at.s, -1),
                        arm(mesh, conditions, side, at.s, 1)});
    }
  }
  return joints;
}

/// Decides, for the joints of one loop, which kinks stand for none and which corners for right angles.
class Angles {
 public:
  Angles(const Mesh& mesh, std::vector<Joint>& joints) : mesh_(&mesh), joints_(&joints) {
    for (const Joint& joint : joints) kinks_.push_back(joint.angle - pi);
  }

  void settle(int i) const {
    Joint& joint = (*joints_)[i];
    const double precision = has<Line>(i) == 2 ? rounding_kink : drawing_kink;
    if (is_facet(i) || std::abs(kinks_[i]) < precision) {
      joint.kink = std::abs(kinks_[i]);
      joint.is_in_polygon = is_facet(i) && has<Line>(i) == 2;
      // The convex corners of a polygon have a finite stress, which their angles fix.
      if (!joint.is_in_polygon || kinks_[i] > 0) joint.angle = pi;
      return;
    }
    // A meshed curve meets a plane of symmetry with half the kink that it has elsewhere.
    const double off_square = std::abs(joint.angle - pi / 2);
    const bool at_support = joint.before.rule->holds() || joint.after.rule->holds();
    double slack = at_support ? precision : exact_kink;
    for (const int j : neighbours(i)) {
      if (at_support && is_facet(j)) slack = std::max(slack, std::abs(kinks_[j]));
    }
    if (off_square >= slack) return;
    joint.angle = pi / 2;
    joint.kink = 2 * off_square;
  }

 private:
  /// How many of the joint's two sides have this shape.
  template <class Shape>
  [[nodiscard]] int has(int i) const {
    const Joint& joint = (*joints_)[i];
    return std::ranges::count_if(std::array{joint.before.side, joint.after.side},
                                 [&](Side side) { return std::holds_alternative<Shape>(shape_of(*mesh_, side)); });
  }

  /// The next joints on either side at which the shape changes.
  [[nodiscard]] std::array<int, 2> neighbours(int i) const {
    const auto next_one = [&](int step) {
      int j = (i + step) % count(kinks_);
      while (j != i && kinks_[j] == 0 && has<Line>(j) == 2) j = (j + step) % count(kinks_);
      return j;
    };
    return {next_one(count(kinks_) - 1), next_one(1)};
  }

  [[nodiscard]] bool is_facet(int i) const {
    // The edge of a loaded or held face is a corner, however shallow its chamfer.
    const Joint& joint = (*joints_)[i];
    const bool is_edge_of_face = kinks_[i] < 0 && has<Line>(i) == 2 && joint.before.rule != joint.after.rule;
    return has<Ellipse>(i) == 0 && !is_edge_of_face &&
           std::ranges::any_of(neighbours(i), [&](int j) { return j != i && is_like_neighbour(kinks_[i], kinks_[j]); });
  }

  const Mesh* mesh_;
  std::vector<Joint>* joints_;
  std::vector<double> kinks_;
};

}  // namespace

bool is_like_neighbour(double kink, double neighbour) {
  const auto is_slight = [](double angle) { return std::abs(angle) > rounding_kink && std::abs(angle) < corner_kink; };
  return is_slight(kink) && is_slight(neighbour) && kink / neighbour > 1 / like_ratio && kink / neighbour < like_ratio;
}

std::vector<Joint> find_joints(const Mesh& mesh, const std::vector<Loop>& loops, const Conditions& conditions) {
  const double extent = mesh.bounds().extent();
  std::vector<Joint> all;
  for (const Loop& loop : loops) {
    std::vector<Joint> joints = joints_of(mesh, loop, conditions);
    const Angles angles(mesh, joints);
    for (int i = 0, n = count(joints); i < n; ++i) {
      angles.settle(i);
      joints[i].spacing = extent;
      for (const int j : {(i + n - 1) % n, (i + 1) % n}) {
        if (joints[j].point != joints[i].point)
          joints[i].spacing = std::min(joints[i].spacing, norm(joints[j].point - joints[i].point));
      }
    }
    all.insert(all.end(), joints.begin(), joints.end());
  }
  return all;
}

}  // namespace notchkit
