#pragma once

#include "../antiplane/field.hpp"

NOTCHKIT_RELEASED {
  /// Reads a mesh or field of notchkit, or any triangle mesh in MSH 2.2 or 4.1. "" or "-" is standard input.
  Field read_field(const std::string& path);
  Field parse_field(std::string_view bytes);

  /// Values at the nodes, for viewers. A vector has its x and y parts.
  struct View {
    std::string name;
    std::vector<Values> components;
  };

  /// Writes MSH 4.1, with any further views after the solutions. "" or "-" is standard output.
  void write_field(const std::string& path, const Field& field, const std::vector<View>& views = {});
}
