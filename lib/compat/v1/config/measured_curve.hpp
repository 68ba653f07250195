#pragma once

#include <notchkit/formats/yaml/measured_curve.hpp>
