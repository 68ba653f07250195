#pragma once

#include <notchkit/problem/quantity.hpp>

namespace notchkit {

/// In SI, with round-trip digits.
std::string as_csv(const ResultTable& table);

/// The columns that lists such as "model,T1_max" name, in their order.
ResultTable with_columns(const ResultTable& table, const std::vector<std::string>& lists);

/// Aligned text in MPa and mm, each row rounded to the digits that its relative error supports (nan: it is not known).
/// A `transposed` table has a line per quantity, with its label, and none for a quantity that no row has.
std::string as_text(const ResultTable& whole, const std::vector<double>& errors, bool transposed);

/// Those in which no row has a value.
ResultTable without_empty_columns(const ResultTable& table);

}  // namespace notchkit
