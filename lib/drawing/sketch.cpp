#include <notchkit/drawing/sketch.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>

#include <charconv>

namespace notchkit {
namespace {

constexpr int deepest_block = 32;
/// Blocks of blocks multiply, even where they draw nothing.
constexpr int most_entities = 1'000'000;
/// As in an outline, so that a mesh file can hold it.
constexpr std::size_t longest_label = 120;
/// From here on, codes are no characters by themselves, or none that XML takes.
constexpr unsigned first_surrogate = 0xD800;
/// An ellipse flatter than this cannot be meshed.
constexpr double least_axis_ratio = 1e-4;

/// Files before AutoCAD 2007 write what their code page lacks as \U+XXXX.
std::string unescaped(std::string name) {
  for (std::size_t at = 0; (at = name.find("\\U+", at)) != std::string::npos; ++at) {
    const std::string digits = name.substr(at + 3, 4);
    unsigned code = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr - digits.data() != 4 ||
        code < ' ' || code >= first_surrogate)
      continue;
    name.replace(
        at, 7, decode_text(std::string{'\xFF', '\xFE', static_cast<char>(code % 256), static_cast<char>(code / 256)}));
  }
  return name;
}

/// Only whole names count: a layer "centre hole" may well be part of the body.
bool is_annotation_layer(const std::string& name) {
  static const std::set<std::string> names{"annotation", "center",     "centerline", "centermark",   "centre",
                                           "centreline", "centremark", "cl",         "construction", "defpoint",
                                           "dim",        "dimension",  "hatch",      "hatching",     "hidden",
                                           "note",       "text",       "titleblock"};
  std::string word = lower(name);
  std::erase_if(word, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  if (word.ends_with('s')) word.pop_back();
  return names.contains(word);
}

/// The standard names count even in a file that does not define them.
bool is_broken(const DxfDocument& document, const std::string& linetype) {
  return document.broken_linetypes.contains(linetype) ||
         std::ranges::any_of(std::array{"center", "centre", "dash", "divide", "dot", "hidden", "phantom"},
                             [&](const char* start) { return linetype.starts_with(start); });
}

/// Where a block is inserted, and what its entities inherit.
struct Context {
  Affine place = {};
  std::string layer = "0";
  std::string linetype = "continuous";
  int depth = 0;
};

class Sketcher {
 public:
  Sketcher(const DxfDocument& document, std::vector<std::string> chosen)
      : document_(&document), chosen_(std::move(chosen)) {}

  void add(const std::vector<Entity>& entities, const Context& context) {
    count_entities(1 + count(entities));
    for (const Entity& entity : entities) {
      const Layer& layer = layer_named(entity.layer == "0" ? context.layer : entity.layer);
      const std::string& inherited = entity.linetype == "byblock" ? context.linetype : layer.linetype;
      const std::string linetype =
          entity.linetype == "bylayer" || entity.linetype == "byblock" ? inherited : entity.linetype;
      const bool is_shown = layer.is_shown && !is_annotation_layer(layer.name);
      const bool is_chosen = find_name(layer.name, chosen_).has_value();
      const bool is_kept = (chosen_.empty() ? is_shown : is_chosen) &&
                           (!is_broken(*document_, linetype) || (is_chosen && linetype == layer.linetype));
      if (entity.point && same_name(layer.name, "tip")) sketch_.tips.push_back(context.place(*entity.point));
      if (entity.insert && (is_shown || is_chosen)) {
        require_flat(entity, context, layer);
        insert(*entity.insert, {context.place, layer.name, linetype, context.depth + 1});
      } else if (entity.draw && is_kept) {
        require_flat(entity, context, layer);
        for (const Piece& piece : at_place("layer '" + layer.name + "'", entity.draw))
          keep(mapped(piece, context.place), layer);
      } else if (entity.draw) {
        sketch_.ignored.insert(layer.name);
      }
    }
  }

  /// Refuses a chosen layer that the drawing does not have.
  Sketch finish() {
    std::vector<std::string> names{"0"};
    for (const auto& [key, layer] : layers_) names.push_back(layer.name);
    for (const std::string& name : chosen_) require_name(name, names, "layer");
    return std::move(sketch_);
  }

 private:
  const Layer& layer_named(const std::string& name) {
    const std::string key = lower(name);
    const auto declared = document_->layers.find(key);
    const auto [entry, is_new] =
        layers_.emplace(key, declared != document_->layers.end() ? declared->second : Layer{name, "continuous"});
    if (is_new) entry->second.name = unescaped(entry->second.name);
    return entry->second;
  }

  static void require_flat(const Entity& entity, const Context& context, const Layer& layer) {
    if (!entity.tilted_at) return;
    const Vec2 place = context.place(*entity.tilted_at);
    throw InputError("a curve on layer '{}' leaves the xy plane near ({:g}, {:g}); export a flat view", layer.name,
                     place.x, place.y);
  }

  void count_entities(int more) {
    entities_ += more;
    if (entities_ > most_entities) throw InputError("its blocks expand to more than {} entities", most_entities);
  }

  void insert(const Insert& copies, const Context& context) {
    const auto found = document_->blocks.find(lower(copies.block));
    if (found == document_->blocks.end() || found->second.is_external)
      throw InputError("the block '{}' is not in the file; bind external references before saving", copies.block);
    if (context.depth > deepest_block)
      throw InputError("the block '{}' contains itself, or is nested too deeply", copies.block);
    const Block& block = found->second;
    for (int row = 0; row < copies.rows; ++row) {
      for (int column = 0; column < copies.columns; ++column) {
        Affine place = copies.place;
        place.shift += column * copies.steps.d_xi + row * copies.steps.d_eta - place.turn(block.base);
        add(block.entities, {context.place.after(place), context.layer, context.linetype, context.depth});
      }
    }
  }

  void keep(Piece piece, const Layer& layer) {
    const double ratio = piece.ellipse ? piece.ellipse->ratio : 1;
    if (!(ratio >= least_axis_ratio && ratio <= 1 / least_axis_ratio &&
          norm(piece.from) + norm(piece.to) + piece.length() <= limits::coordinate))
      throw InputError("a curve on layer '{}' near ({:g}, {:g}) is too flat or too large", layer.name, piece.from.x,
                       piece.from.y);
    if (layer.name.size() > longest_label)
      throw InputError("the name of layer '{}' is over {} bytes long", excerpt(layer.name), longest_label);
    piece.name = layer.name;
    sketch_.pieces.push_back(std::move(piece));
    if (count(sketch_.pieces) > limits::outline_pieces)
      throw InputError("it has more than {} pieces", limits::outline_pieces);
  }

  const DxfDocument* document_;
  std::vector<std::string> chosen_;
  std::map<std::string, Layer> layers_;  // those in use, with readable names
  Sketch sketch_;
  int entities_ = 0;
};

}  // namespace

Sketch sketch_of(const DxfDocument& document, const std::vector<std::string>& layers) {
  Sketcher sketcher(document, layers);
  sketcher.add(document.entities, {});
  return sketcher.finish();
}

}  // namespace notchkit
