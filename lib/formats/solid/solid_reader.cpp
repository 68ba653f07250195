#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/header.hpp>
#include <notchkit/formats/msh/side_sections.hpp>
#include <notchkit/formats/solid/solid_file.hpp>
#include <notchkit/formats/solid/solid_section.hpp>
#include <notchkit/tetrahedra/surface.hpp>
#include <notchkit/tetrahedra/untangle.hpp>

#include <set>

namespace notchkit::solid {
namespace {

Point point_of(const MshFile& file, int node) { return {file.points[node].x, file.points[node].y, file.heights[node]}; }

/// Visits each element of a dimension, with its block and nodes.
template <class Visit>
void for_each_element(const MshFile& file, int dimension, const Visit& visit) {
  for (const ElementBlock& block : file.blocks) {
    const std::size_t size = block.element_size();
    for (int e = 0; e < block.size() && block.dimension == dimension; ++e)
      visit(block, std::span(block.nodes).subspan(e * size, size));
  }
}

int order_of(const MshFile& file) {
  std::set<int> orders;
  for (const ElementBlock& block : file.blocks) {
    if (block.dimension == 3) orders.insert(block.order);
  }
  if (orders.size() != 1) throw InputError("a solid needs tetrahedra of one order");
  return *orders.begin();
}

/// Gives each outer triangle its face. Those that the file lacks get `rest`.
void set_faces(Mesh& mesh, const BySimplex<int>& face_of, const std::function<int()>& rest) {
  const std::vector<std::array<int, 4>> neighbours = neighbours_of(mesh);
  if (const int pieces = std::ranges::max(pieces_of(neighbours)) + 1; pieces > 1)
    throw InputError(
        "the mesh has {} pieces that share no triangle; join them in Gmsh with BooleanFragments, or mesh one", pieces);
  for (int i = 0; i < 4 * count(mesh.cells); ++i) {
    if (neighbours[i / 4].at(i % 4) != none) continue;
    const auto found = face_of.find(sorted(mesh.corners({i / 4, i % 4})));
    mesh.cells[i / 4].faces.at(i % 4) = found != face_of.end() ? found->second : rest();
  }
}

/// A mesh from another program.
class Importer {
 public:
  Importer(const MshFile& file, double unit) : file_(&file), unit_(unit), vertex_of_(file.points.size(), none) {}

  Mesh run() && {
    mesh_.shape_order = order_of(*file_);
    const std::map<int, int> regions = add_entities(3, mesh_.regions);
    const std::map<int, int> faces = add_entities(2, mesh_.faces);
    for_each_element(*file_, 3,
                     [&](const ElementBlock& block, auto nodes) { add_cell(regions.at(block.entity), nodes); });
    mesh_ = with_near_cells_together(std::move(mesh_));
    BySimplex<int> face_of;
    for_each_element(*file_, 2, [&](const ElementBlock& block, auto nodes) {
      face_of[sorted({vertex_of_[nodes[0]], vertex_of_[nodes[1]], vertex_of_[nodes[2]], none})] =
          faces.at(block.entity);
    });
    const int listed = count(mesh_.faces);
    set_faces(mesh_, face_of, [&] {
      if (count(mesh_.faces) == listed) mesh_.faces.push_back({next_number(mesh_.faces), "mesh"});
      return listed;
    });
    drop_inner_faces();
    for (const auto& [group, name] : file_->names) {
      if (group.first < 2)
        warn(fmt::format("the group '{}' of points or lines is left out; an edge has its number in meshgen ‹list›",
                         name));
    }
    name_outer_faces(mesh_);
    if (mesh_.shape_order > 1) repair();
    return std::move(mesh_);
  }

 private:
  static int next_number(const std::vector<Entity>& entities) {
    return entities.empty() ? 1 : std::ranges::max(entities, {}, &Entity::number).number + 1;
  }

  /// An entity has the number of its first physical group, and the names of all. Returns their places by tag.
  std::map<int, int> add_entities(int dimension, std::vector<Entity>& entities) const {
    std::map<int, std::set<int>> groups;
    for (const ElementBlock& block : file_->blocks) {
      if (block.dimension == dimension) groups[block.entity].insert(block.groups.begin(), block.groups.end());
    }
    std::map<int, int> places;
    for (const auto& [tag, numbers] : groups) {
      places[tag] = count(entities);
      Entity& entity = entities.emplace_back(Entity{numbers.empty() ? 0 : *numbers.begin(), "mesh"});
      for (const int number : numbers) {
        if (file_->names.contains({dimension, number})) entity.names.push_back(file_->names.at({dimension, number}));
        if (number != entity.number) entity.names.push_back(std::to_string(number));
      }
    }
    const bool has_groups = next_number(entities) > 1;
    for (const auto& [tag, place] : places) {
      if (entities[place].number == 0) entities[place].number = has_groups || tag < 1 ? next_number(entities) : tag;
    }
    return places;
  }

  void add_cell(int region, std::span<const int> nodes) {
    Simplex vertices{};
    for (int k = 0; k < 4; ++k) {
      if (vertex_of_[nodes[k]] == none) vertex_of_[nodes[k]] = mesh_.add_vertex(unit_ * point_of(*file_, nodes[k]));
      vertices[k] = vertex_of_[nodes[k]];
    }
    if (!seen_.insert(sorted(vertices)).second) return;  // MSH 2.2 repeats a cell for each of its groups
    mesh_.cells.push_back({vertices, region});
    const double volume = mesh_.chords(count(mesh_.cells) - 1).determinant();
    if (volume == 0) throw InputError("a cell at {} has no volume", place_of(mesh_.vertices[vertices[0]]));
    if (volume < 0) std::swap(mesh_.cells.back().vertices[0], mesh_.cells.back().vertices[1]);
    // Gmsh lists the inner nodes of the edges, faces and cell one after the other, each in its own lattice.
    nodes = nodes.subspan(4);
    const auto bend = [&](const Simplex& simplex) {
      Vectors3 inner(inner_lattice(corner_count(simplex), mesh_.shape_order).size());
      for (int i = 0; i < count(inner); ++i) inner[i] = unit_ * point_of(*file_, nodes[i]);
      nodes = nodes.subspan(inner.size());
      if (!inner.empty() && (simplex[3] != none || seen_.insert(sorted(simplex)).second)) mesh_.bend(simplex, inner);
    };
    for (const auto& [a, b] : cell_edges) bend({vertices[a], vertices[b], none, none});
    for (int k = 3; k >= 0; --k)
      bend({vertices[cell_faces[k][0]], vertices[cell_faces[k][1]], vertices[cell_faces[k][2]], none});
    bend(vertices);
  }

  /// A surface inside the body takes no load, so it must not be there to be named.
  void drop_inner_faces() {
    std::map<int, int> places;
    for (const Facet facet : mesh_.surface()) places[mesh_.face(facet)];
    std::vector<Entity> kept;
    for (auto& [face, place] : places) {
      place = count(kept);
      kept.push_back(mesh_.faces[face]);
    }
    for (const Facet facet : mesh_.surface()) mesh_.cells[facet.cell].faces.at(facet.k) = places[mesh_.face(facet)];
    mesh_.faces = kept;
  }

  void repair() {
    const int tangled = count(distorted_cells(Space(mesh_, mesh_.shape_order), 0));
    if (tangled == 0) return;
    untangle(mesh_);
    if (const std::vector<int> left = distorted_cells(Space(mesh_, mesh_.shape_order), 0); !left.empty()) {
      throw InputError("{} curved cells are inside out, one of them at {}; mesh finer there, or with gmsh -optimize_ho",
                       left.size(), place_of(mesh_.vertices[mesh_.cells[left[0]].vertices[0]]));
    }
    warn(fmt::format("{} curved cells were inside out, so inner nodes were moved", tangled));
  }

  const MshFile* file_;
  double unit_;
  std::vector<int> vertex_of_;
  std::set<Simplex> seen_;
  Mesh mesh_;
};

[[noreturn]] void refuse_edited() {
  throw InputError("the mesh does not match $Solid; to use an edited mesh, delete that section and $Notchkit");
}

/// The vertices are the first nodes, and an entity's tag is its place in $Solid.
void add_own_cells(const MshFile& file, Mesh& mesh) {
  const auto checked = [](int index, int size) { return index >= 0 && index < size ? index : (refuse_edited(), 0); };
  const auto vertex = [&](int node) { return checked(node, count(mesh.vertices)); };
  for_each_element(file, 3, [&](const ElementBlock& block, auto n) {
    mesh.cells.push_back(
        {{vertex(n[0]), vertex(n[1]), vertex(n[2]), vertex(n[3])}, checked(block.entity - 1, count(mesh.regions))});
    if (corner_count(mesh.root(mesh.cells.back().vertices)) < 4 ||
        !(mesh.chords(count(mesh.cells) - 1).determinant() > 0))
      refuse_edited();
  });
  if (mesh.cells.empty()) refuse_edited();
  BySimplex<int> face_of;
  for_each_element(file, 2, [&](const ElementBlock& block, auto n) {
    face_of[sorted({n[0], n[1], n[2], none})] = checked(block.entity - 1, count(mesh.faces));
  });
  set_faces(mesh, face_of, [] { return refuse_edited(), 0; });
}

}  // namespace

Field parse_field(MshFile file, double unit) {
  if (!file.header && !file.solid) return {Space(Importer(file, unit).run(), order_of(file))};
  if (!file.header || !file.solid) refuse_edited();
  if (unit != 1) throw InputError("‹unit› does not apply to a solid that notchkit wrote, which is in metres");
  Header header = parse_header(*file.header);
  header.problem.parameters = parse_parameters(file.parameters);
  if (header.problem.analysis != analysis_name) refuse_edited();
  Mesh mesh;
  const std::optional<Bar> bar = parse_solid(*file.solid, mesh, header.solutions);
  add_own_cells(file, mesh);
  Field field{Space(std::move(mesh), order_of(file)), bar, header.problem, header.solutions, header.history};
  const Vectors3& positions = field.space.positions();
  const double tolerance = 1e-9 * field.space.bounds().extent() + 1e-14 * norm(positions[0]);
  if (positions.size() != file.points.size()) refuse_edited();
  std::vector<int> nodes;
  for (int node = 0; node < count(positions); ++node) {
    if (!(norm(positions[node] - point_of(file, nodes.emplace_back(node))) <= tolerance)) refuse_edited();
  }
  take_solutions(file, 3, nodes, field.solutions);
  return field;
}

}  // namespace notchkit::solid
