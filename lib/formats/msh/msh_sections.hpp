#pragma once

#include <notchkit/formats/msh/msh_file.hpp>

#include <cstdint>
#include <unordered_map>

/// The parsers of single MSH sections.
namespace notchkit::msh {

struct Format {
  bool is_version_4 = true;
  Encoding encoding;
};

/// From a node's tag to its place in the file.
class NodeIndex {
 public:
  explicit NodeIndex(const std::vector<std::uint64_t>& tags);
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int find(std::uint64_t tag, const Scanner& in) const;

 private:
  int size_;
  std::vector<int> dense_;
  std::unordered_map<std::uint64_t, int> sparse_;
};

using EntityGroups = std::map<std::pair<int, int>, Groups>;  // by dimension and tag

Format read_format(Scanner in);
void read_names(Scanner in, MshFile& file);
EntityGroups read_entities(Scanner in, const Format& format);
/// `parametric` is for the section $ParametricNodes of MSH 2.2.
NodeIndex read_nodes(Scanner in, const Format& format, bool parametric, MshFile& file);
std::vector<ElementBlock> read_elements(Scanner in, const Format& format, const NodeIndex& index,
                                        const EntityGroups& entities);
/// A view with several components is returned without a name.
NodeData read_node_data(Scanner in, const Format& format, const NodeIndex& index);

}  // namespace notchkit::msh
