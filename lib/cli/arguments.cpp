#include <notchkit/cli/arguments.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {

std::vector<std::string> Arguments::list(const std::string& name) const {
  std::vector<std::string> words;
  for (const std::string& use : all(name)) {
    for (const std::string& word : split(use, ',')) words.emplace_back(trim(word));
  }
  return words;
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  return has(name) ? std::optional(all(name).front()) : std::nullopt;
}

std::optional<double> Arguments::quantity(const std::string& name, Dimension dimension) const {
  if (!has(name)) return std::nullopt;
  return at_place(name, [&] { return parse_quantity(all(name).front(), dimension); });
}

std::optional<double> Arguments::positive(const std::string& name, Dimension dimension) const {
  if (!has(name)) return std::nullopt;
  return at_place(name, [&] { return parse_positive(all(name).front(), dimension); });
}

std::optional<int> Arguments::integer(const std::string& name, int least, int most) const {
  if (!has(name)) return std::nullopt;
  return at_place(name, [&] { return parse_integer(all(name).front(), least, most); });
}

std::vector<Vec2> Arguments::points(const std::string& name, int per_use) const {
  const std::vector<Point> all = space_points(name, per_use, false);
  return {all.begin(), all.end()};
}

std::vector<Point> Arguments::space_points(const std::string& name, int per_use, bool takes_z) const {
  std::vector<Point> result;
  for (const std::string& typed : all(name)) {
    at_place(name, [&] {
      const std::vector<std::string> parts = split(typed, typed.contains(';') ? ';' : ',');
      const int size = takes_z && count(parts) == 3 * per_use ? 3 : 2;
      if (count(parts) != size * per_use)
        throw InputError("'{}' is not {}", excerpt(typed), per_use == 1 ? "X,Y" : "X0,Y0,X1,Y1");
      const auto length = [&](int i) { return parse_quantity(parts[i], Dimension::length); };
      for (int i = 0; i < count(parts); i += size)
        result.push_back({length(i), length(i + 1), size == 3 ? length(i + 2) : 0});
    });
  }
  return result;
}

void Arguments::exclude(const std::string& name, const std::vector<std::string>& others) const {
  for (const std::string& other : others) {
    if (has(name) && has(other)) throw InputError("{} and {} cannot be used together", name, other);
  }
}

void Arguments::require_for(const std::string& name, const std::vector<std::string>& dependants) const {
  for (const std::string& dependant : dependants) {
    if (has(dependant) && !has(name)) throw InputError("{} goes with {}", dependant, name);
  }
}

}  // namespace notchkit
