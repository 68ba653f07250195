#pragma once

#include <notchkit/formats/msh/scanner.hpp>
