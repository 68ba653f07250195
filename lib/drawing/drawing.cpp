#include <notchkit/drawing/drawing.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/drawing/chains.hpp>
#include <notchkit/drawing/sketch.hpp>
#include <notchkit/meshing/nesting.hpp>
#include <notchkit/meshing/outline_check.hpp>

namespace notchkit {
namespace {

/// Metres are what some programs write when nobody chose a unit. Few parts are larger than this.
constexpr double suspect_metres = 10;
constexpr double least_extent = 1e-9;
/// Further from the origin, in extents, too few digits are left for the shape.
constexpr double farthest = 1e6;

/// By the code in $INSUNITS.
double unit_of(int code, double extent) {
  static const std::map<int, double> metres{{1, 0.0254}, {2, 0.3048},  {4, 1e-3},    {5, 1e-2},
                                            {6, 1},      {8, 2.54e-8}, {9, 2.54e-5}, {10, 0.9144},
                                            {11, 1e-10}, {12, 1e-9},   {13, 1e-6},   {14, 0.1}};
  const auto found = metres.find(code);
  if (found == metres.end())
    throw InputError("the drawing is {:g} across but names no usable unit; give one, as in --unit mm", extent);
  if (found->second == 1 && extent > suspect_metres)
    warn(fmt::format("the drawing says that it is {:g} m across; if it is in millimetres, use --unit mm", extent));
  return found->second;
}

/// What follows a word that starts a layer's name: "core" in "region_core".
std::optional<std::string> after_word(const std::string& layer, const std::string& word) {
  if (!lower(layer).starts_with(word)) return std::nullopt;
  const std::size_t start = layer.find_first_not_of(" _-", word.size());
  return start == std::string::npos ? "" : layer.substr(start);
}

std::string ignored_layers(const Sketch& sketch) {
  if (sketch.ignored.empty()) return "";
  return fmt::format(" (left out: curves on the layers {}; --layers chooses)",
                     excerpt(join({sketch.ignored.begin(), sketch.ignored.end()}, ", ")));
}

std::vector<Chain> closed_chains(const std::vector<Piece>& pieces, double extent, const Sketch& sketch) {
  std::vector<Chain> chains = chains_of(pieces, extent);
  std::erase_if(chains, [&](const Chain& chain) {  // specks that trimming left behind
    return count(chain) == 1 && chain[0].length() < widest_gap * extent;
  });
  for (const Chain& chain : chains) {
    const Vec2 start = chain.front().from;
    const Vec2 end = chain.back().to;
    if (start == end) continue;
    throw InputError(
        "the contour is open: it ends at ({:g}, {:g}) on layer '{}' and at ({:g}, {:g}) on layer '{}'; close it with "
        "solid lines{}",
        start.x, start.y, chain.front().name, end.x, end.y, chain.back().name, ignored_layers(sketch));
  }
  return chains;
}

/// The largest loop is the boundary, and the others are holes in it.
std::vector<Contour> nest(std::vector<Chain> loops) {
  std::vector<Ring> rings;
  for (const Chain& loop : loops) {
    std::vector<Vec2> points = close_polygon(loop);
    points.push_back(points.front());
    rings.emplace_back(Ring{area_of(points)}).add(points);
  }
  const auto largest = std::ranges::max_element(rings, {}, &Ring::area) - rings.begin();
  std::swap(loops[0], loops[largest]);
  std::swap(rings[0], rings[largest]);
  std::vector<Contour> contours;
  for (int i = 0; i < count(loops); ++i) {
    const Vec2 point = loops[i][0].from;
    const auto around =
        std::ranges::count_if(rings, [&](const Ring& ring) { return &ring != &rings[i] && ring.encloses(point); });
    if (i > 0 && around != 1) {
      throw InputError(
          "the contour through ({:g}, {:g}) on layer '{}' lies {}; keep one body, or choose its layers with --layers",
          point.x, point.y, loops[i][0].name,
          around == 0 ? "outside the largest" : "in a hole, or the part in a frame");
    }
    for (Piece& piece : loops[i]) {
      if (piece.name == "0") piece.name = i == 0 ? "boundary" : "hole";
    }
    contours.push_back({loops[i], i == 0 ? Contour::Role::material : Contour::Role::hole});
  }
  return contours;
}

/// A layer `region NAME` holds inclusions, and a layer whose name starts with `slit` holds cracks.
Outline outline_of(const Sketch& sketch, double extent) {
  std::vector<Piece> edges;
  std::vector<Piece> slits;
  std::map<std::string, std::vector<Piece>> regions;
  for (const Piece& piece : sketch.pieces) {
    const std::optional<std::string> region = after_word(piece.name, "region");
    std::vector<Piece>& others = after_word(piece.name, "slit") ? slits : edges;
    (region ? regions[region->empty() ? "inclusion" : *region] : others).push_back(piece);
  }
  const std::vector<Chain> loops = closed_chains(edges, extent, sketch);
  if (loops.empty()) throw InputError("the drawing has no contour{}", ignored_layers(sketch));
  Outline outline{nest(loops), std::nullopt, chains_of(slits, extent)};
  for (const auto& [region, pieces] : regions) {
    for (Chain& loop : closed_chains(pieces, extent, sketch)) {
      for (Piece& piece : loop) piece.name = "interface";
      outline.contours.push_back({loop, Contour::Role::material, region});
    }
  }
  return outline;
}

void scale(Chain& chain, double factor) {
  for (Piece& piece : chain) piece = mapped(piece, {{{factor, 0}, {0, factor}}});
}

}  // namespace

Outline parse_drawing(std::string_view bytes, const DrawingOptions& options) {
  const DxfDocument document = parse_dxf(bytes);
  const Sketch sketch = sketch_of(document, options.layers);
  if (sketch.pieces.empty())
    throw InputError("the drawing has no lines, arcs or splines in its model space{}", ignored_layers(sketch));
  const Box box = Outline{{{sketch.pieces}}, std::nullopt}.bounds();
  const double extent = box.extent();
  if (!(extent >= std::max(least_extent, norm(box.low) / farthest)))
    throw InputError("the drawing is {:g} across at ({:g}, {:g}), which leaves too few digits; move it to the origin",
                     extent, box.low.x, box.low.y);
  Outline outline = outline_of(sketch, extent);
  const double unit = options.unit ? *options.unit : unit_of(document.unit_code, extent);
  for (Contour& contour : outline.contours) scale(contour.pieces, unit);
  for (Chain& slit : outline.slits) scale(slit, unit);
  if (count(sketch.tips) > 1) throw InputError("the layer 'tip' has {} points; keep one", sketch.tips.size());
  if (!sketch.tips.empty()) place_tip(outline, unit * sketch.tips[0]);
  return outline;
}

}  // namespace notchkit
