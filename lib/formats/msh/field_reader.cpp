#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/msh/header.hpp>
#include <notchkit/formats/msh/msh_import.hpp>
#include <notchkit/formats/msh/names.hpp>
#include <notchkit/formats/msh/side_sections.hpp>

namespace notchkit {
namespace {

bool needs_decoding(std::string_view bytes) {
  return looks_like_utf16(bytes) || bytes.starts_with("\uFEFF") ||
         (bytes.starts_with("$MeshFormat\r") && !bytes.starts_with("$MeshFormat\r\n"));
}

[[noreturn]] void refuse_moved(Vec2 point) {
  throw InputError(
      "the node at ({:g}, {:g}) does not match the curves in $Notchkit; to use an edited mesh, delete that section",
      point.x, point.y);
}

/// The file's node at each node of the space. The geometry comes from the curves, so the nodes must agree with them.
std::vector<int> match_nodes(const Space& space, const ImportedMesh& imported, const MshFile& file) {
  const Mesh& mesh = space.mesh();
  const Box box = mesh.bounds();
  const double tolerance = 1e-9 * box.extent() + 1e-14 * norm(box.high);
  const std::size_t size = space.element().size();
  std::vector<int> file_nodes;
  file_nodes.reserve(space.node_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int i = 0; i < space.element().size(); ++i) {
      const int node = imported.file_nodes[cell * size + i];
      if (space.nodes(cell)[i] == count(file_nodes)) {
        file_nodes.push_back(node);
        if (!(norm(space.node_position(cell, i) - file.points[node]) <= tolerance)) refuse_moved(file.points[node]);
      }
      if (file_nodes[space.nodes(cell)[i]] != node) refuse_moved(file.points[node]);
    }
    for (int k = 0; k < 3; ++k) {
      const int curve = mesh.triangles[cell].curves[k];
      if (curve != none && !(distance_from(mesh.curves[curve].shape, mesh.corner(cell, k)) <= tolerance))
        refuse_moved(mesh.corner(cell, k));
    }
  }
  return file_nodes;
}

Values take_values(MshFile& file, const std::string& model, const std::vector<int>& file_nodes) {
  const auto view = std::ranges::find(file.data, msh_name(model), &NodeData::name);
  if (view == file.data.end() || model.empty())
    throw InputError("the file is cut short: model {} has no $NodeData", excerpt(model));
  Values values(file_nodes.size());
  std::ranges::transform(file_nodes, values.begin(), [&](int node) { return view->values[node]; });
  if (!std::ranges::all_of(values, [](double value) { return std::abs(value) < 1e60; })) {
    throw InputError("model {} lacks a finite value at some node", excerpt(model));
  }
  *view = {};
  return values;
}

}  // namespace

void take_solutions(MshFile& file, int unknowns, const std::vector<int>& file_nodes, std::vector<Solution>& solutions) {
  for (Solution& solution : solutions) {
    for (int c = 0; c < unknowns; ++c) {
      const Values values = take_values(file, unknown_name(solution.label(), c, unknowns), file_nodes);
      solution.values.insert(solution.values.end(), values.begin(), values.end());
    }
  }
}

MshFile parse_saved_msh(std::string_view bytes, std::string& decoded) {
  if (needs_decoding(bytes)) bytes = decoded = decode_text(bytes);
  if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);
  return parse_msh(bytes);
}

Field parse_field(std::string_view bytes) {
  std::string decoded;
  return plane_field(parse_saved_msh(bytes, decoded));
}

Field plane_field(MshFile file) {
  if (file.is_solid()) throw InputError("this is a 3D mesh, and this tool takes plane fields only");
  if (!file.header) {
    ImportedMesh imported = import_mesh(file, std::nullopt);
    Field field{Space(std::move(imported.mesh), imported.order)};
    if (const std::optional<Vec2> tip = named_tip(file)) set_tip(field, *tip);
    return field;
  }
  Header header = parse_header(*file.header);
  header.problem.parameters = parse_parameters(file.parameters);
  if (file.notch_errors) parse_notch_errors(*file.notch_errors, header.solutions);
  ImportedMesh imported = import_mesh(file, std::move(header.curves));
  Field field{Space(std::move(imported.mesh), imported.order),
              header.tip,
              header.plate,
              header.problem,
              header.solutions,
              header.history};
  take_solutions(file, header.unknowns, match_nodes(field.space, imported, file), field.solutions);
  if (field.tip && std::ranges::find(field.mesh().vertices, *field.tip) == field.mesh().vertices.end()) {
    const Location tip = Locator(field.mesh()).nearest(*field.tip);
    if (tip.cell == none || tip.gap > 1e-4 * field.mesh().diameter(tip.cell))
      throw InputError("the tip in $Notchkit is outside the body");
  }
  if (field.plate) {
    const Box drawn = plate_bounds(*field.plate);
    const Vec2 corner = field.mesh().bounds().high;
    if (norm(corner - drawn.high) > 1e-9 * drawn.high.x) refuse_moved(corner);
  }
  return field;
}

std::string read_msh_bytes(const std::string& path) {
  return read_bytes(path, limits::mesh_bytes, [](std::string_view start) {
    if (!needs_decoding(start)) check_msh_start(start);
  });
}

Field read_field(const std::string& path) {
  const std::string bytes = read_msh_bytes(path);
  return at_place(input_name(path), [&] { return parse_field(bytes); });
}

}  // namespace notchkit
