#pragma once

#include <notchkit/formats/msh/scanner.hpp>
#include "../antiplane/field.hpp"

NOTCHKIT_RELEASED {
  inline constexpr int format_version = 1;  // of the files that these functions write for a plate or outline

  /// The $Notchkit section, which docs/meshes.md describes. Its solutions have no values yet.
  struct Header {
    std::vector<CurveShape> curves;
    std::optional<Vec2> tip;
    std::optional<Plate> plate;
    Problem problem{default_load, {}, {}};
    std::vector<Solution> solutions;
    std::vector<std::string> history;
  };

  /// The text between $Notchkit and $EndNotchkit.
  std::string format_header(const Field& field);
  Header parse_header(Scanner in);

  /// A name as MSH can quote it.
  std::string msh_name(const std::string& name);
}
