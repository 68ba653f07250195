#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/meshing/parts.hpp>

namespace notchkit {
namespace {

double depth_of(const Plate& plate) { return plate.depth.value_or(plate.width / 2); }

/// The upper flank of a sharp V. Without a given depth, a wide V ends in the plate's corners.
struct Flank {
  Vec2 way;  // (cos h, sin h), with h = α/2
  Vec2 apex;
  Vec2 mouth;

  Flank(const Plate& plate, double alpha) : way(direction(alpha / 2)), apex{depth_of(plate), plate.height / 2} {
    const double rise = apex.x * way.y / way.x;
    const bool reaches_corner = rise >= apex.y * (1 - 1e-12);
    mouth = {0, reaches_corner ? plate.height : apex.y + rise};
    if (rise > apex.y * (1 + 1e-12)) apex.x = apex.y * way.x / way.y;
  }
  [[nodiscard]] double length() const { return norm(mouth - apex); }
  /// The radius of the arc that touches the flank at its mouth.
  [[nodiscard]] double largest_radius() const { return length() * way.y / way.x; }
};

Flank flank_of(const Plate& plate) {
  const Flank flank(plate, plate.alpha.value_or(0));
  if (plate.depth && flank.apex.x < *plate.depth) {
    throw InputError("‹depth› {} does not fit a {}° notch; the flanks reach the corners at a depth of {:g}",
                     *plate.depth, plate.alpha.value_or(0), flank.apex.x);
  }
  return flank;
}

NotchPath sharp_v(const Plate& plate) {
  const Flank flank = flank_of(plate);
  return {{"notch", flank.mouth, flank.apex}};
}

NotchPath rounded_v(const Plate& plate) {
  const double alpha = plate.alpha.value_or(0);
  const double rc = plate.rc.value_or(0);
  const Flank flank = flank_of(plate);
  const double sweep = radians(90 - alpha / 2);
  if (rc * sweep < 1e-13 * plate.height) return sharp_v(plate);  // the arc is lost in rounding, as at 180°
  if (rc >= flank.largest_radius()) {
    double low = alpha;
    double high = 180;
    for (int halving = 0; halving < 50; ++halving) {
      const double middle = (low + high) / 2;
      (rc < Flank(plate, middle).largest_radius() ? high : low) = middle;
    }
    refuse_radius(plate, fmt::format("a {}° notch", alpha), flank.largest_radius(),
                  fmt::format(" or an angle above {:g}°", three_digits(high, std::ceil)));
  }
  const Vec2 centre = flank.apex - Vec2{rc / flank.way.y, 0};
  const Vec2 touch = centre + rc * Vec2{flank.way.y, flank.way.x};
  const Vec2 tip = centre + Vec2{rc, 0};
  if (norm(touch - flank.mouth) < 1e-13 * plate.height)
    return {{"notch", flank.mouth, tip, circle(centre, rc), -sweep}};
  return {{"notch", flank.mouth, touch}, {"notch", touch, tip, circle(centre, rc), -sweep}};
}

NotchPath v_with_hole(const Plate& plate) {
  const double rc = plate.rc.value_or(0);
  const Flank flank = flank_of(plate);
  const double limit = std::min({flank.length(), plate.height / 2, plate.width - flank.apex.x});
  if (rc >= limit) refuse_radius(plate, "this notch as an end hole", limit);
  const Vec2 touch = flank.apex + rc * Vec2{-flank.way.x, flank.way.y};
  return {
      {"notch", flank.mouth, touch},
      {"notch", touch, flank.apex + Vec2{rc, 0}, circle(flank.apex, rc), radians(plate.alpha.value_or(0) / 2 - 180)}};
}

NotchPath u_notch(const Plate& plate) {
  const double rc = plate.rc.value_or(0);
  const Vec2 tip{depth_of(plate), plate.height / 2};
  if (rc > tip.x || rc >= tip.y) refuse_radius(plate, "this U notch", std::min(tip.x, tip.y));
  const Vec2 centre = tip - Vec2{rc, 0};
  const Piece arc{"notch", centre + Vec2{0, rc}, tip, circle(centre, rc), -pi / 2};
  if (centre.x == 0) return {arc};
  return {{"notch", {0, arc.from.y}, arc.from}, arc};
}

// Half an ellipse with semi-axes t = depth and b = √(t rc).
NotchPath half_ellipse(const Plate& plate) {
  const Vec2 centre{0, plate.height / 2};
  const double t = depth_of(plate);
  const double b = std::sqrt(t * plate.rc.value_or(0));
  if (b >= centre.y) refuse_radius(plate, "this elliptic notch", square(centre.y) / t);
  return {{"notch", centre + Vec2{0, b}, centre + Vec2{t, 0}, Ellipse{centre, {t, 0}, b / t}, -pi / 2}};
}

template <Part (*Draw)(const Plate&)>
NotchPath path_to_tip(const Plate& plate) {
  const Part part = Draw(plate);
  NotchPath path;
  for (const Piece& piece : part.contour.pieces) {
    if (piece.name == "notch") path.push_back(piece);
    if (piece.to == part.tip) break;
  }
  return path;
}

}  // namespace

const std::vector<NotchShape>& notch_shapes() {
  static const std::vector<NotchShape> shapes{
      {"vc", true, true, rounded_v},
      {"v", true, false, sharp_v},
      {"crack", false, false, sharp_v},
      {.name = "u", .takes_alpha = false, .takes_rc = true, .path = u_notch, .is_slot = true},
      {"vo", true, true, v_with_hole},
      {"ellipse", false, true, half_ellipse}};
  return shapes;
}

const std::vector<NotchShape>& all_shapes() {
  static const std::vector<NotchShape> shapes = [] {
    std::vector<NotchShape> list = notch_shapes();
    list.push_back({"hole", false, true, path_to_tip<hole_part>, {"width", "height"}, hole_part});
    list.push_back(
        {"groove", true, true, path_to_tip<groove_part>, {"diameter", "minor", "height", "bore"}, groove_part});
    list.push_back(
        {"shoulder", false, true, path_to_tip<shoulder_part>, {"diameter", "minor", "height", "bore"}, shoulder_part});
    list.push_back(
        {"keyway", false, true, path_to_tip<keyway_part>, {"diameter", "width", "depth", "bore"}, keyway_part});
    return list;
  }();
  return shapes;
}

const NotchShape& find_notch_shape(const std::string& name) {
  return all_shapes()[require_name(name, names_of(all_shapes()), "shape")];
}

}  // namespace notchkit
