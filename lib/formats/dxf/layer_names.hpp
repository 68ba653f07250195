#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace notchkit {

/// What the name of a layer or block says about its curves.
enum class Purpose : std::uint8_t {
  unknown,
  annotation,
  marking,  // most likely no edge of the part, but a user may call a side `bend`
  frame,    // or the part's own border
};

Purpose purpose_of(const std::string& name);

/// Whether a layer or a line type is named for centre lines.
bool names_centre_line(const std::string& name);

/// Whether a block is one that CAD programs make for a dimension, a note or a symbol.
bool names_symbol(const std::string& block);

/// What follows a word that starts a layer's name: "core" in "region_core".
std::optional<std::string> after_word(const std::string& layer, const std::string& word);

}  // namespace notchkit
