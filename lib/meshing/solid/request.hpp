#pragma once

#include <notchkit/tetrahedra/mesh.hpp>

namespace notchkit::solid {

/// A line, a polynomial through nodes at equal steps, or the shorter arc of an ellipse between two.
struct ProfileSide {
  std::vector<Vec2> nodes;
  std::optional<Ellipse> ellipse = std::nullopt;
};

/// What the program that holds Gmsh is asked for.
struct CadRequest {
  std::string kind;                     // step, cross-hole, keyseat, extrude or revolve
  std::map<std::string, double> sizes;  // `extent` bounds the coordinates of all but a STEP file
  std::vector<Mirror> mirrors = {};
  std::vector<std::vector<ProfileSide>> profile = {};  // the outer loop, and the holes
};

/// The path of that program.
std::string cad_program();

std::string format_request(const CadRequest& request);
CadRequest parse_request(std::string_view text);

}  // namespace notchkit::solid
