#include <notchkit/study/grid.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>

#include <array>
#include <charconv>
#include <cstring>
#include <span>

namespace notchkit {
namespace {

using GridHeader = std::array<double, FigureGrid::header_numbers>;

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), part.size() + 1));
  return part;
}

class GridParser {
 public:
  explicit GridParser(std::vector<std::string> columns) : columns_(std::move(columns)) {}

  FigureGrid parse(std::string_view text) && {
    while (!text.empty()) {
      const std::string_view line = take_until(text, '\n');
      if (line.starts_with("# x y ")) start_model(split(trim(line.substr(2)), ' '));
      if (!line.empty() && !line.starts_with('#')) add_pixel(line);
    }
    const auto is_whole = [&](const std::vector<float>& image) { return count(image) == grid_.rows * grid_.columns; };
    if (grid_.rows < 2 || grid_.columns < 2 || !std::ranges::all_of(grid_.images, is_whole)) refuse();
    return std::move(grid_);
  }

 private:
  [[noreturn]] static void refuse() { throw InputError("this is not a whole grid from fieldconv --to gnuplot"); }

  void start_model(const std::vector<std::string>& names) {
    places_.clear();
    for (const std::string& column : columns_) places_.push_back(require_name(column, names, "column"));
    grid_.images.resize(grid_.images.size() + columns_.size());
    words_.resize(names.size());
  }

  [[nodiscard]] double number(int place) const {
    double value = 0;
    if (std::from_chars(words_[place].data(), words_[place].data() + words_[place].size(), value).ec ==
        std::errc::invalid_argument)
      refuse();
    return value;
  }

  void add_pixel(std::string_view line) {
    if (places_.empty()) refuse();
    for (std::string_view& word : words_) word = take_until(line, ' ');
    const std::size_t first_image = grid_.images.size() - places_.size();
    if (first_image == 0) add_point({number(0), number(1)});
    for (std::size_t i = 0; i < places_.size(); ++i)
      grid_.images[first_image + i].push_back(static_cast<float>(number(places_[i])));
  }

  void add_point(Vec2 point) {
    if (grid_.rows == 0) grid_.first = point;
    if (grid_.rows == 0 || point.y != grid_.last.y) ++grid_.rows;
    if (grid_.rows == 1) ++grid_.columns;
    grid_.last = point;
  }

  std::vector<std::string> columns_;
  std::vector<int> places_;
  std::vector<std::string_view> words_;
  FigureGrid grid_;
};

template <class Number>
std::string_view bytes_of(std::span<const Number> numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()};
}

}  // namespace

void pack_grid(const std::string& text_path, const std::vector<std::string>& columns, const std::string& path) {
  if (columns.empty()) throw InputError("name the columns to keep with --column");
  const std::string text = read_bytes(text_path, limits::mesh_bytes);
  write_grid(path, at_place(input_name(text_path), [&] { return GridParser(columns).parse(text); }));
}

void write_grid(const std::string& path, const FigureGrid& grid) {
  const GridHeader header{1.0 * grid.columns, 1.0 * grid.rows, grid.first.x, grid.first.y, grid.last.x, grid.last.y};
  Output output(path);
  output.write(bytes_of<double>(header));
  for (const std::vector<float>& image : grid.images) output.write(bytes_of<float>(image));
  output.commit();
}

FigureGrid read_grid(const std::string& path) {
  const std::string bytes = read_bytes(path, limits::mesh_bytes);
  GridHeader header{};
  std::memcpy(header.data(), bytes.data(), std::min(sizeof(GridHeader), bytes.size()));
  const auto [columns, rows, x0, y0, x1, y1] = header;
  const double image_bytes = columns * rows * sizeof(float);
  const double body_bytes = static_cast<double>(bytes.size()) - sizeof(GridHeader);
  if (!(columns >= 2 && rows >= 2 && body_bytes > 0 && std::fmod(body_bytes, image_bytes) == 0))
    throw InputError("{} is damaged; delete it and run again", path);
  FigureGrid grid{static_cast<int>(columns), static_cast<int>(rows), {x0, y0}, {x1, y1}, {}};
  const std::size_t pixels = static_cast<std::size_t>(grid.columns) * grid.rows;
  for (std::size_t start = sizeof(GridHeader); start + pixels * sizeof(float) <= bytes.size();
       start += pixels * sizeof(float))
    std::memcpy(grid.images.emplace_back(pixels).data(), bytes.data() + start, pixels * sizeof(float));
  return grid;
}

}  // namespace notchkit
