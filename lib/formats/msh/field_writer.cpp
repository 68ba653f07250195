#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/msh/header.hpp>
#include <notchkit/formats/msh/msh_file.hpp>
#include <notchkit/formats/msh/msh_rows.hpp>

#include <utility>

namespace notchkit {
namespace {

std::string physical_names(const Mesh& mesh) {
  std::string text;
  for (const int dimension : {1, 2}) {
    for (const auto& [number, name] : dimension == 1 ? mesh.boundary_names : mesh.region_names) {
      if (!name.empty()) text += fmt::format("{} {} \"{}\"\n", dimension, number, escape_group_name(name));
    }
  }
  return text.empty() ? ""
                      : fmt::format("$PhysicalNames\n{}\n{}$EndPhysicalNames\n", std::ranges::count(text, '\n'), text);
}

template <class Rows>
class MshWriter {
 public:
  MshWriter(Output& output, const Space& space) : output_(&output), space_(&space), mesh_(&space.mesh()) {}

  void write(const Field& field, const std::vector<View>& views) {
    output_->write(fmt::format("$MeshFormat\n{}", Rows::format));
    if (!Rows::end_of_data.empty()) rows_.add(1);  // tells the byte order
    close("MeshFormat");
    output_->write("$Notchkit\n" + format_header(field) + "$EndNotchkit\n");
    if (const std::string errors = format_notch_errors(field.solutions); !errors.empty())
      output_->write("$NotchErrors\n" + errors + "$EndNotchErrors\n");
    output_->write(physical_names(*mesh_));
    write_entities();
    write_nodes();
    write_elements();
    for (const Solution& solution : field.solutions) {
      const int unknowns = space_->unknowns_in(solution.values);
      for (int c = 0; c < unknowns; ++c)
        write_view(unknown_name(solution.label(), c, unknowns), {space_->component(solution.values, c)});
    }
    for (const View& view : views) write_view(view.name, {view.components.begin(), view.components.end()});
  }

 private:
  void add_row(std::initializer_list<int> integers, std::initializer_list<int> sizes) {
    for (const int integer : integers) rows_.add(integer);
    for (const int size : sizes) rows_.add_size(size);
    rows_.end_row();
  }

  template <class Fill>
  void add_rows(int rows, const Fill& fill) {
    rows_.flush(*output_);
    write_rows<Rows>(*output_, rows, fill);
  }

  void close(std::string_view section) {
    rows_.flush(*output_);
    output_->write(fmt::format("{}$End{}\n", Rows::end_of_data, section));
  }

  void write_entities() {
    const Box box = mesh_->bounds();
    output_->write("$Entities\n");
    add_row({}, {0, count(mesh_->curves), count(mesh_->surfaces), 0});
    const auto add = [&](int tag, const Groups& groups) {
      rows_.add(tag);
      for (const double bound : {box.low.x, box.low.y, 0.0, box.high.x, box.high.y, 0.0}) rows_.add(bound);
      // meshio needs a physical number on every entity or on none; 0 stands for no group.
      rows_.add_size(std::max(1, count(groups)));
      for (const int group : groups.empty() ? Groups{0} : groups) rows_.add(group);
      add_row({}, {0});
    };
    for (int c = 0; c < count(mesh_->curves); ++c) add(c + 1, mesh_->curves[c].groups);
    for (int s = 0; s < count(mesh_->surfaces); ++s) add(s + 1, mesh_->surfaces[s]);
    close("Entities");
  }

  void write_nodes() {
    const std::vector<Vec2> positions = space_->node_positions();
    const int nodes = count(positions);
    output_->write("$Nodes\n");
    add_row({}, {1, nodes, 1, nodes});
    add_row({2, 1, 0}, {nodes});
    add_rows(nodes, [](int node, Rows& row) { row.add_size(node + 1); });
    add_rows(nodes, [&](int node, Rows& row) {
      row.add(positions[node].x);
      row.add(positions[node].y);
      row.add(0.0);
    });
    close("Nodes");
  }

  void write_elements() {
    const Mesh& mesh = *mesh_;
    const int order = space_->order();
    std::map<int, std::vector<Side>> lines;  // by curve
    int total = mesh.cell_count();
    for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
      if (mesh.curve(side) == none || (mesh.across(side).exists() && mesh.across(side).index < side.index)) continue;
      lines[mesh.curve(side)].push_back(side);
      ++total;
    }
    output_->write("$Elements\n");
    add_row({}, {count(lines) + count(mesh.surfaces), total, 1, total});
    int tag = 0;
    for (const auto& [curve, sides] : lines) {
      add_row({1, curve + 1, msh_line_types.at(order - 1)}, {count(sides)});
      for (const Side side : sides) {
        for (const int size : {++tag, space_->side_node(side, 0) + 1, space_->side_node(side, order) + 1})
          rows_.add_size(size);
        for (int i = 1; i < order; ++i) rows_.add_size(space_->side_node(side, i) + 1);
        rows_.end_row();
      }
    }
    for (int surface = 0; surface < count(mesh.surfaces); ++surface) {
      const auto cells = std::ranges::equal_range(mesh.triangles, surface, {}, &Triangle::surface);
      const auto first = static_cast<int>(cells.begin() - mesh.triangles.begin());
      add_row({2, surface + 1, msh_triangle_types.at(order - 1)}, {count(cells)});
      add_rows(count(cells), [&](int i, Rows& row) {
        row.add_size(tag + first + i + 1);
        for (const int node : space_->nodes(first + i)) row.add_size(node + 1);
      });
    }
    close("Elements");
  }

  /// Gmsh takes 1, 3 or 9 numbers per node.
  void write_view(const std::string& name, std::vector<std::span<const double>> parts) {
    if (parts.size() == 2) parts.emplace_back();
    if (parts.size() == 6)
      parts = {parts[0], parts[3], parts[5], parts[3], parts[1], parts[4], parts[5], parts[4], parts[2]};
    output_->write(
        fmt::format("$NodeData\n1\n\"{}\"\n1\n0\n3\n0\n{}\n{}\n", msh_name(name), parts.size(), parts[0].size()));
    add_rows(count(parts[0]), [&](int node, Rows& row) {
      row.add(node + 1);
      for (const std::span<const double> values : parts) row.add(values.empty() ? 0.0 : values[node]);
    });
    close("NodeData");
  }

  Output* output_;
  const Space* space_;
  const Mesh* mesh_;
  Rows rows_;  // not yet written
};

}  // namespace

void write_field(const std::string& path, const Field& field, const std::vector<View>& views, MshEncoding encoding) {
  if (!field.unchosen.empty()) {
    Field whole = field;
    std::ranges::move(std::exchange(whole.unchosen, {}), std::back_inserter(whole.solutions));
    write_field(path, whole, views, encoding);
    return;
  }
  Output output(path);
  if (encoding == MshEncoding::binary) {
    MshWriter<MshBinaryRows>(output, field.space).write(field, views);
  } else {
    MshWriter<MshTextRows>(output, field.space).write(field, views);
  }
  output.commit();
}

}  // namespace notchkit
