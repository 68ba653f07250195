#include <notchkit/physics/common/rigid_motions.hpp>

#include <notchkit/base/eigen.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/element/quadrature.hpp>
#include <notchkit/mesh/exact_map.hpp>

namespace notchkit {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

constexpr double held = 1e-7;  // a motion that moves the supports by less, for its size, is free

/// One connected piece, and the combinations of its rigid motions that nothing holds.
struct FreePiece {
  const Kinematics* kinematics = nullptr;
  std::vector<int> nodes = {};
  std::vector<Side> sides = {};
  Vec2 centre = {};
  double size = 0;
  Matrix3d free = Matrix3d::Zero();  // orthonormal columns; those past `free_count` are zero
  int free_count = 0;

  /// By unknown and motion; turns are scaled to move the piece's edge by about 1.
  [[nodiscard]] Matrix3d motions(Vec2 point) const {
    Matrix3d result = Matrix3d::Zero();
    const Vec2 arm = (point - centre) / size;
    for (int k = 0; k < count(kinematics->rigid_motions); ++k) {
      const RigidMotion& motion = kinematics->rigid_motions[k];
      for (int c = 0; c < 3; ++c)
        result(c, k) = motion.constant.at(c) + arm.x * motion.per_x.at(c) + arm.y * motion.per_y.at(c);
    }
    return result;
  }
  [[nodiscard]] Matrix3d free_motions(Vec2 point) const { return motions(point).lazyProduct(free); }
};

Vector3d at_node(const Values& values, int node, int node_count) {
  Vector3d result = Vector3d::Zero();
  for (int c = 0; c < std::min(3, count(values) / node_count); ++c) result[c] = values[c * node_count + node];
  return result;
}

void add_at_node(Values& values, int node, int node_count, const Vector3d& change) {
  for (int c = 0; c < std::min(3, count(values) / node_count); ++c) values[c * node_count + node] += change[c];
}

std::vector<FreePiece> find_pieces(const Setting& setting, const Space& space, const Kinematics& kinematics) {
  std::vector<FreePiece> pieces(setting.loops().back().piece + 1, FreePiece{&kinematics});
  const std::vector<int> piece_of = label_pieces(setting.mesh());
  for (int cell = 0, node = 0; cell < count(piece_of); ++cell) {
    for (const int candidate : space.nodes(cell)) {
      if (candidate == node) pieces[piece_of[cell]].nodes.push_back(node++);  // nodes are numbered as they first appear
    }
  }
  for (const Loop& loop : setting.loops())
    pieces[loop.piece].sides.insert(pieces[loop.piece].sides.end(), loop.sides.begin(), loop.sides.end());
  for (FreePiece& piece : pieces) {
    Box box;
    for (const Side side : piece.sides) box.add(setting.mesh().vertices[setting.mesh().start(side)]);
    piece.centre = {kinematics.is_revolved() ? 0 : (box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
    piece.size = box.extent();
  }
  return pieces;
}

/// Gram–Schmidt: first on what the supports hold, and then on the motions themselves, whose rest is free.
void find_free_motions(FreePiece& piece, const Supports& supports, const std::vector<Vec2>& positions) {
  std::vector<Vector3d> rows;
  for (const auto& [node, restraints] : supports.restraints) {
    if (!std::ranges::binary_search(piece.nodes, node)) continue;
    for (const Restraint& restraint : restraints)
      rows.emplace_back(piece.motions(positions[node]).transpose() * Vector3d(restraint.factors.data()));
  }
  std::vector<Vector3d> motions;
  motions.reserve(3);
  for (int k = 0; k < count(piece.kinematics->rigid_motions); ++k) motions.emplace_back(Vector3d::Unit(k));
  for (std::vector<Vector3d>* pool : {&rows, &motions}) {
    while (!pool->empty()) {
      const Vector3d longest = std::ranges::max(*pool, {}, [](const Vector3d& v) { return v.norm(); });
      if (longest.norm() < held) break;
      const Vector3d way = longest.normalized();
      for (std::vector<Vector3d>* each : {&rows, &motions}) {
        for (Vector3d& vector : *each) vector -= vector.dot(way) * way;
      }
      if (pool == &motions) piece.free.col(piece.free_count++) = way;
    }
  }
}

[[noreturn]] void refuse_imbalance(const FreePiece& piece, const Vector3d& work, double tolerance, bool has_supports) {
  const Vector3d driving = piece.free * piece.free.transpose() * work;
  const Kinematics& kinematics = *piece.kinematics;
  std::vector<std::string> parts;
  for (int k = 0; k < count(kinematics.rigid_motions); ++k) {
    if (std::abs(driving[k]) < tolerance / 2 || std::abs(work[k]) < tolerance / 2) continue;
    const RigidMotion& motion = kinematics.rigid_motions[k];
    const bool turns = motion.per_y != Triple{};
    const double value = -work[k] * (turns || motion.per_x != Triple{} ? piece.size : 1) *
                         (kinematics.is_revolved() ? kinematics.circumference : 1);
    parts.push_back(fmt::format("{} of {:.6g} {}{}", motion.load, value, motion.unit,
                                turns ? " about " + place_of(piece.centre) : ""));
  }
  throw InputError("the loads on the piece round {} do not balance{}: they leave {}; balance them or add a support",
                   place_of(piece.centre), has_supports ? ", and its supports let it move" : "", join(parts, " and "));
}

void balance(const FreePiece& piece, const std::vector<Vec2>& positions, int order, bool has_supports, Values& loads) {
  // Low orders place the loads on curved sides less exactly.
  const double rounding = std::max(1e-6, std::pow(0.1, order + 1));
  const int n = count(positions);
  Vector3d work = Vector3d::Zero();
  Matrix3d gram = Matrix3d::Zero();
  double total = 0;
  for (const int node : piece.nodes) {
    const Vector3d load = at_node(loads, node, n);
    if (load.isZero(0)) continue;
    const Matrix3d free = piece.free_motions(positions[node]);
    work += piece.motions(positions[node]).transpose() * load;
    gram += load.norm() * free.transpose() * free;
    total += load.norm();
  }
  const Vector3d driving = piece.free.transpose() * work;
  if (driving.norm() > rounding * total) refuse_imbalance(piece, work, rounding * total, has_supports);
  if (total == 0) return;
  const Vector3d amounts = (gram + 1e-14 * total * Matrix3d::Identity()).ldlt().solve(driving);
  for (const int node : piece.nodes) {
    const double share = at_node(loads, node, n).norm();
    if (share > 0) add_at_node(loads, node, n, -share * piece.free_motions(positions[node]) * amounts);
  }
}

/// Elimination with pivoting: each pin is where what is left of a motion is largest, and in a shaft far from the axis.
void add_pins(const FreePiece& piece, const Space& space, const Supports& supports, const std::vector<Vec2>& positions,
              std::vector<int>& pins) {
  std::vector<std::pair<int, Eigen::RowVector3d>> candidates;
  for (const Side side : piece.sides) {
    const int node = space.side_node(side.preceding(), 0);  // the apex, so that a piece held all round has one too
    for (const int candidate : {space.side_node(side, 0), node}) {
      const auto holds_it = [&](const Grip& grip) { return grip.weights.contains(candidate); };
      if (supports.restraints.contains(candidate) || std::ranges::any_of(supports.grips, holds_it)) continue;
      const Matrix3d free = piece.kinematics->weight(positions[candidate]) * piece.free_motions(positions[candidate]);
      for (int c = 0; c < count(piece.kinematics->unknowns); ++c)
        candidates.emplace_back(c * space.node_count() + candidate, free.row(c));
    }
  }
  for (int k = 0; k < piece.free_count; ++k) {
    if (candidates.empty())
      throw InputError("the piece round {} needs a finer mesh to be held", place_of(piece.centre));
    const auto [entry, row] = std::ranges::max(candidates, {}, [](const auto& c) { return c.second.norm(); });
    pins.push_back(entry);
    for (auto& candidate : candidates) candidate.second -= candidate.second.dot(row) / row.squaredNorm() * row;
  }
}

void remove_free_motions(const FreePiece& piece, const Space& space, const std::vector<Vec2>& positions,
                         Values& values) {
  const std::vector<LinePoint> rule = gauss_rule(space.order() + 1);
  Matrix3d gram = Matrix3d::Zero();
  Vector3d overlap = Vector3d::Zero();
  for (const Side side : piece.sides) {
    const Edge edge = space.mesh().edge(side);
    for (const auto& [s, weight] : rule) {
      const PointBasis basis = space.at(side.cell(), on_reference_side(side.k(), s));
      Vector3d here = Vector3d::Zero();
      for (int c = 0; c < space.unknowns_in(values); ++c) here[c] = basis.value_of(space.component(values, c));
      const Matrix3d free = piece.free_motions(basis.position);
      gram += weight * norm(edge.velocity(s)) * free.transpose() * free;
      overlap += weight * norm(edge.velocity(s)) * free.transpose() * here;
    }
  }
  const Vector3d amounts = piece.free * gram.ldlt().solve(overlap);
  for (const int node : piece.nodes)
    add_at_node(values, node, space.node_count(), -piece.motions(positions[node]) * amounts);
}

}  // namespace

Discretisation without_rigid_motions(const Setting& setting, const Space& space, const Kinematics& kinematics,
                                     const Supports& supports, Values loads) {
  std::vector<Vec2> positions = space.node_positions();
  std::vector<FreePiece> pieces = find_pieces(setting, space, kinematics);
  for (const Grip& grip : supports.grips)
    loads[std::size_t{1} * grip.unknown * space.node_count() + grip.leader()] -= grip.load;
  std::vector<int> pins;
  for (FreePiece& piece : pieces) {
    find_free_motions(piece, supports, positions);
    if (piece.free_count == 0) continue;
    balance(piece, positions, space.order(), piece.free_count < count(kinematics.rigid_motions), loads);
    add_pins(piece, space, supports, positions, pins);
  }
  std::erase_if(pieces, [](const FreePiece& piece) { return piece.free_count == 0; });
  Discretisation result{constraints_of(supports, pins, loads, space.node_count())};
  if (pieces.empty()) return result;
  const auto kept = std::make_shared<const std::pair<std::vector<FreePiece>, std::vector<Vec2>>>(std::move(pieces),
                                                                                                 std::move(positions));
  result.normalise = [&space, kept](Values& values) {
    for (const FreePiece& piece : kept->first) remove_free_motions(piece, space, kept->second, values);
  };
  result.free_motions = [nodes = space.node_count(), kept](int entry) {
    const Vector3d row = kept->first[0].free_motions(kept->second[entry % nodes]).row(entry / nodes);
    return std::array{row[0], row[1], row[2]};
  };
  return result;
}

}  // namespace notchkit
