#include <notchkit/formats/dxf/frames.hpp>

#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/layer_names.hpp>
#include <notchkit/formats/dxf/piece_graph.hpp>

#include <array>

namespace notchkit {
namespace {

/// In millimetres: A5 to A0, and ANSI A to E.
constexpr std::array<Vec2, 6> iso_sheets{{{210, 148}, {297, 210}, {420, 297}, {594, 420}, {841, 594}, {1189, 841}}};
constexpr std::array<Vec2, 5> ansi_sheets{
    {{279.4, 215.9}, {431.8, 279.4}, {558.8, 431.8}, {863.6, 558.8}, {1117.6, 863.6}}};
/// What the margins of a frame take from the two sizes of its sheet, in either order.
constexpr std::array<Vec2, 9> margins{
    {{0, 0}, {10, 10}, {14, 14}, {20, 20}, {40, 40}, {25, 10}, {30, 20}, {12.7, 12.7}, {25.4, 25.4}}};
constexpr double size_error = 0.3;
/// A sheet is often scaled round a part that is drawn in its own size.
constexpr std::array sheet_scales{1.0, 0.1, 0.2, 0.25, 0.5, 2.0, 2.5, 4.0, 5.0, 10.0, 20.0};
/// An inner border has at least this share of the outer one's sizes.
constexpr double inner_border = 0.8;
constexpr int most_borders = 4;

bool fits_sheet(Vec2 size, Vec2 sheet) {
  return std::ranges::any_of(margins, [&](Vec2 margin) {
    return std::min(norm(sheet - margin - size), norm(sheet - Vec2{margin.y, margin.x} - size)) < size_error;
  });
}

bool has_paper_size(const Box& box, double unit) {
  const Vec2 sides = 1e3 * unit * (box.high - box.low);
  const Vec2 size{std::max(sides.x, sides.y), std::min(sides.x, sides.y)};
  return std::ranges::any_of(ansi_sheets, [&](Vec2 sheet) { return fits_sheet(size, sheet); }) ||
         std::ranges::any_of(sheet_scales, [&](double scale) {
           return std::ranges::any_of(iso_sheets, [&](Vec2 sheet) { return fits_sheet(size / scale, sheet); });
         });
}

Box inside_of(const Box& box) { return box.widened(-widest_gap * box.extent()); }

bool is_on_frame_layer(const Trace& trace) { return purpose_of(trace.layer()) == Purpose::frame; }

/// The points within a rectangle at which so many of its straight pieces meet.
std::vector<Vec2> inner_joints(const Trace& trace, int pieces) {
  const PieceGraph graph(trace.pieces);
  const Box inside = inside_of(trace.box);
  std::vector<Vec2> joints;
  for (const Piece& piece : trace.pieces) {
    for (const Vec2 end : {piece.from, piece.to}) {
      if (!piece.is_curved() && inside.contains(end) && count(graph.at(end)) == pieces) joints.push_back(end);
    }
  }
  return joints;
}

/// Whether a line inside ends on another, as between the cells of a title block. Bend lines run from side to side, and
/// the lines of a bore come in mirrored pairs.
bool has_cells(const Trace& trace) {
  const std::vector<Vec2> tees = inner_joints(trace, 3);
  const BoxIndex index(tees);
  const auto lacks = [&](Vec2 point) { return index.near(point, widest_gap * trace.box.extent()).empty(); };
  const Vec2 sum = trace.box.low + trace.box.high;
  return std::ranges::any_of(tees, [&](Vec2 tee) { return lacks({sum.x - tee.x, tee.y}); }) &&
         std::ranges::any_of(tees, [&](Vec2 tee) { return lacks({tee.x, sum.y - tee.y}); });
}

/// Whether the axis runs through the box, but not through its middle.
bool is_off_centre(const Box& box, const ShaftAxis& axis) {
  const Vec2 half = (box.high - box.low) / 2;
  const double offset = std::abs(axis.side_of(box.low + half));
  const double slack = widest_gap * box.extent();
  return offset > slack && offset < std::abs(axis.way.y) * half.x + std::abs(axis.way.x) * half.y - slack;
}

/// Whether the traces could all be holes of one plate.
bool are_plain_holes(const std::vector<const Trace*>& traces) {
  std::vector<Box> boxes(traces.size());
  std::ranges::transform(traces, boxes.begin(), &Trace::box);
  const BoxIndex index(boxes);
  return std::ranges::all_of(traces, [&](const Trace* trace) {
    return trace->fault.empty() && std::ranges::none_of(index.meeting(trace->box),
                                                        [&](int i) { return holds(inside_of(trace->box), boxes[i]); });
  });
}

bool is_frame(const Trace& outer, const std::vector<const Trace*>& inner, const std::vector<Trace>& frames,
              const FrameClues& clues) {
  if (inner.empty() || !is_rectangle(outer)) return false;
  const Vec2 size = outer.box.high - outer.box.low;
  const Vec2 least =
      frames.empty() ? Vec2{infinity, infinity} : inner_border * (frames.back().box.high - frames.back().box.low);
  if ((size.x > least.x && size.y > least.y) || has_cells(outer)) return true;
  if (has_paper_size(outer.box, clues.unit) && is_on_frame_layer(outer)) return true;
  const bool is_like_frame = frames.empty() && looks_like_frame(outer, clues.unit);
  if (clues.axis && (is_like_frame || is_off_centre(outer.box, *clues.axis))) return true;
  if (is_like_frame) return !outer.fault.empty() || !are_plain_holes(inner);
  // A box in its corner may be a notch that is not trimmed, but hardly round a part with holes.
  return !inner_joints(outer, 2).empty() && !are_plain_holes(inner);
}

}  // namespace

bool is_rectangle(const Trace& trace) {
  const Box inside = inside_of(trace.box);
  double length = 0;
  for (const Piece& piece : trace.pieces) {
    Box box{piece.from, piece.from};
    box.add(piece.to);
    if (!piece.is_curved() && !meet(box, inside)) length += piece.length();
  }
  const Vec2 size = trace.box.high - trace.box.low;
  return length > 2 * (size.x + size.y) * (1 - widest_gap);
}

bool looks_like_frame(const Trace& trace, double unit) {
  return is_rectangle(trace) && (has_paper_size(trace.box, unit) || is_on_frame_layer(trace));
}

std::vector<Trace> frames_of(const Survey& survey, const FrameClues& clues) {
  std::vector<const Trace*> traces;
  for (const std::vector<Trace>* list : {&survey.contours, &survey.flaws}) {
    for (const Trace& trace : *list) traces.push_back(&trace);
  }
  std::ranges::stable_sort(traces, {}, [](const Trace* trace) { return trace->box.extent(); });
  const auto has_body = [&](const Trace* trace) { return trace->box.contains(clues.body.value_or(Vec2())); };
  std::vector<Trace> frames;
  while (!traces.empty() && count(frames) < most_borders) {
    const Trace& outer = *traces.back();
    std::vector<const Trace*> inner;
    std::ranges::copy_if(traces, std::back_inserter(inner),
                         [&](const Trace* trace) { return trace != &outer && holds(outer.box, trace->box); });
    if (!is_frame(outer, inner, frames, clues) || (clues.body && std::ranges::none_of(inner, has_body))) break;
    frames.push_back(outer);
    traces = inner;
  }
  if (frames.empty() || count(traces) < 2) return frames;
  // A title block that stands free lies next to the frame's lower side.
  const Box sheet = frames.back().box;
  for (const Trace* trace : traces) {
    const bool is_low = trace->box.low.y < std::lerp(sheet.low.y, sheet.high.y, (1 - inner_border) / 2);
    if (is_low && is_rectangle(*trace) && has_cells(*trace)) frames.push_back(*trace);
  }
  return frames;
}

}  // namespace notchkit
