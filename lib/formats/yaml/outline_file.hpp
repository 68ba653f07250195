#pragma once

#include <notchkit/formats/yaml/yaml.hpp>
#include <notchkit/meshing/outline.hpp>

namespace notchkit {

struct OutlineFile {
  Outline outline;
  std::optional<double> size;
};

OutlineFile parse_outline(const Yaml& root);

}  // namespace notchkit
