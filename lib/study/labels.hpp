#pragma once

#include <notchkit/base/display_unit.hpp>
#include <notchkit/formats/yaml/case_key.hpp>

#include <cstdint>

namespace notchkit {

enum class Notation : std::uint8_t { plain, gnuplot, latex };

DisplayUnit shown_unit(Dimension dimension);

std::string symbol_of(const CaseParameter& parameter, Notation notation);

/// Such as "α=90° rc=0.01". With a `unit_length`, the key's lengths are ratios to that size.
std::string key_label(const CaseKey& key, Notation notation, const std::optional<CaseParameter>& unit_length = {});

/// The name of a case's folder, such as a90_rc0.01_F100MPa.
std::string case_id(const CaseKey& key);

}  // namespace notchkit
