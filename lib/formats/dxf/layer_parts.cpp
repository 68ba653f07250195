#include <notchkit/formats/dxf/layer_parts.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/formats/dxf/cutting.hpp>
#include <notchkit/formats/dxf/healing.hpp>
#include <notchkit/formats/dxf/joining.hpp>
#include <notchkit/formats/dxf/layer_names.hpp>

namespace notchkit {
namespace {

/// Of a whole shaft, those in the half that is taken; if that has none, the images of the others.
std::vector<Chain> belonging(std::vector<Chain> chains, const Whereabouts& where, Account& account) {
  const Trace& boundary = *where.body->boundary;
  const int drawn = count(chains);
  if (const std::optional<ShaftAxis>& axis = where.axis) {
    const double side = axis->side_of(boundary.pieces[0].at(0.5));
    const auto is_beyond = [&](const Chain& chain) { return side * axis->side_of(chain[0].at(0.5)) < 0; };
    if (std::ranges::all_of(chains, is_beyond)) {
      for (Chain& chain : chains)
        std::ranges::transform(chain, chain.begin(), [&](const Piece& p) { return mapped(p, axis->reflection()); });
    }
    std::erase_if(chains, is_beyond);
  }
  if (!where.is_alone)
    std::erase_if(chains, [&](const Chain& chain) { return !meet(box_around(chain), boundary.box); });
  account.leave_out("slit or inclusion", "of other parts or the other half", drawn - count(chains));
  return chains;
}

std::vector<Chain> slit_chains(std::vector<Piece> pieces, const Whereabouts& where, Account& account) {
  join_ends(pieces, where.extent);
  close_gaps(pieces, widest_gap * where.extent, account);
  if (where.axis) pieces = where.axis->cut(pieces, where.extent, account);
  pieces = cut_apart(pieces, where.extent).pieces;
  std::vector<Chain> chains;
  for (Walk& walk :
       PieceGraph(pieces, where.axis ? where.axis->points_on(pieces, where.extent) : std::set<Vec2>()).walks())
    chains.push_back(std::move(walk.chain));
  return belonging(chains, where, account);
}

std::vector<Chain> region_chains(std::vector<Piece> pieces, const Whereabouts& where, Account& account) {
  const double gap = heal(pieces, where.extent, account);
  const Survey survey = survey_of(pieces, where.extent, where.axis, account);
  if (!survey.flaws.empty()) throw InputError("{}", survey.flaws[0].fault);
  if (!survey.strays.empty()) {
    const Piece& line = survey.strays[0].line;
    throw InputError("the contour is open: the line from {} to {} on layer '{}' bounds nothing; close or trim it",
                     drawn_at(line.from), drawn_at(line.to), line.name);
  }
  std::vector<Chain> chains;
  for (const Trace& contour : survey.contours) {
    Chain& chain = chains.emplace_back(contour.pieces);
    for (Piece& piece : chain) piece.name = "interface";
    if (!where.axis) snap_to_axis(chain, std::max(2 * gap, typed_precision * where.extent));
  }
  return belonging(chains, where, account);
}

Contour named_contour(const Trace& trace, Contour::Role role) {
  Contour contour{trace.pieces, role};
  for (Piece& piece : contour.pieces) {
    if (piece.name == "0") piece.name = role == Contour::Role::hole ? "hole" : "boundary";
  }
  return contour;
}

}  // namespace

LayerParts::LayerParts(const std::vector<Piece>& pieces) {
  for (const Piece& piece : pieces) {
    const std::optional<std::string> region = after_word(piece.name, "region");
    std::vector<Piece>& others = after_word(piece.name, "slit") ? slits : edges;
    (region ? regions[region->empty() ? "inclusion" : *region] : others).push_back(piece);
  }
}

Outline outline_of(const Whereabouts& where, const LayerParts& parts, std::vector<Vec2> tips, Account& account) {
  const DrawnBody& body = *where.body;
  Outline outline{
      {named_contour(*body.boundary, Contour::Role::material)}, std::nullopt, slit_chains(parts.slits, where, account)};
  // Other curves further left may have kept the drawing as a whole from this.
  if (!where.axis) snap_to_axis(outline.contours[0].pieces, where.error);
  for (const Trace* hole : body.holes) outline.contours.push_back(named_contour(*hole, Contour::Role::hole));
  for (const auto& [region, pieces] : parts.regions) {
    for (const Chain& chain : region_chains(pieces, where, account))
      outline.contours.push_back({chain, Contour::Role::material, region});
  }
  if (!where.is_alone) {
    std::erase_if(tips, [&, box = body.boundary->box.widened(widest_gap * where.extent)](Vec2 tip) {
      return !box.contains(tip) && !(where.axis && box.contains(where.axis->reflection()(tip)));
    });
  }
  if (count(tips) > 1) throw InputError("the layer 'tip' has {} points; keep one", tips.size());
  if (!tips.empty()) outline.tip = tips[0];
  return outline;
}

}  // namespace notchkit
