#pragma once

#include <notchkit/formats/msh/scanner.hpp>
#include <notchkit/problem/field.hpp>

namespace notchkit {

/// The text of the section $NotchErrors; empty if no solution has any.
std::string format_notch_errors(const std::vector<Solution>& solutions);
void parse_notch_errors(Scanner in, std::vector<Solution>& solutions);

/// The whole section $Parameters; empty if there are none.
std::string parameter_section(const Amounts& parameters);
Amounts parse_parameters(std::optional<Scanner> in);

}  // namespace notchkit
