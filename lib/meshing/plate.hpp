#pragma once

#include <notchkit/meshing/outline.hpp>

namespace notchkit {

/// The rectangle [0, width] × [0, height] with a notch in the middle of its left side, or a standard part: a plate
/// with a hole, the meridian of a bar with a groove or shoulder, or a section with a keyway. A size that the shape does
/// not take keeps its default.
struct Plate {
  std::string shape = "vc";
  std::optional<double> alpha = std::nullopt;  // the full opening, in degrees
  std::optional<double> rc = std::nullopt;     // the radius at the tip
  std::optional<double> depth = std::nullopt;
  double width = 1;
  double height = 1;
  std::optional<double> diameter = std::nullopt;
  std::optional<double> minor = std::nullopt;  // the diameter at the root of a groove, or below a shoulder
  std::optional<double> bore = std::nullopt;   // its diameter

  bool operator==(const Plate&) const = default;
};

/// A plate as a user gives it.
struct PlateOptions {
  std::string shape = "vc";
  std::optional<double> alpha = std::nullopt;
  std::optional<double> rc = std::nullopt;
  std::optional<double> depth = std::nullopt;
  std::optional<double> width = std::nullopt;
  std::optional<double> height = std::nullopt;
  std::optional<double> diameter = std::nullopt;
  std::optional<double> minor = std::nullopt;
  std::optional<double> bore = std::nullopt;
};

/// Fills in the shape's defaults, and refuses the sizes that it does not take.
Plate make_plate(const PlateOptions& options);

/// The upper half of a notch, from its mouth on x = 0 to its tip on y = height / 2. For a standard part, the pieces of
/// the notch that lead up to the tip.
using NotchPath = std::vector<Piece>;

struct Part;

struct NotchShape {
  std::string name;
  bool takes_alpha;
  bool takes_rc;
  NotchPath (*path)(const Plate&);
  std::vector<std::string> sizes = {"depth", "width", "height"};  // what it takes besides alpha and rc
  Part (*part)(const Plate&) = nullptr;                           // set for the standard parts
  bool is_slot = false;  // its flanks are parallel, so that J does not depend on the path
};

/// The notches in the side of a plate.
const std::vector<NotchShape>& notch_shapes();
/// Those, and the standard parts.
const std::vector<NotchShape>& all_shapes();
const NotchShape& find_notch_shape(const std::string& name);

/// Checks that the parameters are the ones that the shape takes, and in range.
void check_parameters(const Plate& plate);

/// The plate's notch, or an InputError with the limit that it breaks.
NotchPath notch_path(const Plate& plate);

/// Both check the sizes, as notch_path does.
Vec2 plate_tip(const Plate& plate);
Box plate_bounds(const Plate& plate);

/// A mesh with the symmetry of the shape. A plate has the boundaries bottom, right, top, left and notch, a bar has axis
/// or bore in place of left, and a keyway has outer and notch. With a `ligament_slope`, edges on the ligament are at
/// most that times their distance from the tip plus its radius.
Mesh mesh_plate(const Plate& plate, std::optional<double> size = std::nullopt,
                std::optional<double> ligament_slope = std::nullopt);

/// Edges of slope · (r + core · radius) at the distance r from a rounded tip, where the stress is wanted.
struct Grading {
  double slope = 1;
  double core = 0.5;
  /// Of the growth of the edges away from there.
  std::optional<double> steepest_slope = std::nullopt;
  bool has_collar = false;  // as in MeshOptions
};

/// For elements of high order: the mesh is as coarse as the grading lets it be.
Mesh mesh_graded_plate(const Plate& plate, const Grading& grading);

}  // namespace notchkit
