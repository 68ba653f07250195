#include <notchkit/formats/test_data/sensors.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/vec2.hpp>

#include <numeric>

namespace notchkit {
namespace {

double largest(const std::vector<double>& values) {
  double most = 0;
  for (const double value : values) most = std::fmax(most, std::abs(value));
  return most;
}

/// The size of Pearson's correlation over the rows up to `last`; NaN if they are too few to tell.
double correlation(const std::vector<double>& a, const std::vector<double>& b, int last) {
  constexpr int fewest = 8;
  std::vector<Vec2> points;
  Vec2 sum;
  for (int i = 0; i <= last; ++i) {
    if (std::isnan(a[i] + b[i])) continue;
    points.push_back({a[i], b[i]});
    sum = sum + points.back();
  }
  if (count(points) < fewest) return not_a_number;
  Vec2 squares;
  double product = 0;
  for (const Vec2 point : points) {
    const Vec2 offset = point - sum / count(points);
    squares = squares + Vec2{square(offset.x), square(offset.y)};
    product += offset.x * offset.y;
  }
  return product == 0 ? 0 : std::abs(product) / std::sqrt(squares.x * squares.y);
}

double read_cell(const Sheet& sheet, std::string_view cell) {
  return sheet.style.read(cell.ends_with('%') ? trim(cell.substr(0, cell.size() - 1)) : cell);
}

}  // namespace

bool has_percent_signs(const Sheet& sheet, int column) {
  const Cells cells = split_cells(sheet.rows[sheet.rows.size() / 2].text, sheet.separator);
  return column < count(cells) && cells[column].ends_with('%');
}

double read_in_unit(const Sheet& sheet, const Cells& cells, int column, bool has_signs) {
  const double number = read_cell(sheet, cells[column]);
  const std::optional<TestUnit>& unit = sheet.headings[column].unit;
  const bool is_percent =
      unit && unit->measure == ChannelKind::strain && unit->value == 0.01 && sheet.page->name.empty();
  if (cells[column].ends_with('%') != has_signs && number != 0 && !is_percent)
    throw InputError("'{}' differs from the rest of its column by a per cent sign; write them alike",
                     excerpt(cells[column]));
  return number;
}

std::optional<TestUnit> unit_of_column(const Sheet& sheet, int column) {
  return has_percent_signs(sheet, column) ? find_test_unit("%") : sheet.headings[column].unit;
}

Sensors::Sensors(const Sheet& sheet) : sheet_(&sheet) {
  constexpr int samples = 1000;
  for (int i = 0; i < count(sheet.rows); i += 1 + count(sheet.rows) / samples) {
    const TextLine& row = sheet.rows[i];
    rows_.emplace_back(row.number, at_place(fmt::format("row {}", row.number), [&] { return sheet.cells(row); }));
  }
  for (int column = 0; column < count(sheet.headings); ++column) {
    const Heading& heading = sheet.headings[column];
    const bool is_load = heading.measure == ChannelKind::stress || heading.measure == ChannelKind::force;
    if (is_load && !load_ && moves(column)) load_ = column;
    if (heading.measure != ChannelKind::length || !heading.names_crosshead() || !moves(column)) continue;
    crossheads_.push_back(column);
    if (!Words(heading.text).have({"displacement", " weg ", "deplacement", "lvdt"})) sure_crossheads_.push_back(column);
  }
  if (!load_) return;
  const std::vector<double>& load = changes(*load_);
  const double most = largest(load);
  while (!(std::abs(load[peak_]) >= most)) ++peak_;
  while (!(std::abs(load[half_]) >= most / 2)) ++half_;
}

const std::vector<double>& Sensors::changes(int column) const {
  if (const auto known = changes_.find(column); known != changes_.end()) return known->second;
  const double unit = unit_of_column(*sheet_, column).value_or(TestUnit()).value;
  std::vector<double> values;
  double first = not_a_number;
  std::string fault;
  for (const auto& [line, cells] : rows_) {
    double value = not_a_number;
    try {
      if (looks_numeric(cells[column])) value = unit * read_cell(*sheet_, cells[column]);
    } catch (const InputError& error) {
      if (fault.empty()) fault = fmt::format("row {}: {}", line, error.what());
    }
    if (!(std::abs(value) < largest_reading)) value = not_a_number;
    if (std::isnan(first)) first = value;
    values.push_back(value - first);
  }
  // A few bad cells count only if the column is chosen, but they must not make it pass for one that is not in use.
  if (!fault.empty() && largest(values) == 0) throw InputError("{}", fault);
  return changes_[column] = std::move(values);
}

bool Sensors::moves(int column) const { return largest(changes(column)) > 0; }

bool Sensors::agree(int one, int other) const {
  constexpr double tolerance = 2e-3;
  std::vector<double> differences = changes(one);
  const std::vector<double>& values = changes(other);
  for (int i = 0; i < count(values); ++i) {
    if (std::isnan(differences[i]) != std::isnan(values[i])) return false;
    differences[i] = std::abs(differences[i]) - std::abs(values[i]);
  }
  return largest(differences) <= tolerance * largest(values);
}

bool Sensors::is_idle(int column) const {
  constexpr double related = 0.8;
  if (!load_) return false;
  std::vector<double> order(rows_.size());
  std::ranges::iota(order, 0);
  return correlation(changes(column), changes(*load_), half_) < related &&
         correlation(changes(column), order, peak_) < related;
}

bool Sensors::keeps_step(int column) const {
  const auto elastic_share = [&](int of) { return changes(of)[half_] / changes(of)[peak_]; };
  if (!(elastic_share(column) < 0.3)) return false;  // without yielding, all travels are in proportion
  return std::ranges::any_of(sure_crossheads_, [&](int crosshead) {
    return std::abs(elastic_share(crosshead) / elastic_share(column) - 1) < 0.1;
  });
}

Sensor Sensors::sensor(int column) const {
  constexpr double stiffer = 0.9;
  const Heading& heading = sheet_->headings[column];
  if (heading.names_extensometer()) return Sensor::extensometer;
  if (heading.names_crosshead()) return Sensor::crosshead;
  if (!load_ || crossheads_.empty()) return Sensor::unknown;
  if (keeps_step(column)) return Sensor::crosshead;
  const auto travels_farther = [&](int other) {
    return std::abs(changes(column)[half_]) < stiffer * std::abs(changes(other)[half_]);
  };
  const bool is_travel = heading.unit && heading.unit->measure == ChannelKind::length;
  return is_travel && std::ranges::all_of(crossheads_, travels_farther) ? Sensor::extensometer : Sensor::unknown;
}

}  // namespace notchkit
