#include <notchkit/curves/channels.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/curves/sizes.hpp>

namespace notchkit {
namespace {

/// A kind of column, with the word that its options start with.
struct Role {
  ChannelKind measure;
  std::string word;
  const ColumnChoice* choice;

  [[nodiscard]] bool is_stated() const { return choice->column || choice->unit; }
};

/// How well a column suits: an extensometer before the crosshead, a mean before one sensor, engineering values first.
int rank(const Heading& heading) {
  const bool is_strain = heading.measure == ChannelKind::strain;
  int sensor = is_strain ? 4 : 1;
  if (heading.names_extensometer()) sensor = is_strain ? 5 : 3;
  if (heading.names_crosshead()) sensor = is_strain ? 2 : 0;
  if (heading.measure == ChannelKind::stress || heading.measure == ChannelKind::force) sensor = 0;
  const bool is_mean = Words(heading.text).have({"average", " avg", " mean ", "mittel", "moyen"});
  if (is_mean && sensor == 4) sensor = 5;
  return 4 * sensor + (heading.is_true_value() ? 0 : 2) + (is_mean ? 1 : 0);
}

/// A few values of a column in SI, less the first of them; nothing if a cell is no number.
std::vector<double> changes_of(const Sheet& sheet, int column) {
  constexpr int samples = 50;
  const double unit = unit_of_column(sheet, column).value_or(TestUnit()).value;
  std::vector<double> values;
  for (int i = 0; i < count(sheet.rows); i += 1 + count(sheet.rows) / samples) {
    const TextLine& row = sheet.rows[i];
    at_place(fmt::format("row {}", row.number), [&] {
      const std::string_view cell = sheet.cells(row)[column];
      if (looks_numeric(cell)) values.push_back(unit * read_cell(sheet, cell));
    });
  }
  const double first = values.empty() ? 0 : values[0];
  for (double& value : values) value -= first;
  return values;
}

double largest(const std::vector<double>& values) {
  double most = 0;
  for (const double value : values) most = std::max(most, std::abs(value));
  return most;
}

/// Machines often write one sensor twice, as in "Extension" and "Tensile extension".
bool agree(const Sheet& sheet, int one, int other) {
  constexpr double tolerance = 2e-3;
  std::vector<double> differences = changes_of(sheet, one);
  const std::vector<double> values = changes_of(sheet, other);
  if (values.size() != differences.size()) return false;
  for (int i = 0; i < count(values); ++i) differences[i] = std::abs(differences[i]) - std::abs(values[i]);
  return largest(differences) <= tolerance * largest(values);
}

std::optional<int> best_column(const Sheet& sheet, const Role& role) {
  if (const std::optional<std::string>& chosen = role.choice->column)
    return at_place("--" + role.word + "-column", [&] { return sheet.column(*chosen); });
  std::vector<int> columns = sheet.columns_of(role.measure);
  std::erase_if(columns, [&](int column) { return largest(changes_of(sheet, column)) == 0; });  // sensors not in use
  if (columns.empty()) return std::nullopt;
  const auto rank_of = [&](int column) { return rank(sheet.headings[column]); };
  const int best = std::ranges::max(columns, {}, rank_of);
  for (const int other : columns) {
    if (other == best || rank_of(other) < rank_of(best) || agree(sheet, best, other)) continue;
    throw InputError("both {} and {} could be the {}; choose one with --{}-column", sheet.describe(best),
                     sheet.describe(other), role.word, role.word);
  }
  return best;
}

std::optional<TestUnit> known_unit(const Sheet& sheet, int column, const Role& role) {
  std::optional<TestUnit> stated = unit_of_column(sheet, column);
  const std::optional<TestUnit>& given = role.choice->unit;
  if (!stated && !given && sheet.headings[column].has_unclear_factor) {
    throw InputError("{} has a factor that can be read in two ways: give what a 1 in it stands for, with --{}-unit",
                     sheet.describe(column), role.word);
  }
  if (!stated) return given;
  if (stated->measure != (role.measure == ChannelKind::lateral_strain ? ChannelKind::strain : role.measure))
    throw InputError("{} is in {}, so it is no {}", sheet.describe(column), stated->name, role.word);
  if (given && !given->equals(*stated)) {
    throw InputError("{} is in {}, but --{}-unit is {}; drop the option, or correct the heading",
                     sheet.describe(column), stated->name, role.word, given->name);
  }
  return stated;
}

Channel channel_of(const Sheet& sheet, int column, const Role& role) {
  const std::optional<TestUnit> unit = known_unit(sheet, column, role);
  if (!unit) throw InputError("{} has no known unit: give --{}-unit", sheet.describe(column), role.word);
  return {column, unit->value, fmt::format("{} in {}", sheet.describe(column), unit->name)};
}

/// A size of the specimen, by the names that messages give it.
struct Size {
  const char* noun;
  const char* option;
  const char* example;
  const char* unit;
  double unit_value;
};
constexpr Size area{"area", "--area", "20mm2", "mm²", 1e-6};
constexpr Size gauge_length{"gauge length", "--gauge-length", "50mm", "mm", 1e-3};

/// The size that the user gave, or else that `stated` finds in the file.
template <class Stated>
StatedSize require_size(const Size& size, std::optional<double> given, Stated stated) {
  if (given) return {*given, size.option};
  std::string gap = "is not stated with a unit";
  try {
    if (const std::optional<StatedSize> found = stated()) return *found;
  } catch (const InputError& error) {
    gap = fmt::format("is unclear ({})", error.what());
  }
  throw InputError("the {} {}: give it, as in {} {}", size.noun, gap, size.option, size.example);
}

template <class Stated>
Channel channel_per_size(const Sheet& sheet, int column, const Role& role, const Size& size,
                         std::optional<double> given, Stated stated) {
  const auto [channel, found] =
      both([&] { return channel_of(sheet, column, role); }, [&] { return require_size(size, given, stated); });
  const std::string value = fmt::format("{:g} {}", found.value / size.unit_value, size.unit);
  const std::string origin = found.source.starts_with(value) ? found.source : value + " from " + found.source;
  return {column, channel.factor / found.value, fmt::format("{}, over the {} {}", channel.note, size.noun, origin),
          false, true};
}

}  // namespace

double read_cell(const Sheet& sheet, std::string_view cell) {
  return sheet.style.read(cell.ends_with('%') ? trim(cell.substr(0, cell.size() - 1)) : cell);
}

std::optional<TestUnit> unit_of_column(const Sheet& sheet, int column) {
  const Cells cells = split_cells(sheet.rows[sheet.rows.size() / 2].text, sheet.separator);
  return column < count(cells) && cells[column].ends_with('%') ? find_test_unit("%") : sheet.headings[column].unit;
}

Channel stress_channel(const Sheet& sheet, const TestSettings& settings) {
  const Role stress{ChannelKind::stress, "stress", &settings.stress};
  const Role force{ChannelKind::force, "force", &settings.force};
  const bool has_force = settings.force.column || !sheet.columns_of(ChannelKind::force).empty();
  const bool wants_force = !stress.is_stated() && has_force && (force.is_stated() || settings.area);
  if (const std::optional<int> column = wants_force ? std::nullopt : best_column(sheet, stress))
    return channel_of(sheet, *column, stress);
  const std::optional<int> column = best_column(sheet, force);
  if (!column)
    throw InputError("no heading names a stress or force that changes; give --stress-column or --force-column");
  return channel_per_size(sheet, *column, force, area, settings.area, [&] { return stated_area(sheet); });
}

Channel strain_channel(const Sheet& sheet, const TestSettings& settings) {
  const Role strain{ChannelKind::strain, "strain", &settings.strain};
  const Role length{ChannelKind::length, "length", &settings.length};
  const auto best_rank = [&](ChannelKind measure) {
    int best = -1;
    for (const int column : sheet.columns_of(measure)) {
      if (largest(changes_of(sheet, column)) > 0) best = std::max(best, rank(sheet.headings[column]));
    }
    return best;
  };
  const bool wants_travel =
      !strain.is_stated() && (length.is_stated() || best_rank(ChannelKind::length) > best_rank(ChannelKind::strain));
  if (const std::optional<int> column = wants_travel ? std::nullopt : best_column(sheet, strain)) {
    if (known_unit(sheet, *column, strain)) return channel_of(sheet, *column, strain);
    return {*column, 1, sheet.describe(*column) + ", which has no unit, as a plain ratio", true};
  }
  const std::optional<int> column = best_column(sheet, length);
  if (!column)
    throw InputError("no heading names a strain or travel that changes; give --strain-column or --length-column");
  return channel_per_size(sheet, *column, length, gauge_length, settings.gauge_length,
                          [&] { return stated_gauge_length(sheet, sheet.headings[*column].names_crosshead()); });
}

std::optional<Channel> lateral_channel(const Sheet& sheet, const TestSettings& settings, const Channel& strain) {
  const Role lateral{ChannelKind::lateral_strain, "lateral", &settings.lateral};
  const std::optional<int> column = best_column(sheet, lateral);
  if (!column || *column == strain.column) return std::nullopt;
  if (known_unit(sheet, *column, lateral) || strain.is_per_size || unit_of_column(sheet, strain.column))
    return channel_of(sheet, *column, lateral);
  return Channel{*column, strain.factor, sheet.describe(*column) + " in the unit of the strain"};
}

}  // namespace notchkit
