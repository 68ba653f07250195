#include <notchkit/formats/msh/msh_sections.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/msh_entities.hpp>

#include <cstdint>

namespace notchkit::msh {
namespace {

/// Gmsh's types by order − 1. Up to the first inner node, an incomplete cell is the complete one.
constexpr std::array<int, limits::order> incomplete_triangle_types{2, 9, 20, 22, 24, 52, 53, 54};
constexpr std::array<int, limits::order> quadrangle_types{3, 10, 36, 37, 38, 47, 48, 49};
constexpr std::array<int, limits::order> incomplete_quadrangle_types{3, 16, 39, 40, 41, 57, 58, 59};
constexpr std::array higher_order_types{45, 46, 50, 51, 55, 56, 60, 61, 65, 66, 74, 75};

ElementBlock block_of_type(int type, const Scanner& in) {
  if (type == 15) return {0};
  for (int order = 1; order <= limits::order; ++order) {
    if (type == msh_line_types.at(order - 1)) return {1, order};
    if (type == msh_triangle_types.at(order - 1)) return {2, order};
    if (type == msh_tetrahedron_types.at(order - 1)) return {3, order};
    if (type == incomplete_triangle_types.at(order - 1)) return {.dimension = 2, .order = order, .is_complete = false};
    if (type == quadrangle_types.at(order - 1)) return {.dimension = 2, .order = order, .corners = 4};
    if (type == incomplete_quadrangle_types.at(order - 1))
      return {.dimension = 2, .order = order, .corners = 4, .is_complete = false};
  }
  if (std::ranges::count(higher_order_types, type) > 0)
    in.fail(fmt::format("the mesh's order is above {}", limits::order));
  if (type < 4 || type > 137) in.fail(fmt::format("{} is not a known element type", type));
  in.fail("a 3D mesh must be of complete tetrahedra; mesh it without hexahedra, prisms and pyramids");
}

void read_point(Scanner& in, int parameters, MshFile& file) {
  const Vec2 point{in.finite(), in.finite()};
  if (std::max(std::abs(point.x), std::abs(point.y)) > limits::coordinate)
    in.fail(fmt::format("a coordinate is beyond {:g}", limits::coordinate));
  file.points.push_back(point + Vec2{});  // −0 becomes 0
  file.heights.push_back(in.finite());
  for (int i = 0; i < parameters; ++i) in.real();
}

void read_element_nodes(Scanner& in, bool is_version_4, const NodeIndex& index, ElementBlock& block) {
  for (int i = block.element_size(); i > 0; --i)
    block.nodes.push_back(index.find(is_version_4 ? in.size() : in.integer(), in));
}

/// The head of $Nodes or $Elements in MSH 4.1: the numbers of blocks and of items.
std::pair<int, int> read_totals(Scanner& in) {
  const std::pair totals{in.count(4), in.count(2)};
  in.size();
  in.size();
  return totals;
}

std::vector<ElementBlock> read_elements_2(Scanner& in, const Format& format, const NodeIndex& index) {
  std::map<std::array<int, 3>, ElementBlock> blocks;  // by type, group and entity
  int left = in.count(4);
  in.use(format.encoding, true);
  while (left > 0) {
    // A binary file gives type and tag count once for a run of elements; a text file gives them in every line.
    const bool binary = format.encoding.binary;
    if (!binary) in.size();
    const int type = in.integer();
    const int run = binary ? in.integer() : 1;
    const int tags = in.plausible(in.integer(), 1);
    if (run < 1 || run > left) in.fail("the element counts disagree");
    for (int e = 0; e < run; ++e, --left) {
      if (binary) in.integer();
      const int group = tags > 0 ? physical_number(in) : 0;
      const int entity = tags > 1 ? in.integer() : 0;
      for (int t = 2; t < tags; ++t) in.integer();
      ElementBlock& block = blocks.try_emplace({type, group, entity}, block_of_type(type, in)).first->second;
      block.entity = entity;
      if (group != 0 && block.groups.empty()) block.groups = {group};
      read_element_nodes(in, false, index, block);
    }
  }
  std::vector<ElementBlock> result;
  result.reserve(blocks.size());
  for (auto& [key, block] : blocks) result.push_back(std::move(block));
  return result;
}

std::vector<ElementBlock> read_elements_4(Scanner& in, const Format& format, const NodeIndex& index,
                                          const EntityGroups& entities) {
  in.use(format.encoding, false);
  const auto [block_count, total] = read_totals(in);
  std::vector<ElementBlock> blocks;
  std::int64_t found = 0;
  for (int b = 0; b < block_count; ++b) {
    const std::pair entity{in.integer(), in.integer()};
    ElementBlock& block = blocks.emplace_back(block_of_type(in.integer(), in));
    block.entity = entity.second;
    if (entity.first != block.dimension) in.fail("an element's type does not match the dimension of its entity");
    if (!entities.empty() && !entities.contains(entity))
      in.fail(fmt::format("entity {} is not in $Entities", block.entity));
    if (!entities.empty()) block.groups = entities.at(entity);
    const int size = in.count(block.element_size() + 1);
    block.nodes.reserve(std::size_t{1} * size * block.element_size());
    for (int e = 0; e < size; ++e) {
      in.size();
      read_element_nodes(in, true, index, block);
    }
    found += size;
  }
  if (found != total) in.fail(fmt::format("the section announces {} elements but has {}", total, found));
  return blocks;
}

}  // namespace

NodeIndex::NodeIndex(const std::vector<std::uint64_t>& tags) : size_(count(tags)), dense_(2 * tags.size() + 2, none) {
  for (int i = 0; i < size_; ++i) {
    int& place = tags[i] < dense_.size() ? dense_[tags[i]] : sparse_.try_emplace(tags[i], none).first->second;
    if (place != none) throw InputError("in $Nodes: node {} is listed twice", tags[i]);
    place = i;
  }
}

int NodeIndex::find(std::uint64_t tag, const Scanner& in) const {
  if (tag < dense_.size() && dense_[tag] != none) return dense_[tag];
  if (!sparse_.contains(tag)) in.fail(fmt::format("node {} is not in $Nodes", tag));
  return sparse_.at(tag);
}

Format read_format(Scanner in) {
  const double version = in.finite();
  if (version == 4)
    throw InputError("this is MSH 4.0, which is not read; save it as MSH 4.1 or 2.2 (gmsh -format msh41)");
  if (version != 4.1 && (version < 2 || version > 2.2))
    throw InputError("MSH {} is not read; save it as MSH 4.1 or 2.2", version);
  const int type = in.integer();
  Format format{version > 4, {type == 1, false, in.integer()}};
  if (type < 0 || type > 1 || (format.encoding.size_bytes != 8 && format.encoding.size_bytes != 4))
    in.fail("unknown file type or data size");
  in.use(format.encoding, true);
  const int one = format.encoding.binary ? in.integer() : 1;
  if (one != 1 && one != 1 << 24) in.fail("the byte-order mark is damaged, as by a change of line ends");
  format.encoding.swapped = one != 1;
  return format;
}

void read_names(Scanner in, MshFile& file) {
  for (int left = in.count(3); left > 0; --left) {
    const std::pair key{in.integer(), physical_number(in)};
    file.names[key] = decode_text(in.quoted_line());
    if (file.names[key].size() > 256) in.fail("a name is longer than 256 bytes");
  }
  in.expect_end();
}

NodeIndex read_nodes(Scanner in, const Format& format, bool parametric, MshFile& file) {
  if (format.is_version_4) in.use(format.encoding, false);
  const auto [blocks, total] = format.is_version_4 ? read_totals(in) : std::pair(0, in.count(4));
  if (total > limits::nodes) in.fail(fmt::format("{} nodes pass the limit of {}", total, limits::nodes));
  std::vector<std::uint64_t> tags;
  tags.reserve(total);
  file.points.reserve(total);
  file.heights.reserve(total);
  for (int b = 0; b < blocks; ++b) {
    const int dimension = in.integer();
    in.integer();
    const int parameters = in.integer() != 0 ? std::clamp(dimension, 0, 3) : 0;
    const int size = in.count(4);
    for (int i = 0; i < size; ++i) tags.push_back(in.size());
    for (int i = 0; i < size; ++i) read_point(in, parameters, file);
  }
  if (!format.is_version_4) in.use(format.encoding, true);
  for (int i = 0; i < total && !format.is_version_4; ++i) {
    tags.push_back(in.integer());
    read_point(in, 0, file);
    if (!parametric) continue;
    const int dimension = in.integer();
    in.integer();
    for (int k = 0; k < dimension && dimension < 3; ++k) in.real();
  }
  if (count(tags) != total) in.fail(fmt::format("the section announces {} nodes but has {}", total, tags.size()));
  in.expect_end();
  return NodeIndex(tags);
}

std::vector<ElementBlock> read_elements(Scanner in, const Format& format, const NodeIndex& index,
                                        const EntityGroups& entities) {
  std::vector<ElementBlock> blocks =
      format.is_version_4 ? read_elements_4(in, format, index, entities) : read_elements_2(in, format, index);
  in.expect_end();
  return blocks;
}

NodeData read_node_data(Scanner in, const Format& format, const NodeIndex& index) {
  NodeData data;
  for (int i = 0, strings = in.count(1); i < strings; ++i) {
    const std::string_view text = in.quoted();
    if (i == 0) data.name = text;
  }
  for (int left = in.count(1); left > 0; --left) in.real();
  std::vector<int> tags(in.count(1));  // time step, components, nodes
  for (int& tag : tags) tag = in.integer();
  if (tags.size() < 3) in.fail("a view needs three integer tags");
  if (tags[1] != 1) return {};
  in.use(format.encoding, true);
  if (in.plausible(tags[2], 2) != index.size())
    in.fail(fmt::format("'{}' has {} values for {} nodes", excerpt(data.name), tags[2], index.size()));
  data.values.assign(index.size(), not_a_number);
  for (int i = 0; i < index.size(); ++i) {
    const int node = index.find(format.encoding.binary ? in.integer() : in.size(), in);
    data.values[node] = in.finite();
  }
  in.expect_end();
  return data;
}

}  // namespace notchkit::msh
