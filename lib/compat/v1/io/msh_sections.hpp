#pragma once

#include <notchkit/formats/msh/msh_sections.hpp>
