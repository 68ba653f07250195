#include <notchkit/formats/test_data/heading.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/cells.hpp>

namespace notchkit {
namespace {

/// Longer text is prose, and searching it for every word and unit would only take time.
constexpr std::size_t longest_heading = 200;
constexpr std::size_t longest_heading_line = 20'000;

bool says_strain(const Words& words) {
  return words.have({"strain", "dehnung", "deform", "verformung", "stauchung", "schiebung", "gleitung", "scherung",
                     "glissement", "gamma", " eps", "γ", "ε"});
}

bool says_stress(const Words& words) {
  return words.have({"stress", "spannung", "contrainte", " sigma", " tau", "σ", "τ"});
}

bool says_travel(const Words& words) {
  return words.have({"extens",       "displ",          " disp ", "travel",      "weg",     "position",   "stroke",
                     "crosshead",    "traverse",       "lvdt",   "deplacement", " course", "elongation", "allongement",
                     "verlangerung", "langenanderung", " ext ",  " ext1 ",      " ext2 ",  " elong "});
}

ChannelKind measure_by_words(const Words& words) {
  if (says_stress(words)) return ChannelKind::stress;
  if (says_strain(words)) return ChannelKind::strain;
  if (words.have({"force", " load", "kraft", " last ", "pruflast", " charge", " effort"})) return ChannelKind::force;
  return says_travel(words) ? ChannelKind::length : ChannelKind::other;
}

/// A rate, a set value, or a part of the strain.
bool is_no_reading(const Words& words) {
  return words.have({" rate ",   "strainrate", "stressrate", "dehnungsrate", "speed",    "geschwindigkeit", "vitesse",
                     "command",  "setpoint",   " soll",      "consigne",     " error ",  "modul",           " plastic",
                     " plastis", " plastiq",   " elastic",   " elastis",     " elastiq", " volum"});
}

bool is_lateral(const Words& words) {
  return words.have({"lateral", "transvers", " trans ", " quer", "radial", "diametral", "width", "breite", "largeur"});
}

/// Joins each word that `continues` accepts to the word before it.
template <class Continues>
std::vector<std::string> joined(const std::vector<std::string>& words, Continues continues) {
  std::vector<std::string> groups;
  for (const std::string& word : words) {
    if (!groups.empty() && continues(groups.back(), word)) {
      groups.back() += " " + word;
    } else {
      groups.push_back(word);
    }
  }
  return groups;
}

bool continues_bracket(const std::string& before, const std::string& word) {
  const bool is_open = before.find_last_of("([") + 1 > before.find_last_of(")]") + 1;
  return is_open || word.starts_with('(') || word.starts_with('[');
}

bool continues_unit(const std::string& /*before*/, const std::string& word) {
  return word.starts_with('/') || find_test_unit(word).has_value();
}

bool continues_adjective(const std::string& before, const std::string& /*word*/) {
  return Words(before).have({" shear ", " true ", " eng", " tensile ", " compressive ", " axial ", " nominal ",
                             " lateral ", " transverse ", " total ", " plastic ", " standard ", " wahre ", " techn"}) &&
         count_measure_words(before) == 0;
}

}  // namespace

Words::Words(std::string_view text) : text_(lower(text.substr(0, longest_heading))) {
  for (const auto& [from, to] : std::initializer_list<std::pair<const char*, const char*>>{{"é", "e"},
                                                                                           {"É", "e"},
                                                                                           {"è", "e"},
                                                                                           {"È", "e"},
                                                                                           {"ä", "a"},
                                                                                           {"Ä", "a"},
                                                                                           {"ö", "o"},
                                                                                           {"Ö", "o"},
                                                                                           {"ü", "u"},
                                                                                           {"Ü", "u"},
                                                                                           {"ß", "ss"},
                                                                                           {"ae", "a"},
                                                                                           {"pruef", "pruf"},
                                                                                           {"₀", "0"}}) {
    text_ = replace_all(std::move(text_), from, to);
  }
  std::ranges::replace_if(text_, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; }, ' ');
  text_ = " " + text_ + " ";
  text_.erase(std::ranges::unique(text_, [](char a, char b) { return a == ' ' && b == ' '; }).begin(), text_.end());
}

bool Words::have(std::initializer_list<std::string_view> patterns) const {
  return std::ranges::any_of(patterns, [&](std::string_view part) { return text_.contains(part); });
}

bool Heading::is_true_value() const {
  const Words words(text);
  if (words.have({"cauchy"})) return measure == ChannelKind::stress;  // Cauchy's strain is the engineering one
  return words.have({"true", " wahr", " vrai", "rationnel", " reelle", " log ", " logstrain", "logarithm", " ln ",
                     " natural ", " naturelle", " naturlich", "hencky", "fliessspannung"});
}

bool Heading::names_extensometer() const {
  return Words(text).have({"extensom",
                           "standardweg",
                           "standard travel",
                           "standard extension",
                           "course standard",
                           "feindehnung",
                           "aufnehmer",
                           "strain 1",
                           "strain 2",
                           "gauge",
                           "gage",
                           " clip",
                           "video",
                           " dic ",
                           " dms ",
                           "jauge",
                           " ext 1 ",
                           " ext 2 ",
                           " ext1 ",
                           " ext2 ",
                           "strain1",
                           "strain2"});
}

bool Heading::names_crosshead() const {
  return !names_extensometer() &&
         Words(text).have({"crosshead", "cross head", "traverse", "stroke", "position", "actuator", "kolben", " grip",
                           "machine", "maschine", " extension", "displacement", "lvdt", " weg ", "deplacement"});
}

Heading parse_heading(const std::string& text) {
  const Words words(text);
  Heading heading{text, measure_by_words(words), text.size() <= longest_heading ? unit_within(text) : std::nullopt};
  const bool is_load = heading.measure == ChannelKind::stress || heading.measure == ChannelKind::force;
  if (is_load && heading.unit && heading.unit->measure == ChannelKind::strain && !says_strain(words) &&
      !says_travel(words)) {
    // A load in per cent is a share of the load cell's range; a dash stands for "not stated".
    if (heading.unit->name == "%") heading.measure = ChannelKind::other;
    heading.unit.reset();
  }
  heading.has_unclear_factor = has_unclear_factor(text.substr(0, longest_heading));
  const bool deforms =
      heading.unit && (heading.unit->measure == ChannelKind::length || heading.unit->measure == ChannelKind::strain);
  if (heading.measure == ChannelKind::other && deforms && heading.names_extensometer())
    heading.measure = ChannelKind::length;
  // The unit knows best: machines write "Dehnung" in mm, and "Standardkraft" in MPa.
  if (heading.measure != ChannelKind::other && heading.unit) heading.measure = heading.unit->measure;
  if (heading.measure == ChannelKind::length && words.have({"gauge length", "gage length", "messlange", "longueur de"}))
    heading.measure = ChannelKind::other;
  if (is_no_reading(words)) heading.measure = ChannelKind::other;
  if (is_lateral(words) && heading.measure == ChannelKind::strain) heading.measure = ChannelKind::lateral_strain;
  if (is_lateral(words) && heading.measure == ChannelKind::length) heading.measure = ChannelKind::other;
  return heading;
}

int count_measure_words(std::string_view line) {
  std::string spaced(line.substr(0, longest_heading_line));
  std::ranges::replace_if(spaced, [](char c) { return c == ',' || c == ';' || c == '|' || c == '"'; }, ' ');
  return static_cast<int>(std::ranges::count_if(split_cells(spaced, ' '), [](std::string_view word) {
    return measure_by_words(Words(word)) != ChannelKind::other;
  }));
}

std::vector<std::string> group_headings(std::string_view line, int columns) {
  if (line.size() > longest_heading_line) return {};
  const Cells cells = split_cells(line, ' ');
  std::vector<std::string> groups(cells.begin(), cells.end());
  std::erase(groups, "");
  const bool is_units =
      std::ranges::all_of(groups, [](const std::string& word) { return find_test_unit(word).has_value(); });
  if (is_units) return count(groups) == columns ? groups : std::vector<std::string>();
  for (const auto continues : {continues_bracket, continues_unit, continues_adjective})
    groups = joined(groups, continues);
  if (count(groups) == columns) return groups;
  // Aligned columns: two or more blanks separate them.
  groups = split(replace_all(std::string(line), "  ", "\t"), '\t');
  for (std::string& group : groups) group = std::string(trim(group));
  std::erase(groups, "");
  return count(groups) == columns ? groups : std::vector<std::string>();
}

}  // namespace notchkit
