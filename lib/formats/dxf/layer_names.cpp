#include <notchkit/formats/dxf/layer_names.hpp>

#include <notchkit/base/text.hpp>

#include <algorithm>

namespace notchkit {
namespace {

// Lists of words in the singular, with a space on either side of each.
constexpr std::string_view annotation_names =
    " annotation center centerline centermark centre centreline centremark cl construction defpoint dim dimension "
    "hatch hatching hidden note text titleblock ";
constexpr std::string_view marking_names =
    " etch etched etching mark marking scribe score scoring bend bending bendline "
    "bendextent "
    "fold tangent roll rolltangent arccenter toolcenter featureprofile altrep unconsumedsketche symbol title label "
    "biegelinie biegung bemassung bemaßung schraffur beschriftung schriftfeld hilfslinie ";
constexpr std::string_view frame_names =
    " border frame sheet paper format drawingframe drawingborder sheetformat "
    "rahmen zeichnungsrahmen blattrahmen cadre ";
constexpr std::string_view centre_names =
    " axis axe center centerline centre centreline cl dashdot mitte mittellinie achse strichpunkt ";
constexpr std::string_view arrowheads =
    " archtick boxblank boxfilled closed closedblank closedfilled datumblank datumfilled dot dotblank dotsmall "
    "integral oblique open open30 open90 origin origin2 small ";
/// These only qualify a name, as in "Border (ISO)" and "IV_BEND_DOWN".
constexpr std::string_view qualifiers =
    " iv iso ansi din jis gb a line layer up down front back laser vector raster x ";

bool is_among(std::string word, std::string_view list) {
  if (list.contains(" " + word + " ")) return true;
  if (!word.ends_with('s')) return false;
  word.pop_back();
  return list.contains(" " + word + " ");
}

/// The words of a name run together, without numbers and qualifiers.
std::string stem_of(const std::string& name) {
  std::string words = lower(name);
  std::ranges::replace_if(words, [](unsigned char c) { return c < 0x80 && (c < 'a' || c > 'z'); }, ' ');
  std::string stem;
  for (const std::string& word : split(words, ' ')) {
    if (!is_among(word, qualifiers)) stem += word;
  }
  return stem;
}

}  // namespace

// Only whole names count: a layer "centre hole" may well be part of the body.
Purpose purpose_of(const std::string& name) {
  std::string word = lower(name);
  std::erase_if(word, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  if (is_among(word, annotation_names)) return Purpose::annotation;
  const std::string stem = stem_of(name);
  const bool is_engraved = stem.contains("engrav") || stem.contains("gravur");
  if (is_engraved || is_among(stem, marking_names) || is_among(stem, annotation_names) ||
      (names_centre_line(name) && stem != "axis"))
    return Purpose::marking;
  return is_among(stem, frame_names) ? Purpose::frame : Purpose::unknown;
}

bool names_centre_line(const std::string& name) { return is_among(stem_of(name), centre_names); }

bool names_symbol(const std::string& block) {
  const std::string name = lower(block);
  if (name.starts_with('_') && is_among(name.substr(1), arrowheads)) return true;
  return name.starts_with("*d") || name.starts_with("sw_center") || name.starts_with("sw_note") ||
         name.starts_with("sw_table") || stem_of(name) == "titleblock";
}

std::optional<std::string> after_word(const std::string& layer, const std::string& word) {
  if (!lower(layer).starts_with(word)) return std::nullopt;
  const std::size_t start = layer.find_first_not_of(" _-", word.size());
  return start == std::string::npos ? "" : layer.substr(start);
}

}  // namespace notchkit
