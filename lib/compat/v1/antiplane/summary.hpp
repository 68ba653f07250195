#pragma once

#include "field.hpp"

NOTCHKIT_RELEASED {
  struct SummaryOptions {
    std::optional<double> nominal = std::nullopt;  // the gross nominal stress
    std::optional<double> j_radius = std::nullopt;
    std::optional<double> sed_radius = std::nullopt;
    std::optional<double> critical_distance = std::nullopt;
  };

  /// The notch quantities of one solution, as docs/theory.md defines them. What does not exist, or was not asked for,
  /// is nan.
  struct Summary {
    double t23_max = not_a_number;
    double e23_max = not_a_number;
    Vec2 peak_point{not_a_number, not_a_number};
    double t23_tip = not_a_number;
    double e23_tip = not_a_number;
    double dt2 = not_a_number;
    double dt3 = not_a_number;
    double de1 = not_a_number;
    double t23_max_error = not_a_number;
    double t_max = not_a_number;
    double kt_gross = not_a_number;
    double kt_net = not_a_number;
    double t_neuber = not_a_number;
    double e_neuber = not_a_number;
    double t_glinka = not_a_number;
    double e_glinka = not_a_number;
    double j = not_a_number;
    double j_radius = not_a_number;
    double k3 = not_a_number;
    double lambda = not_a_number;
    double j_error = not_a_number;
    double sed = not_a_number;
    double t_point = not_a_number;
    double t_line = not_a_number;
  };

  /// One Summary for each of the chosen solutions. It warns where a peak does not exist or is poorly resolved.
  std::vector<Summary> summarise(const Field& field, const std::vector<int>& chosen,
                                 const SummaryOptions& options = {});
}
