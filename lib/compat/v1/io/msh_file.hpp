#pragma once

#include <notchkit/formats/msh/msh_file.hpp>
