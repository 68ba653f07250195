#pragma once

#include <notchkit/base/vec2.hpp>

#include <string>
#include <vector>

namespace notchkit {

/// Images of one window. Its file has columns, rows, x and y of the first pixel and x and y of the last as doubles,
/// and then the images as floats, row by row: for each model, one image per quantity.
struct FigureGrid {
  static constexpr int header_numbers = 6;

  int columns = 0;
  int rows = 0;
  Vec2 first;
  Vec2 last;
  std::vector<std::vector<float>> images;
};

/// Keeps the named columns of the text that `fieldconv --to gnuplot` wrote, in a form that gnuplot reads at once.
void pack_grid(const std::string& text_path, const std::vector<std::string>& columns, const std::string& path);

void write_grid(const std::string& path, const FigureGrid& grid);
FigureGrid read_grid(const std::string& path);

}  // namespace notchkit
