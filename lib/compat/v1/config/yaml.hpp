#pragma once

#include <notchkit/formats/yaml/yaml.hpp>
