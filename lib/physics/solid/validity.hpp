#pragma once

#include <notchkit/physics/solid/field.hpp>

namespace notchkit::solid {

/// Away from singular edges: warns of strains that are not small or at a law's limit, and of stresses beyond its data.
/// A stress past a flaw of the law is an InputError.
void check_stresses(const Field& field);

}  // namespace notchkit::solid
