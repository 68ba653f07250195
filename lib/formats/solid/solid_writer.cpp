#include <notchkit/formats/msh/header.hpp>
#include <notchkit/formats/msh/msh_output.hpp>
#include <notchkit/formats/msh/side_sections.hpp>
#include <notchkit/formats/solid/solid_file.hpp>
#include <notchkit/formats/solid/solid_section.hpp>

namespace notchkit::solid {
namespace {

std::string format_names(const Mesh& mesh) {
  std::map<std::pair<int, int>, std::string> names;
  for (const int dimension : {2, 3}) {
    for (const Entity& entity : dimension == 2 ? mesh.faces : mesh.regions) {
      if (!entity.names.empty()) names[{dimension, entity.number}] = entity.names[0];
    }
  }
  return format_physical_names(names);
}

/// The places among a cell's nodes of those of the triangle opposite a vertex.
std::vector<int> triangle_nodes(int face, int order) {
  std::vector<int> places;
  for (const Steps& own : lattice(3, order)) {
    Steps steps{};
    for (int k = 0; k < 3; ++k) steps.at(cell_faces.at(face).at(k)) = own.at(k);
    places.push_back(static_cast<int>(std::ranges::find(lattice(4, order), steps) - lattice(4, order).begin()));
  }
  return places;
}

template <class Rows>
void write_elements(MshOutput<Rows>& out, const Space& space) {
  const Mesh& mesh = space.mesh();
  std::map<int, std::vector<Facet>> triangles;
  std::map<int, std::vector<int>> cells;
  for (const Facet facet : mesh.surface()) triangles[mesh.face(facet)].push_back(facet);
  for (int cell = 0; cell < space.cell_count(); ++cell) cells[mesh.cells[cell].region].push_back(cell);
  std::array<std::vector<int>, 4> places;
  for (int k = 0; k < 4; ++k) places[k] = triangle_nodes(k, space.order());
  const int total = count(mesh.surface()) + space.cell_count();
  out.open("Elements");
  out.add_row({}, {count(triangles) + count(cells), total, 1, total});
  int tag = 0;
  const auto add_block = [&](int dimension, int entity, int type, const auto& items, const auto& add_nodes) {
    out.add_row({dimension, entity + 1, type}, {count(items)});
    out.add_rows(count(items), [&](int i, Rows& row) {
      row.add_size(tag + i + 1);
      add_nodes(items[i], row);
    });
    tag += count(items);
  };
  for (const auto& [face, facets] : triangles) {
    add_block(2, face, msh_triangle_types.at(space.order() - 1), facets, [&](Facet facet, Rows& row) {
      for (const int place : places[facet.k]) row.add_size(space.nodes(facet.cell)[place] + 1);
    });
  }
  for (const auto& [region, own] : cells) {
    add_block(3, region, msh_tetrahedron_types.at(space.order() - 1), own, [&](int cell, Rows& row) {
      for (const int node : space.nodes(cell)) row.add_size(node + 1);
    });
  }
  out.close("Elements");
}

template <class Rows>
void write_as(Output& output, const Field& field, const std::vector<View>& views) {
  const Mesh& mesh = field.mesh();
  MshOutput<Rows> out(output);
  output.write("$Notchkit\nversion 3\n" + format_job(field.problem, field.solutions, 3, field.history) +
               "$EndNotchkit\n" + parameter_section(field.problem.parameters));
  output.write("$Solid\n" + format_solid(field) + "$EndSolid\n" + format_names(mesh));
  const Bounds box = field.space.bounds();
  out.open("Entities");
  out.add_row({}, {0, 0, count(mesh.faces), count(mesh.regions)});
  for (const std::vector<Entity>* entities : {&mesh.faces, &mesh.regions}) {
    for (int i = 0; i < count(*entities); ++i) out.add_entity(i + 1, box.low, box.high, {(*entities)[i].number});
  }
  out.close("Entities");
  out.write_nodes(3, field.space.positions());
  write_elements(out, field.space);
  out.write_views(field.solutions, field.space.node_count(), views);
}

}  // namespace

void write_field(const std::string& path, const Field& field, const std::vector<View>& views, MshEncoding encoding) {
  Output output(path);
  encoding == MshEncoding::binary ? write_as<MshBinaryRows>(output, field, views)
                                  : write_as<MshTextRows>(output, field, views);
  output.commit();
}

}  // namespace notchkit::solid
