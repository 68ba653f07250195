#include <notchkit/formats/dxf/meridian.hpp>

#include <notchkit/base/text.hpp>

#include <fmt/core.h>

#include <functional>

namespace notchkit {
namespace {

/// The share by which the areas of like halves may differ.
constexpr double like_halves = 1e-4;
/// An end may be out of square by this angle.
constexpr double flat_end = 1e-3;

/// The pieces in the coordinates of a meridian: the distance from the axis, and that along it.
Box meridian_box(const Chain& chain, const ShaftAxis& axis) {
  Box box;
  for (const Piece& piece : chain) {
    for (const double s : {0.0, 0.25, 0.5, 0.75})
      box.add(Vec2{std::abs(axis.side_of(piece.at(s))), axis.along(piece.at(s))});
  }
  return box;
}

bool is_on_left(const Chain& chain, const ShaftAxis& axis) { return axis.side_of(chain[0].at(0.5)) > 0; }

bool are_alike(const DrawnBody& a, const DrawnBody& b) { return std::abs(a.area - b.area) <= like_halves * a.area; }

int names_in(const DrawnBody& body) {
  std::set<std::string> names;
  for (const Piece& piece : body.boundary->pieces) names.insert(piece.name);
  return count(names);
}

bool is_better(const DrawnBody& a, const DrawnBody& b) {
  if (a.boundary->is_on_axis != b.boundary->is_on_axis) return b.boundary->is_on_axis;
  return are_alike(a, b) ? names_in(a) > names_in(b) : a.area > b.area;
}

void for_each_piece(Outline& outline, const std::function<void(Piece&)>& change) {
  for (Contour& contour : outline.contours) std::ranges::for_each(contour.pieces, change);
  for (Chain& slit : outline.slits) std::ranges::for_each(slit, change);
}

/// Whether the user's own layer `top` lies below `bottom`, or the one that there is at the wrong end.
bool is_named_downwards(const Chain& boundary, const ShaftAxis& axis, double reach) {
  const Box box = meridian_box(boundary, axis);
  return std::ranges::any_of(boundary, [&](const Piece& piece) {
    const double wrong_end = same_name(piece.name, "top") ? box.low.y : box.high.y;
    return (same_name(piece.name, "top") || same_name(piece.name, "bottom")) &&
           std::max(std::abs(axis.along(piece.from) - wrong_end), std::abs(axis.along(piece.to) - wrong_end)) <= reach;
  });
}

/// Names the flat pieces at a height, and returns their ends with the places that make them quite flat.
std::map<Vec2, Vec2> name_end(Chain& boundary, const std::string& name, double y, double reach, Account& account) {
  std::map<Vec2, Vec2> moves;
  for (Piece& piece : boundary) {
    const bool is_flat = !piece.is_curved() && std::abs(piece.to.y - piece.from.y) <= flat_end * piece.length();
    if (is_flat && std::abs(piece.from.y - y) <= reach) {
      piece.name = name;
      for (const Vec2 end : {piece.from, piece.to}) moves[end] = {end.x, y};
    } else if (same_name(piece.name, name)) {
      account.warn(
          "piece",
          fmt::format("a piece on layer '{}' is not at that end of the shaft, and is named 'boundary'", piece.name));
      piece.name = "boundary";
    }
  }
  if (moves.empty())
    account.warn("end", fmt::format("the shaft has no flat end at its {0}, so no boundary is named '{0}'", name));
  return moves;
}

}  // namespace

std::vector<ShaftHalves> paired_halves(const std::vector<DrawnBody>& bodies, const ShaftAxis& axis) {
  std::vector<Box> boxes;
  boxes.reserve(bodies.size());
  for (const DrawnBody& body : bodies) boxes.push_back(meridian_box(body.boundary->pieces, axis));
  const BoxIndex index(boxes);
  std::vector<bool> is_paired(bodies.size());
  std::vector<ShaftHalves> all;
  for (int i = 0; i < count(bodies); ++i) {
    if (is_paired[i]) continue;
    ShaftHalves& halves = all.emplace_back(ShaftHalves{bodies[i]});
    const bool is_left = is_on_left(bodies[i].boundary->pieces, axis);
    for (const int j : index.meeting(boxes[i])) {
      const double shared = std::min(boxes[i].high.y, boxes[j].high.y) - std::max(boxes[i].low.y, boxes[j].low.y);
      if (j <= i || is_paired[j] || is_on_left(bodies[j].boundary->pieces, axis) == is_left ||
          2 * shared < boxes[i].high.y - boxes[i].low.y)
        continue;
      is_paired[j] = true;
      halves = is_better(bodies[j], bodies[i]) ? ShaftHalves{bodies[j], bodies[i]} : ShaftHalves{bodies[i], bodies[j]};
      break;
    }
  }
  return all;
}

bool is_end_view(const DrawnBody& body, const ShaftAxis& axis) {
  const double reach = widest_gap * body.boundary->box.extent();
  const Vec2 middle = axis.foot_of(lerp(body.boundary->box.low, body.boundary->box.high, 0.5));
  const double slack = body.boundary->box.extent() / 4;  // a keyway shifts the middle
  double sweep = 0;
  for (const Piece& piece : body.boundary->pieces) {
    if (piece.ellipse && std::abs(axis.side_of(piece.ellipse->centre)) <= reach &&
        norm(piece.ellipse->centre - middle) < slack)
      sweep += std::abs(degrees(piece.sweep));
  }
  return sweep > 120;
}

void check_shaft(const ShaftHalves& halves, const Survey& survey, const std::vector<Piece>& hidden_edges,
                 const ShaftAxis& axis, double extent, Account& account) {
  const DrawnBody& body = halves.taken;
  const double margin = widest_gap * extent;
  if (halves.other && !are_alike(body, *halves.other))
    account.warn(
        "half",
        fmt::format("the halves of the shaft differ, with areas of {:g} and {:g}; the first, round {}, is taken",
                    body.area, halves.other->area,
                    drawn_at(lerp(body.boundary->box.low, body.boundary->box.high, 0.5))));
  account.leave_out("contour", "across the axis", count(body.features));
  for (const Trace* feature : body.features)
    account.warn(
        "contour",
        fmt::format(
            "the contour {} lies across the axis, as a keyway or cross hole does; it is left out, with its notch",
            feature->place()));
  for (const Trace* hole : body.holes)
    account.warn("cavity", fmt::format("the contour {} becomes a cavity that runs round the axis", hole->place()));
  const Interior material = body.material();
  const Box box = meridian_box(body.boundary->pieces, axis).widened(margin);
  const auto bore = std::ranges::find_if(survey.spokes, [&](const Piece& spoke) {
    const double along = axis.along(spoke.from);
    return along >= box.low.y && along <= box.high.y && material.is_touched_by({"", spoke.to, spoke.to}, margin) &&
           !material.is_touched_by({"", spoke.at(0.5), spoke.at(0.5)}, margin);
  });
  if (bore != survey.spokes.end() && body.boundary->is_on_axis)
    account.warn("bore",
                 fmt::format("the lines near {} are read as a blind bore; if they show a keyway or a slot, erase them",
                             drawn_at(bore->to)));
  const auto hidden = std::ranges::find_if(hidden_edges, [&](const Piece& edge) {
    return material.is_entered_by(edge, margin) || material.is_entered_by(mapped(edge, axis.reflection()), margin);
  });
  if (hidden != hidden_edges.end())
    account.warn(
        "bore",
        fmt::format("the dashed line from {} lies inside the shaft, and is left out; if it shows a bore, draw it solid",
                    drawn_at(hidden->from)));
}

void stand_upright(Outline& outline, ShaftAxis axis, double extent, Account& account) {
  const double reach = widest_gap * extent;
  Chain& boundary = outline.contours[0].pieces;
  if (is_named_downwards(boundary, axis, reach)) axis.way = -1 * axis.way;
  const Vec2 outwards = is_on_left(boundary, axis) ? turn_left(axis.way) : turn_right(axis.way);
  const Box box = meridian_box(boundary, axis);
  Affine upright{{{outwards.x, axis.way.x}, {outwards.y, axis.way.y}}};
  upright.shift = Vec2{0, -box.low.y} - upright.turn(axis.point);
  const auto on_axis = [&](Vec2 point) {
    return std::abs(point.x) <= typed_precision * extent ? Vec2{0, point.y} : point;
  };
  for_each_piece(outline, [&](Piece& piece) {
    piece = mapped(piece, upright);
    piece = piece.moved_to(on_axis(piece.from), on_axis(piece.to));
  });
  if (outline.tip) outline.tip = on_axis({std::abs(upright(*outline.tip).x), upright(*outline.tip).y});
  std::map<Vec2, Vec2> moves = name_end(boundary, "bottom", 0, reach, account);
  moves.merge(name_end(boundary, "top", box.high.y - box.low.y, reach, account));
  const auto moved = [&](Vec2 point) { return moves.contains(point) ? moves.at(point) : point; };
  for_each_piece(outline, [&](Piece& piece) { piece = piece.moved_to(moved(piece.from), moved(piece.to)); });
}

}  // namespace notchkit
