#include <notchkit/meshing/slits.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/boundary.hpp>

namespace notchkit {
namespace {

/// A ligament below this share of a slit's length more likely comes from too few typed digits than from intent.
constexpr double suspect_ligament = 2e-3;

void warn_of_near_miss(const std::vector<Strand>& strands, const Piece& slit, Vec2 end) {
  for (const Strand& other : strands) {
    if (other.is_slit) continue;
    const double gap = other.piece.distance_to(end);
    if (gap > suspect_ligament * slit.length()) continue;
    warn(fmt::format("the slit ends at ({:g}, {:g}), {:.2g} from '{}'; if they are to meet, draw the slit past it",
                     end.x, end.y, gap, other.piece.name));
  }
}

}  // namespace

std::vector<std::pair<Vec2, double>> slit_tips(const std::vector<Strand>& strands) {
  std::map<Vec2, int> slits_at;
  std::map<Vec2, int> strands_at;
  for (const Strand& strand : strands) {
    for (const Vec2 end : {strand.piece.from, strand.piece.to}) {
      ++strands_at[end];
      slits_at[end] += strand.is_slit ? 1 : 0;
    }
  }
  std::vector<std::pair<Vec2, double>> tips;
  for (const Strand& strand : strands) {
    for (const Vec2 end : {strand.piece.from, strand.piece.to}) {
      if (!strand.is_slit || slits_at[end] > 1) continue;
      if (strands_at[end] == 1) warn_of_near_miss(strands, strand.piece, end);
      tips.emplace_back(end, strand.piece.length());
    }
  }
  return tips;
}

void open_slits(Mesh& mesh, const std::map<int, Piece>& slits) {
  std::map<int, int> right_face;
  for (const auto& [curve, piece] : slits) {
    right_face[curve] = count(mesh.curves);
    mesh.curves.push_back(mesh.curves[curve]);
  }
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    const auto slit = slits.find(mesh.curve(side));
    if (slit == slits.end()) continue;
    const Vec2 start = mesh.vertices[mesh.start(side)];
    if (!mesh.across(side).exists())
      throw InputError("a slit runs along the boundary at ({:g}, {:g})", start.x, start.y);
    mesh.opposite[side.index] = {};
    if (slit->second.fraction_of(start) > slit->second.fraction_of(mesh.vertices[mesh.end(side)]))
      mesh.triangles[side.cell()].curves[side.k()] = right_face[slit->first];
  }
  separate_pinches(mesh);
  canonicalise(mesh);
  const std::vector<int> pieces = label_pieces(mesh);
  if (std::ranges::max(pieces) == 0) return;
  const int smaller = 2 * std::ranges::count(pieces, 0) < count(pieces) ? 0 : 1;
  const Vec2 point = mesh.centroid(static_cast<int>(std::ranges::find(pieces, smaller) - pieces.begin()));
  throw InputError("the slits cut off the part of the body around ({:g}, {:g}); leave a ligament", point.x, point.y);
}

std::optional<Vec2> tip_of(const Outline& outline, const Mesh& mesh) {
  // An end on an interface was moved onto it, so the mesh has it only nearly.
  const double tolerance = typed_precision * outline.bounds().extent();
  for (const std::vector<Piece>& slit : outline.slits) {
    for (const auto& [end, length] :
         {std::pair(slit.back().to, slit.back().length()), std::pair(slit[0].from, slit[0].length())}) {
      const Vec2 vertex = std::ranges::min(mesh.vertices, {}, [&, typed = end](Vec2 v) { return norm(v - typed); });
      const bool is_tip =
          norm(vertex - end) <= std::min(tolerance, 1e-3 * length) && std::ranges::count(mesh.vertices, vertex) == 1;
      if (is_tip && outline.tip.value_or(end) == end) return vertex;
    }
  }
  return outline.tip;
}

}  // namespace notchkit
