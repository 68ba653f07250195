#pragma once

#include <notchkit/problem/field.hpp>
#include <notchkit/problem/view.hpp>

#include <cstdint>

namespace notchkit {

/// Reads a mesh or field of notchkit, or any triangle mesh in MSH 2.2 or 4.1. "" or "-" is standard input.
Field read_field(const std::string& path);
Field parse_field(std::string_view bytes);

/// Their steps, which solids share. `decoded` takes the text if it is not plain, and must outlive the file's sections.
struct MshFile;
std::string read_msh_bytes(const std::string& path);
MshFile parse_saved_msh(std::string_view bytes, std::string& decoded);
Field plane_field(MshFile file);
/// `file_nodes` has the file's node at each node of a space.
void take_solutions(MshFile& file, int unknowns, const std::vector<int>& file_nodes, std::vector<Solution>& solutions);

enum class MshEncoding : std::uint8_t { text, binary };

/// Writes MSH 4.1, with any further views after the solutions. "" or "-" is standard output.
void write_field(const std::string& path, const Field& field, const std::vector<View>& views = {},
                 MshEncoding encoding = MshEncoding::text);

}  // namespace notchkit
