#pragma once

#include <notchkit/fem/newton.hpp>
