#include <notchkit/formats/msh/msh_entities.hpp>

#include <cstdint>
#include <set>

namespace notchkit::msh {
namespace {

/// Reads what ends the record of any entity: its box, its groups, and the entities that bound it.
Groups read_groups(Scanner& in, int dimension) {
  Groups groups;
  for (int i = 0; i < (dimension == 0 ? 3 : 6); ++i) in.skip_real();
  for (int left = in.count(1); left > 0; --left) groups.push_back(physical_number(in));
  for (int left = dimension > 0 ? in.count(1) : 0; left > 0; --left) in.integer();
  std::erase(groups, 0);
  std::ranges::sort(groups);
  groups.erase(std::ranges::unique(groups).begin(), groups.end());
  return groups;
}

}  // namespace

int physical_number(Scanner& in) {
  const int number = in.integer();
  return number == INT32_MIN ? 0 : std::abs(number);
}

EntityGroups read_entities(Scanner in, const Format& format) {
  in.use(format.encoding, false);
  EntityGroups entities;
  const std::array counts{in.count(5), in.count(5), in.count(5), in.count(5)};
  for (int dimension = 0; dimension < 4; ++dimension) {
    for (int e = 0; e < counts.at(dimension); ++e) {
      const int tag = in.integer();
      entities[{dimension, tag}] = read_groups(in, dimension);
    }
  }
  in.expect_end();
  return entities;
}

Parents read_partitions(Scanner in, const Format& format, EntityGroups& entities) {
  in.use(format.encoding, false);
  const std::uint64_t announced = in.size();
  for (int left = 2 * in.count(2); left > 0; --left) in.integer();  // the ghost entities
  Parents parents;
  std::set<int> present;
  const std::array counts{in.count(5), in.count(5), in.count(5), in.count(5)};
  for (int dimension = 0; dimension < 4; ++dimension) {
    for (int e = 0; e < counts.at(dimension); ++e) {
      const std::pair entity{dimension, in.integer()};
      parents[entity] = {in.integer(), in.integer()};
      for (int left = in.count(1); left > 0; --left) {
        const int partition = in.integer();
        if (dimension >= 2) present.insert(partition);
      }
      entities[entity] = read_groups(in, dimension);
    }
  }
  in.expect_end();
  if (present.size() == 1 && announced > 1)
    throw InputError("the file holds one of {} partitions; save them in one file, without -part_split", announced);
  return parents;
}

void join_partitions(const Parents& parents, std::vector<ElementBlock>& blocks) {
  const auto parent_of = [&](const ElementBlock& block) {
    const std::pair entity{block.dimension, block.entity};
    return parents.contains(entity) ? parents.at(entity) : entity;
  };
  std::erase_if(blocks, [&](const ElementBlock& block) { return parent_of(block).first != block.dimension; });
  for (ElementBlock& block : blocks) block.entity = parent_of(block).second;
}

}  // namespace notchkit::msh
