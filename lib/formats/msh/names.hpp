#pragma once

#include <notchkit/formats/msh/scanner.hpp>

namespace notchkit {

/// The name of the $NodeData of one of a model's unknowns.
std::string unknown_name(const std::string& model, int unknown, int unknowns);

/// Quoted, with %XX for what could end the string or the section, and broken into short lines.
std::string quote(const std::string& text);
std::string unquote(Scanner& in);

/// A name as MSH can quote it.
std::string msh_name(const std::string& name);

}  // namespace notchkit
