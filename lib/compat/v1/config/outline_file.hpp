#pragma once

#include <notchkit/formats/yaml/outline_file.hpp>
