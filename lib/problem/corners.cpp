#include <notchkit/problem/corners.hpp>

#include <notchkit/mesh/exact_map.hpp>
#include <notchkit/problem/solved.hpp>

#include <set>
#include <utility>

namespace notchkit {
namespace {

using Kind = Corner::Kind;

// Every singular point outgrows every notch in the end. It counts as the peak if it does so at this share of its
// distance to the next notch. A support's end or a load's step is an idealisation, and gets more room.
constexpr double shape_share = 1e-3;
constexpr double idealisation_share = 2e-2;
constexpr double least_jump = 1e-4;  // of the largest traction

/// The limits of one part of a solution; where it has none, its stress is continuous.
std::vector<Stress> limits_of_part(const Solved& solved, int part, const Corner::Limits& limits, Side side) {
  const Setting& setting = *solved.setting().parts()[part];
  if (!limits) {
    const Jet jet = solved.jet(side.cell(), solved.space().at(side.cell(), on_reference_side(side.k(), 0)), part);
    std::vector<Stress> stress(1);
    setting.analysis().add_stresses(solved.material(side.cell()), {&jet, 1}, stress);
    return stress;
  }
  if (part == 0 && &setting == &solved.setting()) return limits(solved);
  const Values values = solved.values_of(part);
  return limits(Solved(setting, solved.space(), solved.body(), values));
}

/// A term whose limit is the same in all directions gives one or two values.
void add_limits(std::vector<Stress>& sum, std::vector<Stress> own) {
  if (own.size() > sum.size()) std::swap(own, sum);
  for (int i = 0; i < count(sum) && !own.empty(); ++i) sum[i] += own[own.size() == sum.size() ? i : 0];
}

/// The worst of what the setting's parts do at a joint. Their limits add up.
std::optional<Corner> classify_parts(const Setting& setting, const Material& material, const Joint& joint) {
  std::optional<Corner> worst;
  std::vector<Corner::Limits> limits;
  for (const Setting* part : setting.parts()) {
    const auto own =
        part == &setting ? part->joints().end() : std::ranges::find(part->joints(), joint.vertex, &Joint::vertex);
    const std::optional<Corner> corner =
        part->analysis().classify(*part, material, own == part->joints().end() ? joint : *own);
    limits.push_back(corner ? corner->limits : Corner::Limits());
    if (corner && (!worst || corner->kind > worst->kind)) worst = corner;
  }
  if (setting.parts() == std::vector{&setting} || !worst || worst->kind != Kind::limited) return worst;
  return Corner{Kind::limited, 1, false, [limits, side = joint.after.side](const Solved& solved) {
                  std::vector<Stress> sum(1);
                  for (int part = 0; part < count(limits); ++part)
                    add_limits(sum, limits_of_part(solved, part, limits[part], side));
                  return sum;
                }};
}

std::optional<Corner> classify(const Setting& setting, const Body& body, const Joint& joint) {
  if (joint.is_smooth) return std::nullopt;
  const Material& material = body.material(setting.mesh(), joint.after.side.cell());
  std::optional<Corner> corner = classify_parts(setting, material, joint);
  if (joint.kink > rounding_kink && (!corner || corner->kind == Kind::rough)) corner = Corner{Kind::facet};
  if (!corner) return std::nullopt;
  corner->point = Point::of(joint.point);
  corner->vertex = joint.vertex;
  corner->cell = joint.after.side.cell();
  corner->joint = &joint;
  return corner;
}

/// The sides that leave each vertex of an interface.
struct Junction {
  std::vector<Side> interfaces;
  std::vector<Side> boundaries;  // with those that arrive
};

std::map<int, Junction> find_junctions(const Mesh& mesh, const Body& body) {
  std::map<int, Junction> junctions;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (body.is_interface(mesh, side)) junctions[mesh.start(side)].interfaces.push_back(side);
  }
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.across(side).exists()) continue;
    for (const int vertex : {mesh.start(side), mesh.end(side)}) {
      if (junctions.contains(vertex)) junctions[vertex].boundaries.push_back(side);
    }
  }
  return junctions;
}

Vec2 way_from(const Mesh& mesh, Side side, int vertex) {
  return mesh.start(side) == vertex ? unit(mesh.edge(side).velocity(0)) : -1 * unit(mesh.edge(side).velocity(1));
}

/// How far a junction is from a smooth interface, or from one that the boundary cuts squarely and harmlessly.
double junction_kink(const Setting& setting, int vertex, const Junction& junction) {
  const Mesh& mesh = setting.mesh();
  const Vec2 way = way_from(mesh, junction.interfaces[0], vertex);
  if (junction.boundaries.empty()) {
    if (junction.interfaces.size() != 2) return pi;
    return pi - std::abs(angle_between(way, way_from(mesh, junction.interfaces[1], vertex)));
  }
  double kink = junction.interfaces.size() == 1 ? 0 : pi;
  for (const Side side : junction.boundaries) {
    const bool is_harmless = setting.analysis().is_regular_at_interface(setting, side);
    kink = std::max(kink, is_harmless ? std::abs(dot(way, way_from(mesh, side, vertex))) : pi);
  }
  return kink;
}

void add_interface_corners(const Setting& setting, const Body& body, std::vector<Corner>& corners) {
  const Mesh& mesh = setting.mesh();
  const std::map<int, Junction> junctions = find_junctions(mesh, body);
  for (const auto& [vertex, junction] : junctions) {
    const double kink = junction_kink(setting, vertex, junction);
    const Side side = junction.interfaces[0];
    const Side other = junction.interfaces.back();
    const bool one_shape = mesh.curve(side) == none || mesh.curve(other) == none ||
                           mesh.curves[mesh.curve(side)].shape == mesh.curves[mesh.curve(other)].shape;
    if (kink <= rounding_kink && one_shape) continue;
    Corner corner{kink < corner_kink ? Kind::facet : Kind::singular, 1, true};
    if (kink <= rounding_kink) corner.kind = Kind::rough;
    corner.point = Point::of(mesh.vertices[vertex]);
    corner.vertex = vertex;
    corner.cell = side.cell();
    corners.push_back(corner);
  }
}

/// The distance to the nearest other notch, but no more than the body is thick. Refinement leaves it as it is.
double room_round(const Setting& setting, const std::vector<Corner>& corners, Vec2 point, double thickness) {
  double room = thickness;
  const auto offer = [&](Vec2 other) { room = other == point ? room : std::min(room, norm(other - point)); };
  for (const Joint& joint : setting.joints()) {
    if (joint.kink > rounding_kink || setting.mesh().edge(joint.before.side).is_curved() ||
        setting.mesh().edge(joint.after.side).is_curved())
      offer(joint.point);
  }
  for (const Corner& corner : corners) {
    if (corner.is_of_shape) offer(corner.point);
  }
  return room;
}

/// Twice the area over the perimeter.
double thickness_of(const Setting& setting) {
  double perimeter = 0;
  for (const Loop& loop : setting.loops()) {
    for (const Side side : loop.sides) perimeter += norm(setting.mesh().edge(side).velocity(0.5));
  }
  return 2 * exact_area(setting.mesh()) / perimeter;
}

}  // namespace

Corners corners_of_sum(const Solved& sum) {
  std::map<Vec2, std::pair<Corner, std::vector<Corner::Limits>>> by_point;  // with each term's limits
  for (int term = 0; term < count(sum.terms()); ++term) {
    for (const Corner& corner : sum.terms()[term].second.corners().all()) {
      auto& [worst, limits] = by_point.try_emplace(corner.point, corner, sum.terms().size()).first->second;
      if (corner.kind > worst.kind) worst = corner;
      limits[term] = corner.limits;
    }
  }
  std::vector<Corner> corners;
  for (const auto& [point, found] : by_point) {
    Corner& corner = corners.emplace_back(found.first);
    if (!corner.limits) continue;
    corner.bound = infinity;
    corner.limits = [limits = found.second, side = corner.joint->after.side](const Solved& solved) {
      std::vector<Stress> total(1);
      for (int term = 0; term < count(limits); ++term) {
        const Solved& own = solved.terms()[term].second;
        std::vector<Stress> stresses =
            limits[term] ? limits[term](own) : std::vector{own.stress(side.cell(), on_reference_side(side.k(), 0))};
        for (Stress& stress : stresses) stress = solved.share(term, side.cell(), stress);
        add_limits(total, stresses);
      }
      return total;
    };
  }
  return {sum.mesh(), std::move(corners), sum.setting().tip()};
}

bool traction_jumps(const Setting& setting, const Joint& joint) {
  const double turn = std::abs(angle_between(joint.before.normal, joint.after.normal));
  return distance(joint.before.traction, joint.after.traction) > (least_jump + 2 * turn) * setting.conditions().scale();
}

Corners::Corners(const Setting& setting, const Body& body) {
  for (const Joint& joint : setting.joints()) {
    if (std::optional<Corner> corner = classify(setting, body, joint)) corners_.push_back(std::move(*corner));
  }
  if (!body.is_homogeneous()) add_interface_corners(setting, body, corners_);
  std::set<int> singular_vertices;
  for (const Corner& corner : corners_) {
    if (corner.kind == Kind::singular && corner.vertex != none) singular_vertices.insert(corner.vertex);
  }
  std::erase_if(corners_,
                [&](const Corner& c) { return c.kind != Kind::singular && singular_vertices.contains(c.vertex); });
  const double thickness = first_singular() == nullptr ? 0 : thickness_of(setting);
  for (Corner& corner : corners_) {
    if (corner.kind == Kind::limited) corner.radius = limit_share * corner.joint->spacing;
    if (corner.kind != Kind::singular) continue;
    corner.radius = (corner.is_of_shape ? shape_share : idealisation_share) *
                    room_round(setting, corners_, corner.point, thickness);
  }
  mark_cells(setting.mesh(), setting.tip());
}

Corners::Corners(const Mesh& mesh, std::vector<Corner> corners, std::optional<Vec2> tip)
    : corners_(std::move(corners)) {
  mark_cells(mesh, tip);
}

/// Floods outwards from each corner, so that it does not reach across a gap.
void Corners::mark_cells(const Mesh& mesh, std::optional<Vec2> tip) {
  near_.assign(mesh.cell_count(), none);
  hidden_.assign(mesh.cell_count(), false);
  std::vector<int> visited_for(mesh.cell_count(), none);
  for (int i = 0; i < count(corners_); ++i) {
    const Corner& corner = corners_[i];
    if (corner.kind == Kind::singular && corner.point == tip && sharp_tip_ == none) sharp_tip_ = i;
    const double reach = corner.kind == Kind::singular ? 2 * corner.radius : corner.radius;
    for (std::vector pending{corner.cell}; !pending.empty();) {
      const int cell = pending.back();
      pending.pop_back();
      if (std::exchange(visited_for[cell], i) == i) continue;
      const auto [nearest, farthest] =
          std::minmax({norm(mesh.corner(cell, 0) - corner.point), norm(mesh.corner(cell, 1) - corner.point),
                       norm(mesh.corner(cell, 2) - corner.point)});
      if (cell != corner.cell && nearest > reach) continue;
      if (near_[cell] == none || corners_[near_[cell]].kind < corner.kind) near_[cell] = i;
      if (farthest <= corner.radius) hidden_[cell] = true;
      for (int k = 0; k < 3; ++k) {
        if (const Side other = mesh.across(Side::of(cell, k)); other.exists()) pending.push_back(other.cell());
      }
    }
  }
}

const Corner* Corners::first_singular() const {
  const auto found = std::ranges::find(corners_, Kind::singular, &Corner::kind);
  return found == corners_.end() ? nullptr : &*found;
}

}  // namespace notchkit
