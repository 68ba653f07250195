#pragma once

#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/msh/msh_file.hpp>
#include <notchkit/physics/solid/field.hpp>

namespace notchkit::solid {

/// A mesh or field of notchkit, or any mesh of tetrahedra. The lengths of the latter are multiplied by `unit`.
Field parse_field(MshFile file, double unit = 1);

void write_field(const std::string& path, const Field& field, const std::vector<View>& views = {},
                 MshEncoding encoding = MshEncoding::text);

}  // namespace notchkit::solid
