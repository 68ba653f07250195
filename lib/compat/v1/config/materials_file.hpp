#pragma once

#include <notchkit/formats/yaml/materials_file.hpp>
