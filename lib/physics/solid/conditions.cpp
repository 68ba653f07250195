#include <notchkit/physics/solid/conditions.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/physics/solid/end_loads.hpp>
#include <notchkit/physics/solid/totals.hpp>

#include <set>

namespace notchkit::solid {
namespace {

std::vector<Support> plane_supports(Point normal, bool is_symmetric) {
  if (is_symmetric) return {{normal}};
  const Point first =
      unit(cross(normal, std::ranges::min(unit_vectors, {}, [&](Point way) { return std::abs(dot(way, normal)); })));
  return {{first}, {cross(normal, first)}};
}

/// The axes of a traction or displacement. Without one it must be zero.
std::vector<Point> ways_of(const Condition& condition, const SpatialFormula& formula) {
  if (condition.axis != Axis::whole) return {unit_vectors.at(static_cast<int>(condition.axis))};
  if (formula.is_zero()) return {unit_vectors.begin(), unit_vectors.end()};
  throw InputError("'{}': in a solid a {} has a direction; give [x, y, z], or some of them as in {{z: …}}",
                   condition.boundary, condition.kind_name());
}

void add_to_face(const Condition& condition, double load, const Extent& extent, FaceRule& rule) {
  using Kind = Condition::Kind;
  if (condition.kind == Kind::symmetry || condition.kind == Kind::antisymmetry) {
    if (!extent.is_flat) throw InputError("'{}' is not flat, so it is no plane of symmetry", condition.boundary);
    std::ranges::copy(plane_supports(extent.normal, condition.kind == Kind::symmetry),
                      std::back_inserter(rule.supports));
    return;
  }
  const SpatialFormula formula(condition.formula, load, condition.dimension());
  if (condition.kind == Kind::pressure) {
    rule.loads.emplace_back([=](Point position, Point normal) { return -formula.at(position, normal) * normal; });
    return;
  }
  for (const Point way : ways_of(condition, formula)) {
    if (condition.kind == Kind::displacement) {
      rule.supports.push_back({way, formula});
    } else if (!formula.is_zero()) {
      rule.loads.emplace_back([=](Point position, Point normal) { return formula.at(position, normal) * way; });
    }
  }
}

void add_to_edge(const Condition& condition, double load, Conditions& conditions) {
  const int edges = std::ranges::max(conditions.seams, {}, &Seam::edge).edge + 1;
  int edge = 0;
  while (edge < edges && condition.boundary != fmt::format("{}{}", edge_prefix, edge + 1)) ++edge;
  if (edge == edges) throw InputError("there is no {}; give a number of meshgen ‹list›", excerpt(condition.boundary));
  if (condition.kind != Condition::Kind::displacement)
    throw InputError("{} takes a displacement only; put a load on a face", condition.boundary);
  const SpatialFormula formula(condition.formula, load, Dimension::length);
  for (const Point way : ways_of(condition, formula)) conditions.edges[edge].push_back({way, formula});
}

std::vector<int> faces_of(const Mesh& mesh, const Problem& problem, const std::string& name) {
  if (name != other_boundaries) return require_entities(mesh.faces, name, "face");
  std::vector<int> rest(mesh.faces.size());
  for (int face = 0; face < count(rest); ++face) rest[face] = face;
  for (const Condition& other : problem.conditions) {
    if (other.boundary == name || other.boundary.starts_with(edge_prefix)) continue;
    for (const int face : require_entities(mesh.faces, other.boundary, "face")) std::erase(rest, face);
  }
  return rest;
}

void add_condition(const Space& space, const Condition& condition, Conditions& conditions) {
  const Problem& problem = conditions.problem;
  if (condition.kind == Condition::Kind::drive) return;  // a sum's terms know that load
  if (condition.boundary.starts_with(edge_prefix)) {
    add_to_edge(condition, problem.load, conditions);
    return;
  }
  std::vector<int> named = faces_of(space.mesh(), problem, condition.boundary);
  std::erase_if(named, [&](int face) { return conditions.extents[face].measure == 0; });
  if (!condition.is_total()) {
    for (const int face : named) add_to_face(condition, problem.load, conditions.extents[face], conditions.faces[face]);
  } else if (named.empty()) {
    throw InputError("no face is left for the {} on '{}'", condition.kind_name(), condition.boundary);
  } else if (condition.kind == Condition::Kind::bearing) {
    conditions.bearings.emplace_back(space, named);
  } else {
    const Load load = spread_total(condition, problem, {space, named});
    for (const int face : named) conditions.faces[face].loads.push_back(load);
  }
}

/// By region; zeros unless a load needs it.
std::vector<double> parameter_for(const char* load, const char* name, double factor, const Body& body,
                                  const Solution& solution) {
  if (factor != 0) body.require_parameter(name, load, solution.model.name);
  std::vector<double> values;
  for (const Material& material : body.materials())
    values.push_back(factor == 0 ? 0 : factor * material.spec().parameters.at(name));
  return values;
}

}  // namespace

Section::Section(const Space& space, std::vector<int> its_faces) : faces(std::move(its_faces)) {
  integrate_surface(
      space, [&](int face) { return std::ranges::count(faces, face) > 0; },
      [&](const SurfacePoint& point) { points.emplace_back(point).basis = nullptr; });
  for (const Mirror& mirror : space.mesh().mirrors) {
    if (space.mesh().faces[faces[0]].images.at(mirror.axis) != none) continue;
    for (int i = count(points) - 1; i >= 0; --i) {
      const SurfacePoint own = points[i];
      points.push_back(
          {own.facet, nullptr, mirror.image(own.position), Mirror{mirror.axis}.image(own.normal), own.area});
    }
  }
  for (const SurfacePoint& point : points) {
    area += point.area;
    centroid += point.area * point.position;
  }
  centroid = centroid / area;
  for (const SurfacePoint& point : points)
    spread.add(point.area * (point.position - centroid), point.position - centroid);
}

Point FaceRule::traction(Point position, Point normal) const {
  Point sum;
  for (const Load& load : loads) sum += load(position, normal);
  return sum;
}

Conditions::Conditions(const Field& field, const Solution& solution)
    : problem(problem_of(field.problem, solution.mix)),
      extents(face_extents(field.space)),
      faces(extents.size()),
      seams(seams_of(field.mesh())),
      spins(parameter_for("a spin", "density", problem.spin_squared, field.body(solution), solution)),
      expansions(parameter_for("a temperature", "expansion", problem.temperature.empty() ? 0 : 1, field.body(solution),
                               solution)) {
  const Mesh& mesh = field.mesh();
  for (const Condition& condition : problem.conditions) add_condition(field.space, condition, *this);
  for (int face = 0; face < count(faces); ++face) {
    for (const Mirror& mirror : mesh.mirrors) {
      if (mesh.faces[face].is_mirror() && std::abs(extents[face].normal.*axes.at(mirror.axis)) > 0.9)
        faces[face].supports = plane_supports(unit_vectors.at(mirror.axis), mirror.parity > 0);
    }
  }
  for (int face = 0; face < count(faces); ++face) {
    if (!faces[face].loads.empty() && faces[face].supports.size() >= 3)
      warn(fmt::format("the load on the face {} does nothing, as that face is held", mesh.faces[face].label()));
  }
  add_end_loads(field, *this);
  for (const std::string& formula : problem.body_force) body_force.emplace_back(formula, problem.load, Dimension::none);
  if (!problem.temperature.empty()) temperature.emplace(problem.temperature, problem.load, Dimension::temperature);
  add_bearing_loads(field.space, *this);
}

double Conditions::free_strain(int region, Point position) const {
  const double rise = temperature ? temperature->at(position, not_a_number * Point{}) : 0;
  if (!std::isfinite(rise)) throw InputError("the temperature is {} at {}", rise, place_of(position));
  return expansions[region] * rise;
}

Vectors3 nodal_loads(const Space& space, const Conditions& conditions) {
  Vectors3 loads(space.node_count());
  const auto add = [&](int cell, const Basis& basis, Point position, Point force) {
    if (!std::isfinite(norm(force))) throw InputError("a load is not finite at {}", place_of(position));
    for (int i = 0; i < space.cell_size(); ++i) loads[space.nodes(cell)[i]] += basis.values[i] * force;
  };
  integrate_surface(
      space, [&](int face) { return !conditions.faces[face].loads.empty(); },
      [&](const SurfacePoint& p) {
        const FaceRule& rule = conditions.faces[space.mesh().face(p.facet)];
        add(p.facet.cell, *p.basis, p.position, p.area * rule.traction(p.position, p.normal));
      });
  if (!conditions.problem.has_body_force()) return loads;
  integrate_volume(space, [&](int cell, const Basis& basis, Point position, double volume) {
    Point force = conditions.spins[space.mesh().cells[cell].region] * Point{position.x, 0, position.z};
    for (int axis = 0; axis < count(conditions.body_force); ++axis)
      force.*axes.at(axis) += conditions.body_force[axis].at(position, not_a_number * Point{});
    add(cell, basis, position, volume * force);
  });
  return loads;
}

void refuse_plane_loads(const Problem& problem) {
  if (problem.thickness) throw InputError("a solid takes no `thickness`; give it to meshgen ‹extrude›");
  if (problem.any([](const Problem& p) { return p.find(Resultant::twist).has_value(); }))
    throw InputError("a solid takes no `twist`; give ‹torque›");
}

// If the laws are odd in the stress, a load that a mirror reverses has the reversed solution.
Field fit_mirrors(Field field) {
  if (field.problem.any(
          [](const Problem& p) { return !p.conditions.empty() || !p.body_force.empty() || !p.temperature.empty(); }))
    return field.whole();
  std::vector<std::pair<Resultant, double>> loads;
  for (const Solution& solution : field.solutions) {
    const Problem own = problem_of(field.problem, solution.mix);
    if (own.is_standard()) loads.emplace_back(Resultant::force, own.load);
    loads.emplace_back(Resultant::force, own.spin_squared);  // which no mirror through its axis reverses
    loads.insert(loads.end(), own.resultants.begin(), own.resultants.end());
  }
  const bool is_odd = std::ranges::all_of(field.solutions, [&](const Solution& s) { return field.body(s).is_odd(); });
  const bool spins = field.problem.any([](const Problem& p) { return p.spin_squared != 0; });
  std::vector<Mirror> kept;
  for (int m = 0; m < count(field.mesh().mirrors);) {
    Mirror mirror = field.mesh().mirrors[m];
    std::set<double> parities;
    for (const auto& [resultant, value] : loads) {
      const bool is_reversed = resultant == Resultant::torque || (resultant == Resultant::moment && mirror.axis == 0);
      if (value != 0) parities.insert(is_reversed ? -1 : 1);
    }
    const bool is_beside_axis = spins && mirror.axis != 1 && mirror.position != 0;
    if (is_beside_axis || parities.size() > 1 || (parities.contains(-1) && !is_odd)) {
      field = field.unfolded(m);
      continue;
    }
    mirror.parity = parities.empty() ? 1 : *parities.begin();
    kept.push_back(mirror);
    ++m;
  }
  if (std::ranges::equal(kept, field.mesh().mirrors, {}, &Mirror::parity, &Mirror::parity)) return field;
  Mesh mesh = field.mesh();
  mesh.mirrors = kept;
  field.space = Space(std::move(mesh), field.space.order());
  for (Solution& solution : field.solutions) solution.values.clear();
  return field;
}

}  // namespace notchkit::solid
