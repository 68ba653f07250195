#include <notchkit/formats/yaml/measured_curve.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/test_data/channels.hpp>
#include <notchkit/formats/test_data/test_file.hpp>

namespace notchkit {
namespace {

int find_column(const Sheet& sheet, const std::optional<std::string>& chosen, ChannelKind measure) {
  if (chosen) return sheet.column(*chosen);
  const std::vector<int> columns = sheet.columns_of(measure);
  if (columns.size() == 1) return columns[0];
  throw InputError(
      "cannot tell which column is the stress and which the strain; give them headings that say so, or set "
      "stress_column and strain_column; `fit` also reads force and travel");
}

/// A unit that the file gives must be the one stated, if one is.
double column_unit(const Sheet& sheet, int column, const std::string& key, const std::optional<TestUnit>& stated) {
  const std::optional<TestUnit> written = unit_of_column(sheet, column);
  const ChannelKind measure = key == "stress_unit" ? ChannelKind::stress : ChannelKind::strain;
  if (written && written->measure != measure)
    throw InputError("{} is in {}, which is no {}", sheet.describe(column), written->name, replace_all(key, "_", " "));
  if (written && stated && !written->equals(*stated)) {
    throw InputError("line {}: the heading says {}, but {} is {}", sheet.heading_line,
                     written->name == "%" ? "percent" : written->name, key, stated->name);
  }
  if (!written && sheet.headings[column].has_unclear_factor && (!stated || measure == ChannelKind::stress))
    throw InputError("{} has a factor that can be read in two ways; head it with its whole unit in brackets",
                     sheet.describe(column));
  return stated.value_or(written.value_or(TestUnit())).value;
}

void check_kind_of_test(const Heading& stress, const Heading& strain, const CurveFormat& format) {
  const std::optional<TestKind> named = test_named_by(stress, strain);
  if (named && *named != TestKind::shear && !format.is_tensile)
    throw InputError("the headings are not those of a shear test; set `test: tension` and nu");
  if (named == TestKind::shear && format.is_tensile)
    throw InputError("the headings are those of a shear test; set `test: shear`");
  if (!format.is_tensile && format.is_engineering && Words(strain.text).have({"tensor"}))
    throw InputError("the heading is that of a tensor strain; set `strain: tensor`");
}

/// The rows in SI, as they are written.
std::vector<Reading> read_points(const Sheet& sheet, int stress, int strain, const CurveFormat& format) {
  const std::optional<std::string> stated = format.is_percent ? "percent" : format.strain_unit;
  const double stress_unit =
      column_unit(sheet, stress, "stress_unit",
                  TestUnit{format.stress_unit, ChannelKind::stress, unit_value(format.stress_unit, Dimension::stress)});
  const double strain_unit =
      column_unit(sheet, strain, "strain_unit",
                  stated ? std::optional(require_test_unit(*stated, ChannelKind::strain)) : std::nullopt);
  const bool has_signs = has_percent_signs(sheet, strain);
  std::vector<Reading> readings;
  for (const TextLine& row : sheet.rows) {
    at_place(fmt::format("row {}", row.number), [&] {
      const Cells cells = sheet.cells(row);
      for (const int column : {stress, strain}) {
        if (cells[column].empty()) throw InputError("column {} is empty", column + 1);
      }
      readings.push_back({stress_unit * sheet.style.read(cells[stress]),
                          strain_unit * read_in_unit(sheet, cells, strain, has_signs), 0, row.number});
    });
  }
  return readings;
}

/// Converts true values as `fit` does. A true stress goes on rising in the neck, where the force falls.
void convert_true_values(std::vector<Reading>& readings, TrueValues is_true, TestKind kind) {
  for (Reading& reading : readings) reading = engineering_reading(reading, is_true, kind);
  const auto peak = std::ranges::max_element(readings, {}, &Reading::stress);
  if (!is_true.stress || peak + 1 == readings.end()) return;
  warn(fmt::format("a table of true stresses ends at row {}, where the force is highest", peak->line));
  readings.erase(peak + 1, readings.end());
}

std::vector<CurvePoint> curve_of(const Sheet& sheet, const CurveFormat& format) {
  if (!sheet.other_tables.empty())
    throw InputError("line {}: there is a second table, under other headings; keep one", sheet.other_tables[0].number);
  const int stress = find_column(sheet, format.stress_column, ChannelKind::stress);
  const int strain = find_column(sheet, format.strain_column, ChannelKind::strain);
  if (stress == strain) throw InputError("{} cannot be both the stress and the strain", sheet.describe(stress));
  const Heading& stress_heading = sheet.headings[stress];
  const Heading& strain_heading = sheet.headings[strain];
  check_kind_of_test(stress_heading, strain_heading, format);
  std::vector<Reading> readings = read_points(sheet, stress, strain, format);
  if (format.is_tensile) {
    const bool is_negative = readings.back().stress < 0 && readings.back().strain < 0;
    if (is_negative) {
      for (Reading& reading : readings) reading = {0 - reading.stress, 0 - reading.strain, 0, reading.line};
    }
    const bool is_compression =
        format.is_compression || is_negative || test_named_by(stress_heading, strain_heading) == TestKind::compression;
    convert_true_values(readings, {stress_heading.is_true_value(), strain_heading.is_true_value()},
                        is_compression ? TestKind::compression : TestKind::tension);
  }
  const double to_tensor = format.is_engineering && !format.is_tensile ? 0.5 : 1;
  std::vector<CurvePoint> curve;
  for (const Reading& reading : readings) {
    at_place(fmt::format("row {}", reading.line),
             [&] { add_rising_point(curve, {reading.stress, to_tensor * reading.strain}); });
  }
  return curve;
}

}  // namespace

void add_rising_point(std::vector<CurvePoint>& curve, CurvePoint point) {
  const CurvePoint before = curve.empty() ? CurvePoint{} : curve.back();
  if (curve.empty()) curve.push_back(before);
  if (point == before) return;
  if (point.stress <= before.stress || point.strain <= before.strain) {
    throw InputError(
        "the curve is not monotone: the {} does not rise above that of {}; `fit --law table` makes a rising table "
        "from raw test data",
        point.stress <= before.stress ? "stress" : "strain", curve.size() == 1 ? "the origin" : "the row before");
  }
  curve.push_back(point);
}

std::vector<CurvePoint> parse_measured_curve(const std::string& bytes, const CurveFormat& format) {
  const TestFile file(bytes, {limits::text_bytes, limits::table_rows});
  const std::vector<Sheet>& sheets = file.sheets();
  if (sheets.size() > 1)
    throw InputError("sheets '{}' and '{}' both hold a curve; keep one", sheets[0].page->name, sheets[1].page->name);
  for (const std::string& warning : file.warnings()) warn(warning);
  return on_page(*sheets[0].page, [&] { return curve_of(sheets[0], format); });
}

}  // namespace notchkit
