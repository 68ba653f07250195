#pragma once

#include <notchkit/physics/solid/field.hpp>

#include <variant>

namespace notchkit {

/// A mesh or field of either dimension.
std::variant<Field, solid::Field> read_any_field(const std::string& path);

}  // namespace notchkit
