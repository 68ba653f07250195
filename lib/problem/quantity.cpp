#include <notchkit/problem/quantity.hpp>

#include <notchkit/base/vec2.hpp>

namespace notchkit {

Cell Row::get(std::string_view name) const {
  const auto found = cells_.find(name);
  return found == cells_.end() ? not_a_number : found->second;
}

void ResultTable::add(const Row& row) {
  std::vector<Cell>& cells = rows.emplace_back();
  cells.reserve(columns.size());
  for (const Quantity& column : columns) cells.push_back(row.get(column.name));
}

}  // namespace notchkit
