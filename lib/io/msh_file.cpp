#include <notchkit/io/msh_file.hpp>

#include <notchkit/base/parallel.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/element/lagrange.hpp>
#include <notchkit/io/msh_sections.hpp>

namespace notchkit {
namespace {

using Sections = std::multimap<std::string_view, Scanner>;

Sections split_sections(std::string_view bytes) {
  Sections sections;
  for (std::string_view rest = bytes; !trim(rest).empty();) {
    rest.remove_prefix(trim(rest).data() - rest.data());
    const std::string_view head = trim(rest.substr(0, rest.find('\n')));
    if (!head.starts_with('$')) {
      throw InputError("line {}: '{}' stands outside any section",
                       1 + std::ranges::count(bytes.substr(0, bytes.size() - rest.size()), '\n'), excerpt(head));
    }
    const std::string_view name = head.substr(1);
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    const std::string end_mark = fmt::format("$End{}", name);
    const std::size_t end = rest.find(end_mark);
    if (end == std::string_view::npos) {
      throw InputError("the file is cut short: ${0} has no $End{0} (did a tool before this one fail?)", excerpt(name));
    }
    sections.emplace(name, Scanner(bytes, name, rest.substr(0, end)));
    rest.remove_prefix(end + end_mark.size());
  }
  return sections;
}

std::optional<Scanner> find_section(const Sections& sections, std::string_view name) {
  if (sections.count(name) > 1) throw InputError("there are several ${} sections; were two files joined?", name);
  return sections.contains(name) ? std::optional(sections.find(name)->second) : std::nullopt;
}

Scanner require_section(const Sections& sections, std::string_view name) {
  if (const std::optional<Scanner> section = find_section(sections, name)) return *section;
  throw InputError("there is no ${} section; the file is cut short, or is not a mesh", name);
}

}  // namespace

int ElementBlock::element_size() const { return dimension == 2 ? triangle_node_count(order) : 1 + dimension * order; }

void check_msh_start(std::string_view bytes) {
  bytes = trim(bytes);
  if (bytes.empty()) throw InputError("it is empty (did a tool before this one fail?)");
  if (bytes.starts_with("$NOD")) throw InputError("MSH 1 is not read; save it as MSH 4.1 or 2.2");
  if (!bytes.starts_with('$'))
    throw InputError("this is not a Gmsh MSH file: it starts with '{}'",
                     excerpt(bytes.substr(0, std::min<std::size_t>(20, bytes.find('\n')))));
}

MshFile parse_msh(std::string_view bytes) {
  check_msh_start(bytes);
  const Sections sections = split_sections(bytes);
  const msh::Format format = msh::read_format(require_section(sections, "MeshFormat"));
  if (sections.contains("PartitionedEntities"))
    throw InputError("partitioned meshes are not read; save it without partitions");
  MshFile file;
  file.header = find_section(sections, "Notchkit");
  if (const std::optional<Scanner> names = find_section(sections, "PhysicalNames")) msh::read_names(*names, file);
  const std::optional<Scanner> entity_section = find_section(sections, "Entities");
  const msh::EntityGroups entities = entity_section ? msh::read_entities(*entity_section, format) : msh::EntityGroups();
  const bool parametric = !format.is_version_4 && sections.contains("ParametricNodes");
  const msh::NodeIndex index =
      msh::read_nodes(require_section(sections, parametric ? "ParametricNodes" : "Nodes"), format, parametric, file);

  std::vector<Scanner> views;
  for (auto [view, last] = sections.equal_range("NodeData"); file.header && view != last; ++view)
    views.push_back(view->second);
  file.data.resize(views.size());
  parallel_for(1 + count(views), [&](int task) {
    if (task == 0) {
      file.blocks = msh::read_elements(require_section(sections, "Elements"), format, index, entities);
    } else {
      file.data[task - 1] = msh::read_node_data(views[task - 1], format, index);
    }
  });
  return file;
}

}  // namespace notchkit
