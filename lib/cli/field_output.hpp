#pragma once

#include <notchkit/cli/arguments.hpp>
#include <notchkit/formats/msh/field_file.hpp>

namespace notchkit {

/// Writes the field as --output and --binary ask.
inline void write_output(const Arguments& arguments, const Field& field) {
  write_field(arguments.output(), field, {}, arguments.has("--binary") ? MshEncoding::binary : MshEncoding::text);
}

}  // namespace notchkit
