#include <notchkit/formats/test_data/test_record.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>
#include <notchkit/formats/test_data/channels.hpp>
#include <notchkit/formats/test_data/test_file.hpp>

namespace notchkit {
namespace {

struct Channels {
  Channel stress;
  Channel strain;
  std::optional<Channel> lateral;
};

/// NaN for a cell without a value.
double read_value(const Sheet& sheet, const Cells& cells, const Channel& channel) {
  if (is_blank(cells[channel.column])) return not_a_number;
  const double value = channel.factor * read_in_unit(sheet, cells, channel.column, channel.has_percent_signs);
  return std::abs(value) < largest_reading ? value : not_a_number;
}

std::vector<Reading> read_rows(const Sheet& sheet, const Channels& channels) {
  std::vector<Reading> readings;
  readings.reserve(sheet.rows.size());
  for (const TextLine& row : sheet.rows) {
    try {
      const Cells cells = sheet.cells(row);
      readings.push_back({read_value(sheet, cells, channels.stress), read_value(sheet, cells, channels.strain),
                          channels.lateral ? read_value(sheet, cells, *channels.lateral) : 0, row.number});
    } catch (const InputError& error) {
      throw InputError("row {}: {}", row.number, error.what());
    }
  }
  return readings;
}

/// Takes out the short blocks under repeated headings that do not go on with the curve, such as the maxima and minima
/// that MTS machines append. `restarts` keeps pointing at the same rows.
std::vector<std::string> drop_summary_blocks(std::vector<Reading>& readings, std::vector<int>& restarts) {
  constexpr int longest_summary = 4;
  constexpr double leap = 0.2;  // of the range of the stress
  std::vector<int> ends = std::exchange(restarts, {});
  ends.push_back(count(readings));
  double low = infinity;
  double high = -infinity;
  for (const Reading& reading : readings)
    std::tie(low, high) = std::pair(std::fmin(low, reading.stress), std::fmax(high, reading.stress));
  const auto leaps = [&](const Reading& a, const Reading& b) {
    return std::abs(b.stress - a.stress) > leap * (high - low);
  };
  const bool has_long_blocks = count(readings) > longest_summary * count(ends);
  std::vector<Reading> kept;
  kept.reserve(readings.size());
  std::vector<int> dropped;
  int start = 0;
  for (const int end : ends) {
    const std::span block(readings.begin() + std::exchange(start, end), readings.begin() + end);
    if (has_long_blocks && count(block) <= longest_summary &&
        (std::ranges::adjacent_find(block, leaps) != block.end() || (!kept.empty() && leaps(kept.back(), block[0])))) {
      dropped.push_back(block[0].line);
      continue;
    }
    if (!kept.empty()) restarts.push_back(count(kept));
    kept.insert(kept.end(), block.begin(), block.end());
  }
  readings = std::move(kept);
  if (dropped.empty()) return {};
  return {fmt::format(
      "short blocks that do not go on with the curve, such as maxima and minima, left out: {}, first on line {}",
      dropped.size(), dropped[0])};
}

/// The first rows of the tests, and the end: under repeated headings, a new test's strain is back near the start.
std::vector<int> test_starts(const std::vector<int>& restarts, const std::vector<Reading>& readings) {
  std::vector<int> starts{0};
  for (const int row : restarts) {
    const auto moved = [&](int i) { return std::abs(readings[i].strain - readings[starts.back()].strain); };
    if (moved(row) < moved(row - 1) / 4) starts.push_back(row);
  }
  starts.push_back(count(readings));
  return starts;
}

/// The row farthest in stress from the start, and the first that gets half as far.
std::pair<int, int> peak_and_half(const std::vector<Reading>& readings) {
  const auto rise = [&](const Reading& reading) { return std::abs(reading.stress - readings[0].stress); };
  const auto peak = std::ranges::max_element(readings, {}, rise);
  const auto half =
      std::ranges::find_if(readings, [&](const Reading& reading) { return rise(reading) >= rise(*peak) / 2; });
  return {peak - readings.begin(), half - readings.begin()};
}

/// Makes stress and strain rise under load, and says whether the stress was negative.
bool make_positive(std::vector<Reading>& readings) {
  const auto [peak, half] = peak_and_half(readings);
  const double stress_sign = std::copysign(1, readings[peak].stress - readings[0].stress);
  const double strain_sign = std::copysign(1, readings[half].strain - readings[0].strain);
  for (Reading& reading : readings)
    reading = {stress_sign * reading.stress, strain_sign * reading.strain, strain_sign * reading.lateral, reading.line};
  return stress_sign < 0;
}

void make_engineering(TestRecord& record, const Sheet& sheet, const Channels& channels) {
  const Heading& strain = sheet.headings[channels.strain.column];
  if (record.kind == TestKind::shear) {
    const bool is_tensor = Words(strain.text).have({"tensor"});
    for (Reading& reading : record.readings) reading.strain *= is_tensor ? 2 : 1;
    record.notes.emplace_back(is_tensor ? "the tensor shear strain is doubled to γ"
                                        : "the strain is taken as the engineering shear strain γ");
    return;
  }
  const TrueValues is_true{sheet.headings[channels.stress.column].is_true_value(), strain.is_true_value(),
                           channels.lateral && sheet.headings[channels.lateral->column].is_true_value()};
  for (Reading& reading : record.readings) reading = engineering_reading(reading, is_true, record.kind);
  if (is_true.stress || is_true.strain) record.notes.emplace_back("true values are turned into engineering ones");
}

void drop_empty_rows(TestRecord& record) {
  const auto is_empty = [](const Reading& reading) {
    return std::isnan(reading.stress + reading.strain + reading.lateral);
  };
  const auto first = std::ranges::find_if(record.readings, is_empty);
  if (first != record.readings.end()) {
    const int line = first->line;
    record.notes.push_back(fmt::format("rows without a value, left out: {}, first on line {}",
                                       std::erase_if(record.readings, is_empty), line));
  }
  if (record.readings.size() < 2) throw InputError("there are fewer than two rows with a stress and a strain");
}

TestRecord make_record(std::vector<Reading> readings, const Sheet& sheet, const Channels& channels,
                       const TestSettings& settings) {
  const Heading& strain = sheet.headings[channels.strain.column];
  TestRecord record;
  record.readings = std::move(readings);
  record.notes = {"stress: " + channels.stress.note, "strain: " + channels.strain.note};
  if (channels.lateral) record.notes.push_back("lateral strain: " + channels.lateral->note);
  drop_empty_rows(record);
  record.is_crosshead = channels.strain.is_crosshead;
  const TestKind by_sign = make_positive(record.readings) ? TestKind::compression : TestKind::tension;
  record.kind = settings.kind.value_or(test_named_by(sheet.headings[channels.stress.column], strain).value_or(by_sign));
  record.has_lateral = channels.lateral && record.kind != TestKind::shear;
  if (channels.strain.lacks_unit) record.unitless_strain = sheet.describe(channels.strain.column);
  record.notes.insert(record.notes.begin(),
                      fmt::format("a {} test{}, {} rows on lines {} to {}", test_names[static_cast<int>(record.kind)],
                                  settings.kind ? "" : " (else give --test)", record.readings.size(),
                                  record.readings.front().line, record.readings.back().line));
  make_engineering(record, sheet, channels);
  return record;
}

std::vector<std::string> unused_input(const Sheet& sheet, const Channels& channels, const TestSettings& settings) {
  std::vector<std::string> warnings = channels.strain.warnings;
  for (const TextLine& row : sheet.other_tables)
    warnings.push_back(fmt::format("the table from line {} on has other headings, and is left out", row.number));
  if (settings.gauge_length && !channels.strain.is_per_size)
    warnings.emplace_back("--gauge-length is not used, as the strain has a column; for a travel, give --length-column");
  if (settings.area && !channels.stress.is_per_size)
    warnings.emplace_back("--area is not used, as the stress has a column; for a force, give --force-column");
  return warnings;
}

std::vector<TestRecord> records_of(const Sheet& sheet, const TestSettings& settings) {
  const Sensors sensors(sheet);
  const auto [stress, strain] =
      both([&] { return stress_channel(sensors, settings); }, [&] { return strain_channel(sensors, settings); });
  Channels channels{stress, strain, std::nullopt};
  if (channels.stress.column == channels.strain.column)
    throw InputError("{} cannot be both the stress and the strain", sheet.describe(channels.stress.column));
  channels.lateral = lateral_channel(sensors, settings, channels.strain);
  std::vector<Reading> readings = read_rows(sheet, channels);
  std::vector<int> restarts = sheet.restarts;
  const std::vector<std::string> notes = drop_summary_blocks(readings, restarts);
  const std::vector<int> starts = test_starts(restarts, readings);
  std::vector<TestRecord> records;
  for (int i = 0; i + 1 < count(starts); ++i)
    records.push_back(
        make_record({readings.begin() + starts[i], readings.begin() + starts[i + 1]}, sheet, channels, settings));
  for (int i = 0; i < count(records); ++i) {
    if (!sheet.page->name.empty()) records[i].place = fmt::format(", sheet '{}'", sheet.page->name);
    if (count(records) > 1) records[i].place += fmt::format(", test {}", i + 1);
  }
  records[0].notes.insert(records[0].notes.end(), notes.begin(), notes.end());
  records[0].warnings = unused_input(sheet, channels, settings);
  return records;
}

}  // namespace

Reading engineering_reading(Reading reading, TrueValues is_true, TestKind kind) {
  const double sign = kind == TestKind::compression ? -1 : 1;
  if (is_true.strain) reading.strain = sign * std::expm1(sign * reading.strain);
  if (is_true.lateral) reading.lateral = sign * std::expm1(sign * reading.lateral);
  if (is_true.stress) reading.stress /= 1 + sign * reading.strain;
  if (!std::isfinite(reading.stress + reading.strain + reading.lateral))
    throw InputError("row {}: the true strain is out of range; check its unit", reading.line);
  return reading;
}

std::optional<TestKind> test_named_by(const Heading& stress, const Heading& strain) {
  const auto say = [&](std::initializer_list<std::string_view> words) {
    return Words(stress.text).have(words) || Words(strain.text).have(words);
  };
  if (say({"shear", "schub", " scher", "torsion", "cisaillement", " tau", "τ", "gamma", "γ"})) return TestKind::shear;
  if (say({"compress", "druck", "stauch"})) return TestKind::compression;
  if (say({"tensile", " tension", " zug", "traction"})) return TestKind::tension;
  return std::nullopt;
}

std::vector<TestRecord> parse_test_records(std::string_view bytes, const TestSettings& settings) {
  const TestFile file(bytes, {test_byte_limit, test_row_limit}, settings.sheet);
  if (count(file.sheets()) > most_specimens)
    throw InputError("{} sheets hold a curve, but at most {} can be fitted together; choose one with --sheet",
                     file.sheets().size(), most_specimens);
  std::vector<TestRecord> records;
  for (const Sheet& sheet : file.sheets()) {
    try {
      std::ranges::move(on_page(*sheet.page, [&] { return records_of(sheet, settings); }), std::back_inserter(records));
    } catch (const InputError& error) {
      throw InputError("{}{}", error.what(), file.sheets().size() > 1 ? "; or choose one sheet with --sheet" : "");
    }
  }
  records[0].warnings.insert(records[0].warnings.end(), file.warnings().begin(), file.warnings().end());
  return records;
}

}  // namespace notchkit
