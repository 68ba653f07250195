#pragma once

#include <notchkit/base/error.hpp>
#include <notchkit/formats/test_data/sensors.hpp>
#include <notchkit/formats/test_data/test_record.hpp>

namespace notchkit {

/// A column, and the factor that turns its numbers into a stress or a strain.
struct Channel {
  int column = 0;
  double factor = 1;
  std::string note;  // how it is read, for the user
  bool lacks_unit = false;
  bool is_per_size = false;  // a force over the area, or a travel over the gauge length
  bool is_crosshead = false;
  bool has_percent_signs = false;
  std::vector<std::string> warnings = {};
};

/// The results of two steps. If both fail, one error says all that the user has to add.
template <class First, class Second>
auto both(First first, Second second) {
  std::optional<decltype(first())> result;
  try {
    result = first();
  } catch (const InputError& error) {
    try {
      second();
    } catch (const InputError& other) {
      if (std::string_view(error.what()) != other.what()) throw InputError("{}; {}", error.what(), other.what());
    }
    throw;
  }
  return std::pair(std::move(*result), second());
}

/// A column of stress, or else the force over the area.
Channel stress_channel(const Sensors& sensors, const TestSettings& settings);

/// A column of strain or a travel over the gauge length; an extensometer's before the crosshead's.
Channel strain_channel(const Sensors& sensors, const TestSettings& settings);

std::optional<Channel> lateral_channel(const Sensors& sensors, const TestSettings& settings, const Channel& strain);

}  // namespace notchkit
