#pragma once

#include <notchkit/physics/solid/field.hpp>
#include <notchkit/picture/picture.hpp>

namespace notchkit::solid {

/// The shaded surface of a whole body with a quantity of each solution, and an inset at its peak. The quantities `mesh`
/// and `edges` show the numbers of the faces or edges instead, from two opposite sides.
Page picture_of(const Field& field, const PictureOptions& options);

}  // namespace notchkit::solid
