#pragma once

#include <notchkit/base/units.hpp>

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace notchkit {

/// A parameter of the user's own outline, problem or materials.
struct OwnParameter {
  int rank = 0;  // in the study file
  std::string name;
  Dimension dimension = Dimension::none;
  bool is_of_outline = false;

  auto operator<=>(const OwnParameter&) const = default;
};

/// One case's place in a study. What the study does not vary or set is empty.
struct CaseKey {
  std::optional<double> alpha = std::nullopt;
  std::optional<double> rc = std::nullopt;
  std::optional<double> load = std::nullopt;
  std::optional<std::string> shape = std::nullopt;
  std::optional<double> depth = std::nullopt;
  std::optional<double> width = std::nullopt;
  std::optional<double> height = std::nullopt;
  std::optional<double> diameter = std::nullopt;
  std::optional<double> minor = std::nullopt;
  std::optional<std::string> analysis = std::nullopt;
  std::optional<double> nu = std::nullopt;
  std::optional<double> force = std::nullopt;
  std::optional<double> torque = std::nullopt;
  std::optional<double> moment = std::nullopt;
  std::optional<double> twist = std::nullopt;
  std::optional<double> bore = std::nullopt;
  std::optional<double> length = std::nullopt;
  std::optional<double> extrude = std::nullopt;
  std::map<OwnParameter, double> own = {};

  auto operator<=>(const CaseKey&) const = default;
  /// Whether `other` agrees in everything that this key sets.
  [[nodiscard]] bool selects(const CaseKey& other) const;
  /// This key, with the values of `other` where it has none.
  [[nodiscard]] CaseKey merged(const CaseKey& other) const;
  /// This key, less the values that `other` has too.
  [[nodiscard]] CaseKey without(const CaseKey& other) const;
  /// This key's shape and sizes.
  [[nodiscard]] CaseKey geometry() const;
};

/// One member of CaseKey: something that a study can sweep.
struct CaseParameter {
  enum class Role : std::uint8_t { geometry, analysis, material, load };

  std::string name;    // of its flag, column and key
  std::string plural;  // a second spelling of its key
  Role role;
  std::optional<double> CaseKey::* number = nullptr;
  Dimension dimension = Dimension::none;
  std::string description = {};
  std::optional<std::string> CaseKey::* text = nullptr;  // in place of `number`
  std::optional<OwnParameter> own = std::nullopt;        // likewise

  static CaseParameter of(const OwnParameter& own);
  [[nodiscard]] bool is_number() const { return text == nullptr; }
  [[nodiscard]] std::optional<double> get(const CaseKey& key) const;
  void put(CaseKey& key, std::optional<double> amount) const;
  [[nodiscard]] bool is_set(const CaseKey& key) const;
  [[nodiscard]] bool agrees(const CaseKey& a, const CaseKey& b) const;
  /// As a tool's option and a CSV cell have it; "nan" if it is not set.
  [[nodiscard]] std::string value(const CaseKey& key) const;
  void copy(const CaseKey& from, CaseKey& to) const;
  /// `analyses` has the names that an analysis may have.
  void parse(const std::string& typed, const std::vector<std::string>& analyses, CaseKey& to) const;
};

/// In the order in which a study runs through them, the last one fastest.
const std::vector<CaseParameter>& case_parameters();
/// With the own parameters that any of the keys has, which follow the shape.
std::vector<CaseParameter> case_parameters(std::span<const CaseKey> keys);
inline std::vector<CaseParameter> case_parameters(const CaseKey& key) { return case_parameters({&key, 1}); }

std::vector<CaseParameter> varied_parameters(const std::vector<CaseKey>& keys);

/// The values on which all the keys agree.
CaseKey common_values(const std::vector<CaseKey>& keys);

}  // namespace notchkit
