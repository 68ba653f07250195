#pragma once

#include <notchkit/meshing/outline.hpp>

namespace notchkit {

/// The rectangle [0, width] × [0, height] with a notch in the middle of its left side.
struct Plate {
  std::string shape = "vc";
  std::optional<double> alpha = std::nullopt;  // the full opening, in degrees
  std::optional<double> rc = std::nullopt;     // the radius at the tip
  std::optional<double> depth = std::nullopt;
  double width = 1;
  double height = 1;

  bool operator==(const Plate&) const = default;
};

/// The upper half of a notch, from its mouth on x = 0 to its tip on y = height / 2.
using NotchPath = std::vector<Piece>;

struct NotchShape {
  std::string name;
  bool takes_alpha;
  bool takes_rc;
  NotchPath (*path)(const Plate&);
};

const std::vector<NotchShape>& notch_shapes();
const NotchShape& find_notch_shape(const std::string& name);

/// Checks that the parameters are the ones that the shape takes, and in range.
void check_parameters(const Plate& plate);

/// The plate's notch, or an InputError with the limit that it breaks.
NotchPath notch_path(const Plate& plate);

/// A mesh that is symmetric about the ligament, with the boundaries bottom, right, top, left and notch.
/// With a `ligament_slope`, edges on the ligament are at most that times their distance from the tip plus its radius.
Mesh mesh_plate(const Plate& plate, std::optional<double> size = std::nullopt,
                std::optional<double> ligament_slope = std::nullopt);

}  // namespace notchkit
