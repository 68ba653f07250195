#pragma once

#include <notchkit/formats/msh/scanner.hpp>
#include <notchkit/problem/field.hpp>

namespace notchkit {

inline constexpr int format_version = 3;

/// The $Notchkit section, which docs/meshes.md describes. Its solutions have no values yet.
struct Header {
  std::vector<CurveShape> curves;
  std::optional<Vec2> tip;
  std::optional<Plate> plate;
  Problem problem;
  int unknowns = 1;  // per node
  std::vector<Solution> solutions;
  std::vector<std::string> history;
};

/// The text between $Notchkit and $EndNotchkit.
std::string format_header(const Field& field);
Header parse_header(Scanner in);
/// Its lines from the problem on, which a solid has too.
std::string format_job(const Problem& problem, const std::vector<Solution>& solutions, int unknowns,
                       const std::vector<std::string>& history);
/// Its lines that give the problem.
std::string format_problem(const Problem& problem);

}  // namespace notchkit
