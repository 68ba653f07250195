#pragma once

#include <notchkit/study/labels.hpp>

namespace notchkit {

/// A column of a tool's CSV, as a table or figure shows it.
struct Shown {
  std::string column;
  DisplayUnit unit = {};
  int digits = 6;

  [[nodiscard]] std::string heading() const { return column + unit.suffix(); }
  /// In gnuplot's notation, such as "max T_{23} (MPa)".
  [[nodiscard]] std::string axis_label() const;
};

/// What a study shows of one analysis.
struct Presentation {
  std::string analysis;
  std::vector<std::string> summary_columns;
  std::vector<std::string> point_columns;
  bool is_papers = false;          // the anti-plane shear of the paper, whose figures are the default
  std::vector<Shown> fields = {};  // two, for the maps and profiles
  std::vector<Shown> maxima = {};  // the peak stress and strain
  std::vector<Shown> distances = {};
  std::vector<Shown> overview = {};
  std::vector<Shown> reported = {};
  std::vector<Shown> numbers = {};  // all of the summary's
};

/// The numbers of `probe --notches` that a chart can show.
const std::vector<Shown>& notch_numbers();

const Presentation& presentation_of(std::string_view analysis);

}  // namespace notchkit
