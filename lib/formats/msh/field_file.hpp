#pragma once

#include <notchkit/problem/field.hpp>
#include <notchkit/problem/view.hpp>

namespace notchkit {

/// Reads a mesh or field of notchkit, or any triangle mesh in MSH 2.2 or 4.1. "" or "-" is standard input.
Field read_field(const std::string& path);
Field parse_field(std::string_view bytes);

enum class MshEncoding : std::uint8_t { text, binary };

/// Writes MSH 4.1, with any further views after the solutions. "" or "-" is standard output.
void write_field(const std::string& path, const Field& field, const std::vector<View>& views = {},
                 MshEncoding encoding = MshEncoding::text);

}  // namespace notchkit
