#include <notchkit/formats/test_data/sizes.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/header_block.hpp>

namespace notchkit {
namespace {

using Patterns = std::initializer_list<std::string_view>;

bool is_after_the_test(const Words& words) {
  return words.have({"final", "after",   "fracture", "break",     "bruch",    " nach ", " end",
                     "ultim", "rupture", "apres",    "reduction", " neck",    " su ",   " lu ",
                     " du ",  " under ", " at max",  " at yield", " at peak", " bei "});
}

class HeaderBlock {
 public:
  explicit HeaderBlock(const Sheet& sheet) : entries_(header_entries(sheet)) {
    // A block of results may repeat a sensor's heading, and "Extensometer (mm)" is then no gauge length.
    std::vector<Words> sensors;
    for (const int column : sheet.columns_of(ChannelKind::length)) sensors.emplace_back(sheet.headings[column].text);
    std::erase_if(entries_, [&](const HeaderEntry& entry) {
      return is_after_the_test(entry.words) || std::ranges::count(sensors, entry.words) > 0;
    });
  }

  /// Whether a label has one of the names, and its field is filled in.
  [[nodiscard]] bool mentions(Patterns names) const {
    return std::ranges::any_of(entries_, [&](const HeaderEntry& entry) {
      return entry.words.have(names) && entry.number.find_first_of("123456789") != std::string::npos;
    });
  }

  [[nodiscard]] bool has_symbol(std::string_view symbol) const {
    return std::ranges::any_of(entries_, [&](const HeaderEntry& entry) { return entry.label.contains(symbol); });
  }

  [[nodiscard]] std::optional<StatedSize> find(ChannelKind measure, Patterns names, Patterns but_not = {}) const {
    std::optional<StatedSize> found;
    for (const HeaderEntry& entry : entries_) {
      if (!entry.unit || entry.unit->measure != measure || !entry.words.have(names) || entry.words.have(but_not))
        continue;
      const double number = at_place(entry.place, [&] { return entry.style.read(entry.number); });
      if (number <= 0) continue;  // a field that nobody filled in
      const StatedSize size{number * entry.unit->value,
                            fmt::format("{:g} {} ({})", number, entry.unit->name, entry.place)};
      if (found && std::abs(found->value / size.value - 1) > 1e-9)
        throw InputError("the file gives both {} and {}", found->source, size.source);
      if (!found) found = size;
    }
    return found;
  }

  /// The entries whose labels have none of the names.
  [[nodiscard]] HeaderBlock without(Patterns names) const {
    HeaderBlock rest = *this;
    std::erase_if(rest.entries_, [&](const HeaderEntry& entry) { return entry.words.have(names); });
    return rest;
  }

 private:
  std::vector<HeaderEntry> entries_;
};

bool is_called_a_tube(const Sheet& sheet) {
  return std::ranges::any_of(sheet.remarks, [](const TextLine& line) {
    const Words words(line.text);
    return words.have({"geometr", "shape", " form", "probenform", " type "}) &&
           words.have({" tube", " tubul", " rohr", " pipe ", "hollow", " hohl", " creu"});
  });
}

/// The ring of a tube, from two of its outer diameter, inner diameter and wall.
StatedSize ring_area(const std::optional<StatedSize>& outer, const std::optional<StatedSize>& inner,
                     const std::optional<StatedSize>& wall) {
  std::vector<std::string> sources;
  if (outer) sources.push_back("outer diameter " + outer->source);
  if (inner) sources.push_back("inner diameter " + inner->source);
  if (wall) sources.push_back("wall " + wall->source);
  if (sources.size() < 2)
    throw InputError("a tube needs two of its outer diameter, inner diameter and wall, with units");
  const double thickness = wall.value_or(StatedSize()).value;
  const double outside = outer ? outer->value : inner.value_or(StatedSize()).value + 2 * thickness;
  const double inside = inner ? inner->value : outside - 2 * thickness;
  const std::string source = "a tube of " + join(sources, " and ");
  if (inside <= 0 || inside >= outside || (wall && std::abs((outside - inside) / (2 * thickness) - 1) > 0.02))
    throw InputError("there cannot be {}", source);
  return {pi / 4 * (square(outside) - square(inside)), source};
}

std::optional<StatedSize> area_from_sides(const HeaderBlock& whole, bool is_tube) {
  const Patterns inner_words{" inner", " inside", " internal", " innen", "interieur", " bore ", " di "};
  const Patterns outer_words{" outer", " outside", " external", " aussen", "exterieur", " od "};
  const Patterns wall_words{" wall", " wand", "rohrwand", "paroi"};
  const HeaderBlock header = whole.without({" grip", " head", "kopf", "shoulder", " tete"});
  const auto width = header.find(ChannelKind::length, {"width", "breite", "largeur", " b0 "});
  const auto thickness =
      header.find(ChannelKind::length, {"thick", "dicke", "starke", "epaisseur", " a0 ", " wall ", "paroi"});
  const auto diameter = header.find(
      ChannelKind::length, {"diamet", "durchmesser", " dia ", " diam ", " d0 ", " od ", "ø", "Ø"}, inner_words);
  auto inner = header.without({"length", "lange", "longueur"}).find(ChannelKind::length, inner_words);
  if (!inner && diameter) inner = header.find(ChannelKind::length, {" id "});
  if (width && thickness && diameter) throw InputError("the file gives both a width and a diameter");
  // In ISO 6892-1, D0 is a tube's outer diameter and a0 its wall, while d0 is a bar's diameter.
  is_tube |= inner || header.mentions(inner_words) || header.mentions(wall_words) ||
             (diameter && header.mentions(outer_words)) || (diameter && thickness && header.has_symbol("D0"));
  if (is_tube) return ring_area(diameter, inner, thickness);
  if (width && thickness) return StatedSize{width->value * thickness->value, width->source + " × " + thickness->source};
  if (!diameter) return std::nullopt;
  if (thickness && 2 * thickness->value < diameter->value)
    throw InputError("the diameter {} and the thickness {} may be a tube's or a disc's", diameter->source,
                     thickness->source);
  return StatedSize{pi / 4 * square(diameter->value), "a circle of diameter " + diameter->source};
}

}  // namespace

std::optional<StatedSize> stated_area(const Sheet& sheet) {
  const HeaderBlock header(sheet);
  const auto area =
      header.find(ChannelKind::area, {"area", "section", "querschnitt", "flache", " aire ", " s0 ", " so ", " a0 "});
  return area ? area : area_from_sides(header, is_called_a_tube(sheet));
}

std::optional<StatedSize> stated_gauge_length(const Sheet& sheet, bool for_crosshead) {
  const HeaderBlock header(sheet);
  const Patterns free_length{"parallel", " lc ", "versuchslange", "calibree"};
  const Patterns grips{"grip to grip", "grip sep", "grip dist", "einspannlange", "entre mors"};
  std::optional<StatedSize> length;
  if (for_crosshead) length = header.find(ChannelKind::length, free_length);
  if (for_crosshead && !length) length = header.find(ChannelKind::length, grips);
  if (!for_crosshead) {
    length = header.find(ChannelKind::length,
                         {"extensometer gauge", "extensometer gage", "extensometer length", "standard travel",
                          "course standard", "standardweg", "geratemesslange", " le "});
  }
  if (!length) {
    length = header.find(ChannelKind::length, {"gauge length", "gage length", "gaugelength", "gagelength", "messlange",
                                               " l0 ", " lo ", "base de mesure", "longueur initiale",
                                               "longueur de jauge", "longueur de base", "entre reperes"});
  }
  // A length after the bare word may as well be the sensor's range.
  if (!length && !for_crosshead)
    length = header.find(ChannelKind::length, {"extensom"}, {"range", "travel", "bereich", "course"});
  if (length) return length;
  return header.find(ChannelKind::length, {" length ", " lange ", " longueur "},
                     {"total", "overall", "gesamt", "parallel", "calibree", " grip"});
}

}  // namespace notchkit
