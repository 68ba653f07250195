#pragma once

#include <notchkit/formats/dxf/account.hpp>

#include <string>
#include <string_view>

namespace notchkit {

/// Whether a file starts like a DXF or DWG drawing.
bool looks_like_drawing(std::string_view bytes);

/// The records of a DXF file that can shape the body, with only their geometric groups, as text for dxflib. That trusts
/// its input: it reads a bad number as zero, and allocates whatever a count says. So this refuses such files first.
/// Names come out in UTF-8.
std::string screen_dxf(std::string_view bytes, Account& account);

}  // namespace notchkit
