#pragma once

#include <notchkit/material/law.hpp>

#include <functional>
#include <vector>

namespace notchkit {

inline constexpr const char* not_finite = "the law is not finite";
inline constexpr const char* not_rising = "the strain does not rise with the stress";
inline constexpr double highest_stress_checked = 1e30;

/// A law at one of the stresses along a ray from zero.
struct RayPoint {
  double strain = 0;  // along the stress
  double slope = 0;   // d ln strain / d ln stress
  const char* fault = nullptr;
};
using Ray = std::function<std::vector<RayPoint>(std::span<const double> sizes)>;

/// How far a law holds: up to a fault, or else until its strain is constant to rounding or absurdly large.
struct Reach {
  double size = 0;
  const char* fault = nullptr;
  bool is_bounded = false;
};

/// Stresses that grow by a fixed factor, from `from` and below `to`.
std::vector<double> ladder(double from, double to);

Reach follow(const Ray& ray, double from);

/// The law is used up to a little before its fault, where its slope is still finite and positive.
Flaw flaw_at(const Reach& reach, const std::string& stress);

}  // namespace notchkit
