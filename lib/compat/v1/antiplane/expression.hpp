#pragma once

#include <notchkit/base/vec2.hpp>
#include "../released.hpp"

#include <memory>
#include <string>

NOTCHKIT_RELEASED {
  /// A traction in Pa: a quantity such as "100 MPa", or a formula in x, y, the outward normal nx, ny, the load F and
  /// pi, whose numbers may have units.
  class Expression {
   public:
    /// Refuses text that does not parse.
    Expression(const std::string& text, double load);

    double operator()(Vec2 point, Vec2 normal) const;
    /// The same at every point.
    [[nodiscard]] bool is_constant() const;
    [[nodiscard]] bool uses_load() const;

   private:
    struct Core;
    std::shared_ptr<Core> core_;
  };

  /// A quantity as plain SI digits, so that equal tractions compare equal; a formula as it is.
  std::string normalise_traction(const std::string& text);
}
