#include <notchkit/formats/solid/solid_section.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/header.hpp>
#include <notchkit/formats/msh/names.hpp>

#include <fmt/compile.h>

namespace notchkit::solid {
namespace {

void add_point(std::string& text, Point p) {
  fmt::format_to(std::back_inserter(text), FMT_COMPILE(" {} {} {}\n"), p.x, p.y, p.z);
}
Point read_point(Scanner& in) { return {in.finite(), in.finite(), in.finite()}; }

std::string format_simplex(const Simplex& simplex) {
  std::string text = std::to_string(corner_count(simplex));
  for (int k = 0; k < corner_count(simplex); ++k) text += ' ' + std::to_string(simplex[k] + 1);
  return text;
}

int read_within(Scanner& in, int least, int most) {
  const int value = in.integer();
  if (value < least || value > most) in.fail(fmt::format("{} is not from {} to {}", value, least, most));
  return value;
}

Simplex read_simplex(Scanner& in, int least, const Mesh& mesh) {
  Simplex simplex{none, none, none, none};
  for (int& vertex : std::span(simplex).first(read_within(in, least, 4)))
    vertex = read_within(in, 1, count(mesh.vertices)) - 1;
  return simplex;
}

std::string format_entity(const char* key, const Entity& entity) {
  std::string text = fmt::format("{} {} {} {} {} {} {}", key, entity.number, quote(entity.kind), entity.images[0] + 1,
                                 entity.images[1] + 1, entity.images[2] + 1, entity.names.size());
  for (const std::string& name : entity.names) text += ' ' + quote(name);
  return text + '\n';
}

Entity read_entity(Scanner& in) {
  Entity entity{in.integer(), unquote(in)};
  for (int& image : entity.images) image = read_within(in, 0, limits::elements) - 1;
  entity.names.resize(in.count(1));
  for (std::string& name : entity.names) name = unquote(in);
  return entity;
}

void read_anchor(Scanner& in, Mesh& mesh) {
  Anchor& anchor = mesh.anchors[read_within(in, 1, count(mesh.vertices)) - 1];
  anchor.vertices = read_simplex(in, 2, mesh);
  for (int k = 0; k < corner_count(anchor.vertices); ++k) anchor.weights[k] = in.finite();
}

void read_bulge(Scanner& in, Mesh& mesh) {
  Bulge bulge{read_simplex(in, 2, mesh), {}};
  bulge.offsets.resize(inner_lattice(corner_count(bulge.vertices), mesh.shape_order).size());
  for (Point& offset : bulge.offsets) offset = read_point(in);
  mesh.bulges[sorted(bulge.vertices)] = bulge;
}

void read_notches(Scanner& in, std::vector<Solution>& solutions) {
  Record& record = solutions[read_within(in, 1, count(solutions)) - 1].record;
  record.tolerance = in.finite();
  record.notches.resize(in.count(4));
  for (NotchError& notch : record.notches) {
    const Point root = read_point(in);
    notch = {root, in.real(), root.z};
  }
}

}  // namespace

std::string format_solid(const Field& field) {
  const Mesh& mesh = field.mesh();
  std::string text = fmt::format("shape_order {}\nvertices {}\n", mesh.shape_order, mesh.vertices.size());
  for (const Point vertex : mesh.vertices) add_point(text, vertex);
  for (int vertex = 0; vertex < count(mesh.anchors); ++vertex) {
    const auto& [vertices, weights] = mesh.anchors[vertex];
    if (vertices[1] == none) continue;
    text += fmt::format("anchor {} {}", vertex + 1, format_simplex(vertices));
    for (int k = 0; k < corner_count(vertices); ++k) text += fmt::format(" {}", weights[k]);
    text += '\n';
  }
  for (const auto& [key, bulge] : mesh.bulges) {
    text += "bulge " + format_simplex(bulge.vertices) + '\n';
    for (const Point offset : bulge.offsets) add_point(text, offset);
  }
  for (const Entity& face : mesh.faces) text += format_entity("face", face);
  for (const Entity& region : mesh.regions) text += format_entity("region", region);
  for (const auto& [axis, position, parity] : mesh.mirrors)
    text += fmt::format("mirror {} {} {}\n", axis + 1, position, parity);
  if (field.bar) text += fmt::format("diameter {}\n", field.bar->diameter);
  if (field.bar && field.bar->bore > 0) text += fmt::format("bore {}\n", field.bar->bore);
  for (int m = 0; m < count(field.solutions); ++m) {
    const Record& record = field.solutions[m].record;
    if (record.notches.empty()) continue;
    text += fmt::format("notches {} {} {}\n", m + 1, record.tolerance, record.notches.size());
    for (const auto& [root, error, z] : record.notches)
      text += fmt::format(" {} {} {} {}\n", root.x, root.y, z, format_number(error));
  }
  return text;
}

std::optional<Bar> parse_solid(Scanner in, Mesh& mesh, std::vector<Solution>& solutions) {
  if (in.word() != "shape_order") in.fail("the section must start with shape_order");
  mesh.shape_order = read_within(in, 1, limits::order);
  if (in.word() != "vertices") in.fail("the vertices must follow shape_order");
  for (int left = in.count(3); left > 0; --left) mesh.add_vertex(read_point(in));
  std::optional<Bar> bar;
  while (!in.done()) {
    const std::string_view key = in.word();
    if (key == "anchor") {
      read_anchor(in, mesh);
    } else if (key == "bulge") {
      read_bulge(in, mesh);
    } else if (key == "face" || key == "region") {
      (key == "face" ? mesh.faces : mesh.regions).push_back(read_entity(in));
    } else if (key == "mirror" && mesh.mirrors.size() < 3) {
      mesh.mirrors.push_back({read_within(in, 1, 3) - 1, in.finite(), in.finite() < 0 ? -1.0 : 1.0});
    } else if (key == "diameter") {
      bar = {in.finite()};
    } else if (key == "bore" && bar) {
      bar->bore = in.finite();
    } else if (key == "notches") {
      read_notches(in, solutions);
    } else {
      in.fail(fmt::format("unknown entry '{}'", excerpt(key)));
    }
  }
  for (const Entity& face : mesh.faces) {
    if (std::ranges::max(face.images) >= count(mesh.faces)) in.fail("the image of a face does not exist");
  }
  return bar;
}

}  // namespace notchkit::solid
