#include <notchkit/problem/spatial_formula.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {
namespace {

const std::array<std::string, 6> spatial_names{"x", "y", "nx", "ny", "z", "nz"};

/// The text with plane variables only, and which variable each of them stands for.
std::string in_plane_variables(const std::string& text, std::array<int, 4>& sources) {
  std::vector<std::string> words{""};
  for (const char c : text) {
    const bool is_inner = std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    is_inner ? words.back().push_back(c) : static_cast<void>(words.insert(words.end(), {std::string(1, c), ""}));
  }
  for (const int name : {4, 5}) {
    if (!find_name(spatial_names.at(name), words)) continue;
    int slot = 0;
    while (slot < count(sources) && find_name(spatial_names.at(slot), words)) ++slot;
    if (slot == count(sources))
      throw InputError("the formula '{}' uses more than four of x, y, z, nx, ny and nz", excerpt(text));
    sources.at(slot) = name;
    std::ranges::replace_if(
        words, [&](const std::string& word) { return same_name(word, spatial_names.at(name)); },
        spatial_names.at(slot));
  }
  return join(words, "");
}

}  // namespace

SpatialFormula::SpatialFormula(const std::string& text, double load, Dimension dimension)
    : formula_(in_plane_variables(text, sources_), load, dimension) {}

double SpatialFormula::operator()(Point point, Point normal) const {
  const std::array all{point.x, point.y, normal.x, normal.y, point.z, normal.z};
  return formula_({all.at(sources_[0]), all.at(sources_[1])}, {all.at(sources_[2]), all.at(sources_[3])});
}

std::string normalise_spatial_formula(const std::string& text, Dimension dimension) {
  std::array sources{0, 1, 2, 3};
  const std::string plane = in_plane_variables(text, sources);
  if (plane == text) return normalise_formula(text, dimension);
  at_place("'" + excerpt(text) + "'", [&] { return normalise_formula(plane, dimension); });
  return std::string(trim(text));
}

}  // namespace notchkit
