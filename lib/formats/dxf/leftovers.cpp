#include <notchkit/formats/dxf/leftovers.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/formats/dxf/frames.hpp>
#include <notchkit/formats/dxf/joining.hpp>
#include <notchkit/formats/dxf/piece_graph.hpp>

namespace notchkit {

void refuse_flawed_part(const Survey& survey, const DrawnBody* largest) {
  const auto flaw = std::ranges::max_element(survey.flaws, {}, [](const Trace& trace) { return trace.box.extent(); });
  if (flaw == survey.flaws.end()) return;
  if (largest == nullptr) throw InputError("{}", flaw->fault);
  if (holds(flaw->box, largest->boundary->box))
    throw InputError("{}{}", flaw->fault,
                     is_rectangle(*flaw) ? "; if it is a frame, take the part with ‹body› X,Y" : "");
  if (2 * flaw->box.extent() < largest->boundary->box.extent()) return;
  throw InputError(
      "{}{}", flaw->fault,
      meet(flaw->box, largest->boundary->box) ? "" : ", or take the closed contour beside it with ‹body› 1");
}

void account_for_rest(const Survey& survey, const DrawnBody& body, double extent, Account& account) {
  account.leave_out("island", "in holes", count(body.islands));
  const char* advice =
      is_rectangle(*body.boundary) ? "; if the outer one is a frame, take the part with ‹body› X,Y" : "";
  for (const Trace* island : body.islands) {
    account.warn("island",
                 fmt::format("the contour {} lies in a hole, and is left out as an island{}", island->place(), advice));
  }
  if (survey.flaws.empty() && survey.strays.empty()) return;
  const double margin = widest_gap * extent;
  const Interior material = body.material();
  for (const Trace& flaw : survey.flaws) {
    if (std::ranges::any_of(flaw.pieces, [&](const Piece& piece) { return material.is_touched_by(piece, margin); }))
      throw InputError("{}", flaw.fault);
    account.leave_out("piece", "of open or branching curves off the body", count(flaw.pieces));
    account.warn("curve",
                 fmt::format("the curve {} is no closed contour, and lies off the body; it is left out", flaw.place()));
  }
  for (const auto& [line, may_cross] : survey.strays) {
    const std::string name =
        fmt::format("the line from {} to {} on layer '{}'", drawn_at(line.from), drawn_at(line.to), line.name);
    if (!may_cross && material.is_entered_by(line, margin))
      throw InputError(
          "the contour is open: {} ends in the body; close it, erase it, or put it on a layer 'slit' if it is a crack",
          name);
    account.leave_out("stray line", "");
    account.warn("line", name + " bounds nothing, and is left out");
  }
}

void warn_of_dropped_contours(std::vector<Piece> left_out, const DrawnBody& body, double extent, Account& account) try {
  std::erase_if(left_out, [&](const Piece& piece) { return !meet(piece.bounds(), body.boundary->box); });
  if (left_out.empty()) return;
  Account unused;
  join_ends(left_out, extent);
  close_gaps(left_out, widest_gap * extent, unused);
  PieceGraph graph(left_out);
  graph.prune();
  const Interior material = body.material();
  for (const std::vector<int>& part : graph.parts()) {
    const auto inside = std::ranges::find_if(part, [&](int i) { return material.contains(left_out[i].at(0.5)); });
    if (inside == part.end() || !material.is_entered_by(left_out[*inside], typed_precision * extent)) continue;
    account.warn(
        "closed contour",
        fmt::format("the closed contour through {} {} lies in the body, but is left out; if it is a hole, draw it "
                    "solid on a layer that is read (see ‹layers›)",
                    drawn_at(left_out[*inside].from), left_out[*inside].name));
  }
} catch (const InputError&) {  // what is left out must not refuse the drawing
  account.warn("search", "the curves that are left out are too crowded to search them for closed contours");
}

}  // namespace notchkit
