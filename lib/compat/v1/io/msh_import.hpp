#pragma once

#include <notchkit/formats/msh/msh_import.hpp>
