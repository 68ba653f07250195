#pragma once

#include "expression.hpp"
#include "problem.hpp"

NOTCHKIT_RELEASED {
  /// A problem's boundary entries, attached to the sides of a mesh. The mesh must outlive it.
  class Conditions {
   public:
    Conditions(const Mesh& mesh, const Problem& problem);

    /// Set on a support.
    [[nodiscard]] std::optional<double> displacement(Side side) const;
    [[nodiscard]] bool is_free(Side side) const;
    /// The traction at fraction s of a side.
    [[nodiscard]] double traction(Side side, double s) const;
    /// ∫ g ds from fraction `from` to `to` of a side.
    [[nodiscard]] double force(Side side, double from, double to) const;

   private:
    struct Core;
    std::shared_ptr<Core> core_;
  };
}
