#pragma once

#include <notchkit/formats/msh/text_rows.hpp>
