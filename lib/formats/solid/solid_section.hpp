#pragma once

#include <notchkit/formats/msh/scanner.hpp>
#include <notchkit/physics/solid/field.hpp>

/// The section $Solid, which docs/solids.md describes: all of a mesh but its cells, and the notches' errors.
namespace notchkit::solid {

std::string format_solid(const Field& field);

/// Fills the mesh and the records, and returns the bar's section.
std::optional<Bar> parse_solid(Scanner in, Mesh& mesh, std::vector<Solution>& solutions);

}  // namespace notchkit::solid
