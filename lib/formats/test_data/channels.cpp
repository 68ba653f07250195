#include <notchkit/formats/test_data/channels.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/sizes.hpp>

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
int rank(const Sensors& sensors, int column) {
  const Heading& heading = sensors.sheet().headings[column];
  const bool is_strain = heading.measure == ChannelKind::strain;
  int sensor = 0;
  if (heading.measure != ChannelKind::stress && heading.measure != ChannelKind::force) {
    const Sensor source = sensors.sensor(column);
    sensor = is_strain ? 4 : 1;
    if (source == Sensor::extensometer) sensor = is_strain ? 5 : 3;
    if (source == Sensor::crosshead) sensor = is_strain ? 2 : 0;
  }
  const bool is_mean = Words(heading.text).have({"average", " avg", " mean ", "mittel", "moyen"});
  if (is_mean && sensor == 4) sensor = 5;
  const bool is_named = heading.measure == ChannelKind::length && heading.names_extensometer();
  return 8 * sensor + (is_named ? 4 : 0) + (heading.is_true_value() ? 0 : 2) + (is_mean ? 1 : 0);
}

/// The columns of a measure whose sensors are in use, the best first.
std::vector<int> ranked_columns(const Sensors& sensors, ChannelKind measure, const std::vector<int>& idle = {}) {
  std::vector<std::pair<int, int>> ranks;
  for (const int column : sensors.sheet().columns_of(measure)) {
    if (sensors.moves(column) && std::ranges::count(idle, column) == 0)
      ranks.emplace_back(-rank(sensors, column), column);
  }
  std::ranges::sort(ranks);
  std::vector<int> columns(ranks.size());
  std::ranges::transform(ranks, columns.begin(), &std::pair<int, int>::second);
  return columns;
}

std::optional<int> best_column(const Sensors& sensors, const Role& role, const std::vector<int>& idle = {}) {
  const Sheet& sheet = sensors.sheet();
  if (const std::optional<std::string>& chosen = role.choice->column)
    return at_place("--" + role.word + "-column", [&] { return sheet.column(*chosen); });
  const std::vector<int> columns = ranked_columns(sensors, role.measure, idle);
  if (columns.empty()) return std::nullopt;
  const int best = columns[0];
  for (const int other : std::span(columns).subspan(1)) {
    if (rank(sensors, other) < rank(sensors, best) || sensors.agree(best, other)) continue;
    throw InputError("both {} and {} could be the {}; choose one with --{}-column", sheet.describe(best),
                     sheet.describe(other), role.word, role.word);
  }
  return best;
}

/// The strains and travels that show only noise, provided that another one follows the load.
std::vector<int> idle_columns(const Sensors& sensors) {
  std::vector<int> columns = ranked_columns(sensors, ChannelKind::strain);
  std::ranges::copy(ranked_columns(sensors, ChannelKind::length), std::back_inserter(columns));
  const auto following = std::erase_if(columns, [&](int column) { return !sensors.is_idle(column); });
  return following > 0 ? columns : std::vector<int>();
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
  Channel channel{column, unit->value, fmt::format("{} in {}", sheet.describe(column), unit->name)};
  channel.has_percent_signs = has_percent_signs(sheet, column);
  return channel;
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

bool knows_gauge_length(const Sheet& sheet, const TestSettings& settings) {
  try {
    return settings.gauge_length || stated_gauge_length(sheet, false);
  } catch (const InputError&) {
    return false;
  }
}

Channel best_strain_channel(const Sensors& sensors, const TestSettings& settings, const std::vector<int>& idle) {
  const Sheet& sheet = sensors.sheet();
  const Role strain{ChannelKind::strain, "strain", &settings.strain};
  const Role length{ChannelKind::length, "length", &settings.length};
  const std::vector<int> strains = ranked_columns(sensors, ChannelKind::strain, idle);
  const std::vector<int> travels = ranked_columns(sensors, ChannelKind::length, idle);
  const bool has_better_travel = !strains.empty() && !travels.empty() &&
                                 rank(sensors, travels[0]) > rank(sensors, strains[0]) &&
                                 (sheet.headings[strains[0]].names_crosshead() || knows_gauge_length(sheet, settings));
  const bool wants_travel = !strain.is_stated() && (length.is_stated() || has_better_travel);
  if (const std::optional<int> column = wants_travel ? std::nullopt : best_column(sensors, strain, idle)) {
    if (known_unit(sheet, *column, strain)) return channel_of(sheet, *column, strain);
    return {*column, 1, sheet.describe(*column) + ", which has no unit, as a plain ratio", true};
  }
  const std::optional<int> column = best_column(sensors, length, idle);
  if (!column)
    throw InputError("no heading names a strain or travel that changes; give --strain-column or --length-column");
  return channel_per_size(sheet, *column, length, gauge_length, settings.gauge_length,
                          [&] { return stated_gauge_length(sheet, sensors.sensor(*column) == Sensor::crosshead); });
}

/// A travel that may serve better than the crosshead's, though its heading or gauge length does not allow choosing it.
std::optional<int> unused_extensometer(const Sensors& sensors, int chosen) {
  const Sheet& sheet = sensors.sheet();
  for (int column = 0; column < count(sheet.headings); ++column) {
    const Heading& heading = sheet.headings[column];
    const bool is_travel = heading.unit && heading.unit->measure == ChannelKind::length;
    if (column != chosen && is_travel && sensors.moves(column) && !sensors.is_idle(column) &&
        sensors.sensor(column) == Sensor::extensometer)
      return column;
  }
  return std::nullopt;
}

}  // namespace

Channel stress_channel(const Sensors& sensors, const TestSettings& settings) {
  const Sheet& sheet = sensors.sheet();
  const Role stress{ChannelKind::stress, "stress", &settings.stress};
  const Role force{ChannelKind::force, "force", &settings.force};
  const bool has_force = settings.force.column || !sheet.columns_of(ChannelKind::force).empty();
  const bool wants_force = !stress.is_stated() && has_force && (force.is_stated() || settings.area);
  if (const std::optional<int> column = wants_force ? std::nullopt : best_column(sensors, stress))
    return channel_of(sheet, *column, stress);
  const std::optional<int> column = best_column(sensors, force);
  if (!column)
    throw InputError("no heading names a stress or force that changes; give --stress-column or --force-column");
  return channel_per_size(sheet, *column, force, area, settings.area, [&] { return stated_area(sheet); });
}

Channel strain_channel(const Sensors& sensors, const TestSettings& settings) {
  const Sheet& sheet = sensors.sheet();
  const std::vector<int> idle = idle_columns(sensors);
  Channel channel = best_strain_channel(sensors, settings, idle);
  const Sensor sensor = sensors.sensor(channel.column);
  channel.is_crosshead = sensor == Sensor::crosshead || (channel.is_per_size && sensor == Sensor::unknown) ||
                         sensors.keeps_step(channel.column);
  if (settings.strain.column || settings.length.column) return channel;
  for (const int column : idle) {
    if (rank(sensors, column) >= rank(sensors, channel.column))
      channel.warnings.push_back(sheet.describe(column) + " does not follow the load, and is not used");
  }
  if (const std::optional<int> other =
          channel.is_crosshead ? unused_extensometer(sensors, channel.column) : std::nullopt) {
    channel.warnings.push_back(fmt::format("if {} is an extensometer, give --length-column {} and its --gauge-length",
                                           sheet.describe(*other), *other + 1));
  }
  return channel;
}

std::optional<Channel> lateral_channel(const Sensors& sensors, const TestSettings& settings, const Channel& strain) {
  const Sheet& sheet = sensors.sheet();
  const Role lateral{ChannelKind::lateral_strain, "lateral", &settings.lateral};
  const std::optional<int> column = best_column(sensors, lateral);
  if (!column || *column == strain.column) return std::nullopt;
  if (known_unit(sheet, *column, lateral) || strain.is_per_size || unit_of_column(sheet, strain.column))
    return channel_of(sheet, *column, lateral);
  return Channel{*column, strain.factor, sheet.describe(*column) + " in the unit of the strain"};
}

}  // namespace notchkit
