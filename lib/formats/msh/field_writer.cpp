#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/msh/msh_output.hpp>
#include <notchkit/formats/msh/side_sections.hpp>

#include <utility>

namespace notchkit {
namespace {

std::string physical_names(const Mesh& mesh) {
  std::map<std::pair<int, int>, std::string> names;
  for (const int dimension : {1, 2}) {
    for (const auto& [number, name] : dimension == 1 ? mesh.boundary_names : mesh.region_names)
      names[{dimension, number}] = name;
  }
  return format_physical_names(names);
}

template <class Rows>
void write_entities(MshOutput<Rows>& out, const Mesh& mesh) {
  const Point low = Point::of(mesh.bounds().low);
  const Point high = Point::of(mesh.bounds().high);
  out.open("Entities");
  out.add_row({}, {0, count(mesh.curves), count(mesh.surfaces), 0});
  for (int c = 0; c < count(mesh.curves); ++c) out.add_entity(c + 1, low, high, mesh.curves[c].groups);
  for (int s = 0; s < count(mesh.surfaces); ++s) out.add_entity(s + 1, low, high, mesh.surfaces[s]);
  out.close("Entities");
}

template <class Rows>
void write_elements(MshOutput<Rows>& out, const Space& space) {
  const Mesh& mesh = space.mesh();
  const int order = space.order();
  std::map<int, std::vector<Side>> lines;  // by curve
  int total = mesh.cell_count();
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (mesh.curve(side) == none || (mesh.across(side).exists() && mesh.across(side).index < side.index)) continue;
    lines[mesh.curve(side)].push_back(side);
    ++total;
  }
  out.open("Elements");
  out.add_row({}, {count(lines) + count(mesh.surfaces), total, 1, total});
  int tag = 0;
  for (const auto& block : lines) {
    const std::vector<Side>& sides = block.second;
    out.add_row({1, block.first + 1, msh_line_types.at(order - 1)}, {count(sides)});
    out.add_rows(count(sides), [&](int s, Rows& row) {
      for (const int size : {tag + s + 1, space.side_node(sides[s], 0) + 1, space.side_node(sides[s], order) + 1})
        row.add_size(size);
      for (int i = 1; i < order; ++i) row.add_size(space.side_node(sides[s], i) + 1);
    });
    tag += count(sides);
  }
  for (int surface = 0; surface < count(mesh.surfaces); ++surface) {
    const auto cells = std::ranges::equal_range(mesh.triangles, surface, {}, &Triangle::surface);
    const auto first = static_cast<int>(cells.begin() - mesh.triangles.begin());
    out.add_row({2, surface + 1, msh_triangle_types.at(order - 1)}, {count(cells)});
    out.add_rows(count(cells), [&](int i, Rows& row) {
      row.add_size(tag + first + i + 1);
      for (const int node : space.nodes(first + i)) row.add_size(node + 1);
    });
  }
  out.close("Elements");
}

template <class Rows>
void write_msh(Output& output, const Field& field, const std::vector<View>& views) {
  MshOutput<Rows> out(output);
  output.write("$Notchkit\n" + format_header(field) + "$EndNotchkit\n" + parameter_section(field.problem.parameters));
  if (const std::string errors = format_notch_errors(field.solutions); !errors.empty())
    output.write("$NotchErrors\n" + errors + "$EndNotchErrors\n");
  output.write(physical_names(field.mesh()));
  write_entities(out, field.mesh());
  std::vector<Point> positions(field.space.node_count());
  std::ranges::transform(field.space.node_positions(), positions.begin(), Point::of);
  out.write_nodes(2, positions);
  write_elements(out, field.space);
  out.write_views(field.solutions, positions.size(), views);
}

}  // namespace

std::string format_physical_names(const std::map<std::pair<int, int>, std::string>& names) {
  std::string text;
  for (const auto& [group, name] : names) {
    if (!name.empty()) text += fmt::format("{} {} \"{}\"\n", group.first, group.second, escape_group_name(name));
  }
  return text.empty() ? ""
                      : fmt::format("$PhysicalNames\n{}\n{}$EndPhysicalNames\n", std::ranges::count(text, '\n'), text);
}

void write_field(const std::string& path, const Field& field, const std::vector<View>& views, MshEncoding encoding) {
  if (!field.unchosen.empty()) {
    Field whole = field;
    std::ranges::move(std::exchange(whole.unchosen, {}), std::back_inserter(whole.solutions));
    write_field(path, whole, views, encoding);
    return;
  }
  Output output(path);
  if (encoding == MshEncoding::binary) {
    write_msh<MshBinaryRows>(output, field, views);
  } else {
    write_msh<MshTextRows>(output, field, views);
  }
  output.commit();
}

}  // namespace notchkit
