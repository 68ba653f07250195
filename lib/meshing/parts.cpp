#include <notchkit/meshing/parts.hpp>

#include <notchkit/base/error.hpp>

namespace notchkit {
namespace {

/// A flank shorter than this share of its arc is left out, and the arc runs on. That moves the surface by the square.
constexpr double shortest_flank = 1e-4;
/// The thinnest wall or step, as a share of the body's size.
constexpr double thinnest = 1e-4;
/// Sizes that agree this well are meant to be equal.
constexpr double rounding = 1e-9;
/// Beyond this multiple of the diameter, an arc's far centre costs the digits of its points.
constexpr double flattest_arc = 1e4;

void require_range(const std::string& option, double value, double least, double most, const std::string& body) {
  if (value >= least && value <= most) return;
  // The limits lie close to round sizes, so they need more than three digits.
  throw InputError("{} {} does not fit {}; use a value from {:.6g} to {:.6g}", option, value, body, least * (1 + 5e-6),
                   most * (1 - 5e-6));
}

/// Draws a contour piece by piece, and leaves out pieces without length.
struct Pen {
  Vec2 at;
  Contour contour = {};

  Pen& line(const std::string& name, Vec2 to) { return add({name, at, to}); }
  Pen& arc(const std::string& name, Vec2 to, const Ellipse& circle) {
    return add({name, at, to, circle, angle_between(at - circle.centre, to - circle.centre)});
  }
  Pen& add(const Piece& piece) {
    if (piece.to != at) contour.pieces.push_back(piece);
    at = piece.to;
    return *this;
  }
};

/// One side of a groove, or a fillet: an arc from the root, and then a flank up to the outer surface.
struct Profile {
  double outer;  // the radii of the bar
  double inner;
  double rc;
  Vec2 touch;  // where the arc ends: the radius, and the distance from the root along the axis
  Vec2 mouth;

  explicit Profile(const Plate& plate)
      : outer(plate.diameter.value_or(1) / 2), inner(plate.minor.value_or(0) / 2), rc(plate.rc.value_or(0)) {
    if (!plate.minor) throw InputError("shape {} needs ‹minor›, the smaller diameter", plate.shape);
    const std::string bar = fmt::format("a bar of diameter {}", 2 * outer);
    require_range("‹minor›", 2 * inner, 20 * thinnest * outer, 2 * (1 - thinnest) * outer, bar);
    if (rc > 2 * flattest_arc * outer) refuse_radius(plate, bar, 2 * flattest_arc * outer);
    const double alpha = plate.alpha.value_or(0);
    const Vec2 way = direction(alpha / 2);
    touch = {inner + rc * (1 - way.y), rc * way.x};
    const double flank = (outer - touch.x) / way.x;
    mouth = {outer, touch.y + flank * way.y};
    if (flank > shortest_flank * rc * radians(90 - alpha / 2)) return;
    const double depth = outer - inner;
    touch = mouth = {outer, std::sqrt(depth * (2 * rc - depth))};
  }
};

void require_length(const Plate& plate, const Profile& profile) {
  const double least = 2 * (profile.mouth.y + 2 * thinnest * profile.outer);
  require_range("‹height›", plate.height, least, 2 * profile.inner / thinnest, "this " + plate.shape);
}

/// The radius of the bore, which must leave a wall inside the radius `inner`; or 0.
double bore_radius(const Plate& plate, double inner) {
  const double margin = thinnest * plate.diameter.value_or(1);
  if (plate.bore) require_range("‹bore›", *plate.bore, 2 * margin, 2 * (inner - margin), "this " + plate.shape);
  return plate.bore.value_or(0) / 2;
}

/// Where a circle inside the section of radius `radius` leaves it, going counter-clockwise.
Vec2 exit_point(const Ellipse& fillet, double radius) {
  const double distance = norm(fillet.centre);
  const double along = (square(radius) - square(fillet.axis.x) + square(distance)) / (2 * distance);
  const Vec2 way = fillet.centre / distance;
  return along * way + std::sqrt(std::max(0.0, square(radius) - square(along))) * turn_right(way);
}

}  // namespace

double three_digits(double value, double (*round)(double)) {
  const double step = std::pow(10, std::floor(std::log10(value)) - 2);
  return round(value / step) * step;
}

void refuse_radius(const Plate& plate, const std::string& notch, double limit, const std::string& other) {
  throw InputError("‹rc› {} does not fit {}; use a radius below {:g}{}", plate.rc.value_or(0), notch,
                   three_digits(limit, std::floor), other);
}

double long_bar_height(const Plate& plate) {
  // The slowest end effect, a flat bar's, falls as exp(−4.2 y / D): to 4e-7 over 3.5 diameters.
  const Profile profile(plate);
  const double diameter = 2 * profile.outer;
  return std::max(8 * diameter, 7 * diameter + 2 * profile.mouth.y);
}

Part hole_part(const Plate& plate) {
  const double rc = plate.rc.value_or(0);
  const Vec2 centre{plate.width / 2, plate.height / 2};
  const double limit = (1 - thinnest) * std::min(centre.x, centre.y);
  if (rc > limit) refuse_radius(plate, "this plate as a hole", limit);
  const Vec2 tip = centre + Vec2{rc, 0};
  Pen pen{tip};
  pen.line(seam, {plate.width, centre.y}).line("right", {plate.width, plate.height}).line("top", {0, plate.height});
  pen.line("left", {0, centre.y}).line(seam, centre - Vec2{rc, 0});
  pen.arc("notch", centre + Vec2{0, rc}, circle(centre, rc)).arc("notch", tip, circle(centre, rc));
  return {
      pen.contour, tip, centre.x - rc, Mirror{Mirror::Flips::y, centre.y}, {"bottom", "right", "top", "left", "notch"}};
}

Part groove_part(const Plate& plate) {
  const Profile profile(plate);
  require_length(plate, profile);
  const Vec2 middle{0, plate.height / 2};
  const Vec2 tip{profile.inner, middle.y};
  Pen pen{tip};
  const double bore = bore_radius(plate, profile.inner);
  const std::string inside = plate.bore ? "bore" : "axis";
  pen.line(seam, {bore, middle.y}).line(inside, {bore, plate.height}).line("top", {profile.outer, plate.height});
  pen.line("right", middle + profile.mouth).line("notch", middle + profile.touch);
  pen.arc("notch", tip, circle(tip + Vec2{profile.rc, 0}, profile.rc));
  return {pen.contour,
          tip,
          profile.inner - bore,
          Mirror{Mirror::Flips::y, middle.y},
          {"bottom", "right", "top", inside, "notch"}};
}

Part shoulder_part(const Plate& plate) {
  const Profile profile(plate);
  require_length(plate, profile);
  const double step = plate.height / 2;
  const Vec2 tip{profile.inner, step - profile.touch.y};
  Pen pen{{profile.inner, 0}};
  const double bore = bore_radius(plate, profile.inner);
  pen.line("bottom", {bore, 0})
      .line(plate.bore ? "bore" : "axis", {bore, plate.height})
      .line("top", {profile.outer, plate.height});
  pen.line("right", {profile.outer, step}).line(profile.rc > 0 ? "right" : "notch", {profile.touch.x, step});
  pen.arc("notch", tip, circle(tip + Vec2{profile.rc, 0}, profile.rc)).line("right", {profile.inner, 0});
  return {pen.contour, tip, profile.inner - bore};
}

Part keyway_part(const Plate& plate) {
  const double radius = plate.diameter.value_or(1) / 2;
  const std::string section = fmt::format("a section of diameter {}", 2 * radius);
  const double margin = 2 * thinnest * radius;
  require_range("‹width›", plate.width, margin, 2 * radius - margin, section);
  const double wall = plate.width / 2;
  Vec2 mouth{wall, std::sqrt(square(radius) - square(wall))};
  if (!plate.depth) throw InputError("shape keyway needs ‹depth›");
  require_range("‹depth›", *plate.depth, radius - mouth.y + margin, radius + mouth.y - margin,
                fmt::format("a slot {} wide in {}", plate.width, section));
  const double floor = radius - *plate.depth;
  const double rc = plate.rc.value_or(0);
  if (rc > wall * (1 + rounding)) refuse_radius(plate, fmt::format("a slot {} wide", plate.width), wall);
  const Ellipse fillet = circle({rc > wall * (1 - rounding) ? 0 : wall - rc, floor + rc}, rc);
  Vec2 touch = fillet.centre + Vec2{rc, 0};
  if (mouth.y - touch.y < shortest_flank * rc) touch = mouth = exit_point(fillet, radius);
  const Vec2 foot{fillet.centre.x, floor};
  const Vec2 normal = rc > 0 ? unit(lerp(foot, touch, 0.5) - fillet.centre) : direction(-45);
  const Vec2 tip = fillet.centre + rc * normal;
  const Ellipse surface = circle({}, radius);
  Pen pen{{0, floor}};
  std::vector<std::string> names{"outer", "notch"};
  const double bore = bore_radius(plate, floor);
  if (bore > 0) {
    pen.line(seam, {0, bore}).arc("bore", {bore, 0}, circle({}, bore)).arc("bore", {0, -bore}, circle({}, bore));
    names.emplace_back("bore");
  }
  pen.line(seam, {0, -radius}).arc("outer", {radius, 0}, surface).arc("outer", mouth, surface);
  pen.line("notch", touch).arc("notch", tip, fillet).arc("notch", foot, fillet).line("notch", {0, floor});
  const double ligament = std::sqrt(square(radius) - square(cross(tip, normal))) - dot(tip, normal);
  return {pen.contour, tip, bore > 0 ? norm(tip) - bore : ligament, Mirror{Mirror::Flips::x, 0}, names};
}

}  // namespace notchkit
