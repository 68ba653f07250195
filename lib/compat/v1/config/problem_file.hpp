#pragma once

#include <notchkit/formats/yaml/yaml.hpp>
#include "../antiplane/field.hpp"

NOTCHKIT_RELEASED {
  struct ProblemFile {
    Problem problem;
    std::optional<Vec2> tip;
  };

  /// With a mesh, names are checked against it and take its spelling.
  ProblemFile parse_problem(const Yaml& root, const std::vector<Model>& catalogue, const Mesh* mesh = nullptr);

  /// The model of a body whose regions are all fixed, named after them; nothing if some region is left open.
  std::optional<Model> model_of_regions(const Field& field);
}
