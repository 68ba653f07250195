#pragma once

#include <notchkit/formats/msh/msh_sections.hpp>

namespace notchkit::msh {

/// From each entity of a partitioned mesh to the entity that it is a part of, both by dimension and tag.
using Parents = std::map<std::pair<int, int>, std::pair<int, int>>;

/// Reads $PartitionedEntities, and adds their groups to `entities`.
Parents read_partitions(Scanner in, const Format& format, EntityGroups& entities);

/// Gives each block back to its parent, and drops the lines and points along which the mesh was cut.
void join_partitions(const Parents& parents, std::vector<ElementBlock>& blocks);

/// A physical number without its sign, which only reverses the entity.
int physical_number(Scanner& in);

}  // namespace notchkit::msh
