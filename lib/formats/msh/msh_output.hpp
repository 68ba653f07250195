#pragma once

#include <notchkit/base/point.hpp>
#include <notchkit/formats/msh/header.hpp>
#include <notchkit/formats/msh/msh_file.hpp>
#include <notchkit/formats/msh/msh_rows.hpp>
#include <notchkit/formats/msh/names.hpp>
#include <notchkit/problem/view.hpp>

namespace notchkit {

/// The section $PhysicalNames, from names by dimension and number; empty if there are none.
std::string format_physical_names(const std::map<std::pair<int, int>, std::string>& names);

/// Writes the sections of MSH 4.1 that are the same for triangles and tetrahedra, starting with $MeshFormat.
template <class Rows>
class MshOutput {
 public:
  explicit MshOutput(Output& output) : output_(&output) {
    output_->write(fmt::format("$MeshFormat\n{}", Rows::format));
    if (!Rows::end_of_data.empty()) rows_.add(1);  // tells the byte order
    close("MeshFormat");
  }

  void open(std::string_view section) { output_->write(fmt::format("${}\n", section)); }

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

  void add_entity(int tag, Point low, Point high, const Groups& groups) {
    rows_.add(tag);
    for (const double bound : {low.x, low.y, low.z, high.x, high.y, high.z}) rows_.add(bound);
    // meshio needs a physical number on every entity or on none; 0 stands for no group.
    rows_.add_size(std::max(1, count(groups)));
    for (const int group : groups.empty() ? Groups{0} : groups) rows_.add(group);
    add_row({}, {0});
  }

  void write_nodes(int dimension, const std::vector<Point>& positions) {
    const int nodes = count(positions);
    open("Nodes");
    add_row({}, {1, nodes, 1, nodes});
    add_row({dimension, 1, 0}, {nodes});
    add_rows(nodes, [](int node, Rows& row) { row.add_size(node + 1); });
    add_rows(nodes, [&](int node, Rows& row) {
      for (const double coordinate : {positions[node].x, positions[node].y, positions[node].z}) row.add(coordinate);
    });
    close("Nodes");
  }

  void write_views(const std::vector<Solution>& solutions, std::size_t nodes, const std::vector<View>& views) {
    for (const Solution& solution : solutions) {
      const int unknowns = static_cast<int>(solution.values.size() / nodes);
      for (int c = 0; c < unknowns; ++c)
        write_view(unknown_name(solution.label(), c, unknowns), {std::span(solution.values).subspan(c * nodes, nodes)});
    }
    for (const View& view : views) write_view(view.name, {view.components.begin(), view.components.end()});
  }

 private:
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
  Rows rows_;  // not yet written
};

}  // namespace notchkit
