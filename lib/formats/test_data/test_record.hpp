#pragma once

#include <notchkit/formats/test_data/sheet.hpp>

#include <cstdint>

namespace notchkit {

enum class TestKind : std::uint8_t { tension, compression, shear };

inline const std::vector<std::string> test_names{"tension", "compression", "shear"};

/// The kind of test that the words of two headings name, if any.
std::optional<TestKind> test_named_by(const Heading& stress, const Heading& strain);

/// What the user states about a column.
struct ColumnChoice {
  std::optional<std::string> column = std::nullopt;
  std::optional<TestUnit> unit = std::nullopt;
};

/// What the user states about a test, by the options of `fit`.
struct TestSettings {
  std::optional<TestKind> kind;
  ColumnChoice stress;
  ColumnChoice strain;
  ColumnChoice force;
  ColumnChoice length;
  ColumnChoice lateral;
  std::optional<double> area;
  std::optional<double> gauge_length;
  std::optional<std::string> sheet = std::nullopt;
};

/// One row in SI, as engineering values that are positive under load; in shear the strain is γ.
struct Reading {
  double stress = 0;
  double strain = 0;
  double lateral = 0;  // negative where the specimen yields sideways as most do
  int line = 0;
};

/// Which values of a bar's readings are true ones.
struct TrueValues {
  bool stress = false;
  bool strain = false;
  bool lateral = false;
};

/// A reading with engineering values in place of its true ones, at constant volume.
Reading engineering_reading(Reading reading, TrueValues is_true, TestKind kind);

/// One specimen's test, in the order of time.
struct TestRecord {
  std::string place;  // its sheet, and its number if there are several tests
  TestKind kind = TestKind::tension;
  std::vector<Reading> readings;
  bool has_lateral = false;
  bool is_crosshead = false;
  /// The column of strains without a unit that was read as plain ratios; the modulus must bear that out.
  std::optional<std::string> unitless_strain;
  std::vector<std::string> notes;  // the columns, units and sizes that were used
  std::vector<std::string> warnings;
};

inline constexpr int most_specimens = 30;
inline constexpr int test_row_limit = 2'000'000;
inline constexpr std::size_t test_byte_limit = std::size_t{256} << 20;

/// Reads text or a workbook. A sheet holds several tests if the strain starts again under repeated headings.
std::vector<TestRecord> parse_test_records(std::string_view bytes, const TestSettings& settings);

}  // namespace notchkit
