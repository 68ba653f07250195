#include <notchkit/meshing/plate.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/meshing/generate.hpp>
#include <notchkit/meshing/parts.hpp>

namespace notchkit {
namespace {

/// The smallest radius, as a share of the body's extent, that leaves its arc enough digits.
constexpr double least_radius = 1e-9;
/// Wider flanks make a groove hundreds of times longer than deep.
constexpr double widest_groove = 179;

Part upper_half(const Plate& plate, const NotchPath& path) {
  const Vec2 tip = path.back().to;
  const Vec2 far{plate.width, tip.y};
  const Vec2 top_right{plate.width, plate.height};
  const Vec2 top_left{0, plate.height};
  Contour contour{{{seam, tip, far}, {"right", far, top_right}, {"top", top_right, top_left}}};
  if (path.front().from != top_left) contour.pieces.push_back({"left", top_left, path.front().from});
  contour.pieces.insert(contour.pieces.end(), path.begin(), path.end());
  return {
      contour, tip, plate.width - tip.x, Mirror{Mirror::Flips::y, tip.y}, {"bottom", "right", "top", "left", "notch"}};
}

Part part_of(const Plate& plate) {
  check_parameters(plate);
  const NotchShape& shape = find_notch_shape(plate.shape);
  return shape.part != nullptr ? shape.part(plate) : upper_half(plate, shape.path(plate));
}

/// No arc of a part reaches beyond the ends of all its pieces.
Box bounds_of(const Part& part) {
  Box box;
  for (const Piece& piece : part.contour.pieces) {
    box.add(piece.from);
    if (part.mirror) box.add((*part.mirror)(piece.from));
  }
  return box;
}

void refuse_other_sizes(const NotchShape& shape, const PlateOptions& given) {
  for (const auto& [name, value] : {std::pair{"depth", given.depth},
                                    {"width", given.width},
                                    {"height", given.height},
                                    {"diameter", given.diameter},
                                    {"minor", given.minor},
                                    {"bore", given.bore}}) {
    if (value && !find_name(name, shape.sizes))
      throw InputError("shape {} takes no ‹{}›; its sizes are ‹{}›", shape.name, name, join(shape.sizes, "›, ‹"));
  }
}

void check_standard_part(const Plate& plate, const NotchShape& shape) {
  const bool is_round = find_name("diameter", shape.sizes).has_value();
  const double diameter = plate.diameter.value_or(1);
  if (!(diameter >= 1e-12 && diameter <= 1e9)) throw InputError("‹diameter› must be from 1e-12 to 1e9");
  const double alpha = plate.alpha.value_or(0);
  if (!shape.takes_alpha && alpha != 0) throw InputError("shape {} takes no ‹alpha›", shape.name);
  if (!(alpha >= 0 && alpha <= widest_groove))
    throw InputError("‹alpha› {} is out of range; use an angle from 0° to {}°", alpha, widest_groove);
  if (!plate.rc) throw InputError("shape {} needs ‹rc›, the radius of its notch", shape.name);
  const double length = find_name("height", shape.sizes) ? plate.height : 0;
  const double least = least_radius * std::max(is_round ? diameter : plate.width, length);
  if (!(*plate.rc >= least) && !(is_round && *plate.rc == 0)) {
    throw InputError("‹rc› {} is too small; use a radius of {:g} or more{}", *plate.rc, least,
                     is_round ? ", or 0 for a sharp notch" : "");
  }
}

void check_rectangle(const Plate& plate) {
  const double extent = std::max(plate.width, plate.height);
  if (!(std::min(plate.width, plate.height) >= std::max(1e-4 * extent, 1e-12) && extent <= 1e9)) {
    throw InputError("‹width› and ‹height› must be from 1e-12 to 1e9, and within a factor of 10000 of each other");
  }
}

void check_side_notch(const Plate& plate, const NotchShape& shape) {
  const double extent = std::max(plate.width, plate.height);
  if (plate.depth && !(*plate.depth >= 1e-6 * extent && *plate.depth <= plate.width - 1e-6 * extent)) {
    throw InputError("‹depth› {} must be between 0 and the width, {}", *plate.depth, plate.width);
  }
  const double alpha = plate.alpha.value_or(0);
  const double rc = plate.rc.value_or(0);
  if (!shape.takes_alpha && alpha != 0) throw InputError("shape {} takes no ‹alpha›", shape.name);
  if (!shape.takes_rc && rc != 0) throw InputError("shape {} takes no ‹rc›", shape.name);
  if (shape.takes_alpha && !plate.alpha) throw InputError("shape {} needs ‹alpha›, the full opening angle", shape.name);
  if (alpha < 0 || alpha > 180 || (shape.name == "vc" && alpha == 0)) {
    throw InputError("‹alpha› {} is out of range; use an angle above 0° and up to 180°", alpha);
  }
  if (!shape.takes_rc || (shape.name == "vc" && alpha == 180 && !plate.rc)) return;
  if (!plate.rc) throw InputError("shape {} needs ‹rc›, the radius at the tip", shape.name);
  if (rc < least_radius * extent) {
    throw InputError("‹rc› {} is too small; use a radius of {:g} or more, or ‹shape› v for a sharp notch", rc,
                     least_radius * extent);
  }
}

/// Along the ligament, and in a standard part, whose peak may lie anywhere on the notch, along its arcs too.
void add_fine_spots(MeshOptions& options, const Part& part, const Piece& arc, const Grading& grading, bool along_arcs) {
  const double core = grading.core * std::min(arc.curvature_radius(1), norm(arc.velocity(1)));
  const auto add = [&](Vec2 point, double r) {
    return options.fine_spots.emplace_back(point, grading.slope * (r + core)).second / 3;  // the step to the next
  };
  options.steepest_slope = grading.steepest_slope;
  options.has_collar = grading.has_collar;
  const Vec2 normal = along_arcs ? unit(part.tip - arc.ellipse.value_or(Ellipse()).centre) : Vec2{1, 0};
  for (double r = 0; r < part.ligament;) r += add(part.tip + r * normal, r);
  if (!along_arcs) return;
  // Without a mirror plane, the peak lies some way along the arc from the tip, so the edges grow more slowly there.
  const double growth = part.mirror ? 1 : 0.35;
  for (const Piece& piece : part.contour.pieces) {
    if (piece.ellipse != arc.ellipse) continue;
    for (double s = 0; s < 1;) s += add(piece.at(s), growth * norm(piece.at(s) - part.tip)) / norm(piece.velocity(s));
  }
}

/// A hole has a second peak, opposite its tip.
void mirror_fine_spots(MeshOptions& options, Mirror mirror) {
  for (const auto& [point, size] : std::vector(options.fine_spots))
    options.fine_spots.emplace_back(mirror(point), size);
}

Mesh mesh_part(const Plate& plate, std::optional<double> size, const std::optional<Grading>& grading, int order) {
  Part part = part_of(plate);
  part.contour.region = "plate";
  const NotchShape& shape = find_notch_shape(plate.shape);
  const Piece last = shape.path(plate).back();
  MeshOptions options{size, std::nullopt, !last.ellipse && part.tip.x > 0};
  options.order = order;
  if (part.mirror)
    options.whole_extent = shape.part != nullptr ? bounds_of(part).extent() : std::max(plate.width, plate.height);
  if (grading && last.ellipse) add_fine_spots(options, part, last, *grading, shape.part != nullptr);
  if (shape.part == hole_part) mirror_fine_spots(options, {Mirror::Flips::x, plate.width / 2});
  Mesh mesh = mesh_outline({{part.contour}, part.tip}, options);
  return part.mirror ? mirrored(mesh, *part.mirror, part.boundaries) : mesh;
}

}  // namespace

Plate make_plate(const PlateOptions& options) {
  const NotchShape& shape = find_notch_shape(options.shape);
  refuse_other_sizes(shape, options);
  Plate plate{shape.name,
              options.alpha,
              options.rc,
              options.depth,
              options.width.value_or(1),
              options.height.value_or(1),
              options.diameter,
              options.minor,
              options.bore};
  if (!find_name("diameter", shape.sizes)) return plate;
  const double diameter = plate.diameter.emplace(options.diameter.value_or(1));
  if (shape.part == keyway_part) {  // the usual proportions of a parallel key
    plate.width = options.width.value_or(diameter / 4);
    plate.depth = options.depth.value_or(diameter / 8);
  } else if (!options.height) {
    plate.height = diameter;
    check_parameters(plate);
    plate.height = long_bar_height(plate);
  }
  return plate;
}

void check_parameters(const Plate& plate) {
  const NotchShape& shape = find_notch_shape(plate.shape);
  const auto changed = [](double size) { return size == 1 ? std::nullopt : std::optional(size); };
  refuse_other_sizes(shape, {plate.shape, plate.alpha, plate.rc, plate.depth, changed(plate.width),
                             changed(plate.height), plate.diameter, plate.minor, plate.bore});
  if (!find_name("diameter", shape.sizes)) check_rectangle(plate);
  (shape.part != nullptr ? check_standard_part : check_side_notch)(plate, shape);
}

NotchPath notch_path(const Plate& plate) {
  check_parameters(plate);
  return find_notch_shape(plate.shape).path(plate);
}

Vec2 plate_tip(const Plate& plate) { return part_of(plate).tip; }

Box plate_bounds(const Plate& plate) { return bounds_of(part_of(plate)); }

Mesh mesh_plate(const Plate& plate, std::optional<double> size, std::optional<double> ligament_slope) {
  return mesh_part(plate, size, ligament_slope ? std::optional(Grading{*ligament_slope}) : std::nullopt, 1);
}

Mesh mesh_graded_plate(const Plate& plate, const Grading& grading) {
  return mesh_part(plate, plate_bounds(plate).extent() / 2, grading, 1);
}

Mesh mesh_plate_for_order(const Plate& plate, std::optional<double> size, int order) {
  return mesh_part(plate, size, std::nullopt, order);
}

}  // namespace notchkit
