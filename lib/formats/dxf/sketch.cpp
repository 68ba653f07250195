#include <notchkit/formats/dxf/sketch.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/layer_names.hpp>

#include <array>
#include <set>

namespace notchkit {
namespace {

constexpr int deepest_block = 32;
/// Blocks of blocks multiply, even where they draw nothing.
constexpr int most_entities = 1'000'000;
/// So many entities and pieces that are left out are looked at. Any more cannot be searched for closed contours.
constexpr int most_left_out = 200'000;
/// As in an outline, so that a mesh file can hold it.
constexpr std::size_t longest_label = 120;
/// An ellipse flatter than this cannot be meshed.
constexpr double least_axis_ratio = 1e-4;
/// The pattern of a centre line has a dash, a dot and two gaps.
constexpr int chain_dashes = 4;

struct UsedLayer : Layer {
  Purpose purpose;
  bool is_for_centres;
  bool is_chosen;
};

/// Where a block is inserted, and what its entities inherit.
struct Context {
  Affine place = {};
  std::string layer = "0";
  std::string linetype = "continuous";
  int depth = 0;
  std::string hidden_by = {};  // why the whole block is left out, if it is
};

bool is_fit(const Piece& piece) {
  const double ratio = piece.ellipse ? piece.ellipse->ratio : 1;
  return ratio >= least_axis_ratio && ratio <= 1 / least_axis_ratio &&
         norm(piece.from) + norm(piece.to) + piece.length() <= limits::coordinate;
}

class Sketcher {
 public:
  /// The layers `needed` are read although their names are those of markings.
  Sketcher(const DxfDocument& document, std::vector<std::string> chosen, std::set<std::string> needed, Account& account)
      : document_(&document), account_(&account), chosen_(std::move(chosen)), needed_(std::move(needed)) {}

  void add(const std::vector<Entity>& entities, const Context& context) {
    (context.hidden_by.empty() ? entities_ : left_out_) += 1 + count(entities);
    if (entities_ > most_entities) throw InputError("its blocks expand to more than {} entities", most_entities);
    for (const Entity& entity : entities) {
      const UsedLayer& layer = layer_named(entity.layer == "0" ? context.layer : entity.layer);
      const std::string& inherited = entity.linetype == "byblock" ? context.linetype : layer.linetype;
      const std::string& linetype =
          entity.linetype == "bylayer" || entity.linetype == "byblock" ? inherited : entity.linetype;
      if (entity.point && context.hidden_by.empty() && same_name(layer.name, "tip"))
        sketch_.tips.push_back(context.place(*entity.point));
      if (entity.draw) add_curve(entity, context, layer, linetype);
      if (!entity.insert) continue;
      const std::string why = context.hidden_by.empty() ? why_hidden(*entity.insert, layer) : context.hidden_by;
      if (why.empty() && !layer.is_off) require_flat(entity, context, layer);
      insert(*entity.insert, {context.place, layer.name, linetype, context.depth + 1, why});
    }
  }

  /// The layers of markings that go on from a loose end of the other pieces, or all if there are no others.
  [[nodiscard]] std::set<std::string> needed_markings() const {
    if (markings_.empty()) return {};
    std::vector<Vec2> ends;
    for (const Piece& piece : sketch_.pieces) ends.insert(ends.end(), {piece.from, piece.to});
    const BoxIndex index(ends);
    const double reach = widest_gap * box_around(sketch_.pieces).extent();
    std::set<std::string> needed;
    for (const auto& [layer, end] : markings_) {
      if (ends.empty() || count(index.near(end, reach)) == 1) needed.insert(layer);
    }
    return needed;
  }

  /// Refuses a chosen layer that the drawing does not have.
  Sketch finish() {
    std::vector<std::string> names{"0"};
    for (const auto& [key, layer] : layers_) names.push_back(layer.name);
    for (const std::string& name : chosen_) require_name(name, names, "layer");
    if (left_out_ > most_left_out)
      account_->warn("search", "too much is left out to count it all, or to search it for closed contours");
    return std::move(sketch_);
  }

 private:
  const UsedLayer& layer_named(const std::string& name) {
    const std::string key = lower(name);
    if (const auto known = layers_.find(key); known != layers_.end()) return known->second;
    const auto declared = document_->layers.find(key);
    const Layer layer = declared != document_->layers.end() ? declared->second : Layer{name, "continuous"};
    return layers_[key] = {layer, purpose_of(name), names_centre_line(name), find_name(name, chosen_).has_value()};
  }

  /// The standard names count even in a file that does not define them.
  [[nodiscard]] int dashes_of(const std::string& linetype) const {
    const auto starts = [&](const char* start) { return linetype.starts_with(start); };
    if (std::ranges::any_of(std::array{"center", "centre", "dashdot", "divide", "phantom"}, starts))
      return chain_dashes;
    if (std::ranges::any_of(std::array{"dash", "dot", "hidden"}, starts)) return 2;
    const auto found = document_->dashes.find(linetype);
    return found == document_->dashes.end() ? 0 : found->second;
  }

  /// Nothing for a curve that is read.
  [[nodiscard]] std::string why_left_out(const UsedLayer& layer, const std::string& linetype) const {
    const auto because = [&](const char* cause) {
      return fmt::format("on layer '{}' ({})", excerpt(layer.name), cause);
    };
    if (dashes_of(linetype) > 1 && !(layer.is_chosen && linetype == layer.linetype)) return because("broken lines");
    if (!chosen_.empty()) return layer.is_chosen ? "" : because("not in ‹layers›");
    if (layer.is_frozen || layer.is_off) return because(layer.is_frozen ? "frozen" : "off");
    if (layer.purpose == Purpose::annotation) return because("annotation");
    return layer.purpose == Purpose::marking && !needed_.contains(layer.name) ? because("markings") : "";
  }

  /// As in CAD, a layer that is merely off does not hide the other layers of a block.
  static std::string why_hidden(const Insert& copies, const UsedLayer& layer) {
    if (names_symbol(copies.block)) return "in symbols and title blocks";
    if (layer.is_chosen || !(layer.is_frozen || layer.purpose == Purpose::annotation)) return "";
    return fmt::format("in blocks on layer '{}' ({})", excerpt(layer.name), layer.is_frozen ? "frozen" : "annotation");
  }

  void add_curve(const Entity& entity, const Context& context, const UsedLayer& layer, const std::string& linetype) {
    const std::string why = context.hidden_by.empty() ? why_left_out(layer, linetype) : context.hidden_by;
    const int dashes = dashes_of(linetype);
    const bool is_shown = context.hidden_by.empty() && !layer.is_off && !layer.is_frozen;
    const bool is_centre = layer.is_for_centres || dashes >= chain_dashes;
    if (why.empty()) {
      require_flat(entity, context, layer);
    } else {
      account_->leave_out("curve", why);
      if (!can_look_at(entity)) return;
    }
    for (const Piece& drawn : pieces_of(entity, layer)) {
      Piece piece = mapped(drawn, context.place);
      if (why.empty()) keep(piece, layer);
      if (!is_fit(piece)) continue;
      if (is_centre && !piece.is_curved() && !layer.is_frozen && !layer.is_off) sketch_.centre_lines.push_back(piece);
      if (why.empty()) continue;
      piece.name = why;
      ++left_out_;
      sketch_.left_out.push_back(piece);
      if (!is_shown || is_centre) continue;
      if (dashes > 1 || lower(layer.name).starts_with("hidden")) sketch_.hidden_edges.push_back(piece);
      if (dashes <= 1 && layer.purpose == Purpose::marking && chosen_.empty())
        markings_.insert(markings_.end(), {{layer.name, piece.from}, {layer.name, piece.to}});
    }
  }

  /// Each entity is drawn once, however often its block is inserted.
  const std::vector<Piece>& pieces_of(const Entity& entity, const Layer& layer) {
    const auto known = drawn_.find(&entity);
    return known != drawn_.end() ? known->second
                                 : drawn_[&entity] = at_place("layer '" + layer.name + "'", entity.draw);
  }

  /// A curve that is left out must do no harm.
  bool can_look_at(const Entity& entity) {
    try {
      return left_out_ <= most_left_out && !entity.tilted_at && !pieces_of(entity, {}).empty();
    } catch (const InputError&) {
      left_out_ += limits::outline_pieces;  // what a spline may have cost by then
      return false;
    }
  }

  static void require_flat(const Entity& entity, const Context& context, const Layer& layer) {
    if (!entity.tilted_at) return;
    throw InputError("a curve on layer '{}' leaves the xy plane near {}; export a flat view", layer.name,
                     drawn_at(context.place(*entity.tilted_at)));
  }

  void insert(const Insert& copies, const Context& context) {
    const auto found = document_->blocks.find(lower(copies.block));
    const bool is_missing = found == document_->blocks.end() || found->second.is_external;
    const bool is_hidden = !context.hidden_by.empty();
    if ((is_missing || context.depth > deepest_block) && (is_hidden || layer_named(context.layer).is_off)) {
      account_->leave_out("unreadable block", "out of sight");
      return;
    }
    if (is_missing)
      throw InputError("the block '{}' is not in the file; bind external references before saving", copies.block);
    if (context.depth > deepest_block)
      throw InputError("the block '{}' contains itself, or is nested too deeply", copies.block);
    const Block& block = found->second;
    Context inner = context;
    for (int row = 0; row < copies.rows; ++row) {
      for (int column = 0; column < copies.columns; ++column) {
        if (is_hidden && left_out_ > most_left_out) return;
        Affine place = copies.place;
        place.shift += column * copies.steps.d_xi + row * copies.steps.d_eta - place.turn(block.base);
        inner.place = context.place.after(place);
        add(block.entities, inner);
      }
    }
  }

  void keep(Piece piece, const Layer& layer) {
    if (!is_fit(piece))
      throw InputError("a curve on layer '{}' near {} is too flat or too large", layer.name, drawn_at(piece.from));
    if (layer.name.size() > longest_label)
      throw InputError("the name of layer '{}' is over {} bytes long", excerpt(layer.name), longest_label);
    piece.name = layer.name;
    sketch_.pieces.push_back(std::move(piece));
    if (count(sketch_.pieces) > limits::outline_pieces)
      throw InputError("it has more than {} pieces", limits::outline_pieces);
  }

  const DxfDocument* document_;
  Account* account_;
  std::vector<std::string> chosen_;
  std::set<std::string> needed_;
  std::map<std::string, UsedLayer> layers_;
  std::map<const Entity*, std::vector<Piece>> drawn_;
  std::vector<std::pair<std::string, Vec2>> markings_;  // the ends of their pieces, by layer
  Sketch sketch_;
  int entities_ = 0;
  int left_out_ = 0;
};

}  // namespace

Sketch sketch_of(const DxfDocument& document, const std::vector<std::string>& layers, Account& account) {
  const Account before = account;
  Sketcher sketcher(document, layers, {}, account);
  sketcher.add(document.entities, {});
  if (std::set<std::string> needed = sketcher.needed_markings(); !needed.empty()) {
    account = before;
    sketcher = Sketcher(document, layers, std::move(needed), account);
    sketcher.add(document.entities, {});
  }
  return sketcher.finish();
}

}  // namespace notchkit
