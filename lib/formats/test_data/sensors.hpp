#pragma once

#include <notchkit/formats/test_data/sheet.hpp>

#include <cstdint>
#include <map>

namespace notchkit {

/// Some loggers write 9.9e37 for a sensor out of range.
inline constexpr double largest_reading = 1e15;

/// What a strain or a travel comes from.
enum class Sensor : std::uint8_t { crosshead, unknown, extensometer };

/// What the numbers tell about the columns of a sheet, from up to a thousand of its rows.
class Sensors {
 public:
  explicit Sensors(const Sheet& sheet);

  [[nodiscard]] const Sheet& sheet() const { return *sheet_; }
  [[nodiscard]] bool moves(int column) const;
  /// Machines often write one sensor twice, as in "Extension" and "Tensile extension".
  [[nodiscard]] bool agree(int one, int other) const;
  /// Whether a strain or travel follows neither the load nor the time, as that of a sensor that is not on the specimen.
  [[nodiscard]] bool is_idle(int column) const;
  /// Whether a column keeps step with the crosshead through yielding, which an extensometer does not.
  [[nodiscard]] bool keeps_step(int column) const;
  /// By its heading, else by how it compares with a column of the crosshead.
  [[nodiscard]] Sensor sensor(int column) const;

 private:
  /// The values in SI, less the first of them; NaN for a cell without a number.
  [[nodiscard]] const std::vector<double>& changes(int column) const;

  const Sheet* sheet_;
  std::vector<std::pair<int, Cells>> rows_;  // with their lines
  mutable std::map<int, std::vector<double>> changes_;
  std::vector<int> crossheads_;
  std::vector<int> sure_crossheads_;  // by a word that does not also name an extensometer's travel
  std::optional<int> load_;
  int peak_ = 0;  // the row of the highest load
  int half_ = 0;  // the first that gets half as far
};

/// Whether the cells of a column end in a per cent sign, as the one in the middle shows.
bool has_percent_signs(const Sheet& sheet, int column);

/// The number in a column. A cell that differs from the others by its per cent sign is refused, unless the heading
/// of a text file says per cent; in a workbook the sign is a format that scales the number.
double read_in_unit(const Sheet& sheet, const Cells& cells, int column, bool has_signs);

/// The unit in a column's heading, or the per cent sign in its cells.
std::optional<TestUnit> unit_of_column(const Sheet& sheet, int column);

}  // namespace notchkit
