#pragma once

#include <notchkit/physics/anti_plane/anti_plane.hpp>
#include <notchkit/problem/solved.hpp>

#include <functional>
#include <random>

/// Laws, bodies and exact solutions of anti-plane shear that several suites use.
namespace notchkit::testing {

Model builtin(const std::string& name);
Model power(double q, double tau0 = 0.5e9);
Model strain_limiting(double a = 1);
/// One model of each law.
std::vector<Model> every_law();

inline Setting setting_of(const Field& field) { return {anti_plane_analysis(), field}; }
inline Condition loaded(const std::string& name, const std::string& traction) {
  return {name, Condition::Kind::traction, traction};
}
Condition held(const std::string& name, double displacement);
/// (T13, T23) of the first solution.
Vec2 shear_at(const Field& field, Vec2 point);

Field solved(Field field, const std::vector<Model>& models, const NewtonOptions& options = {});
Field vc_notch(double alpha, double rc, double size, int order);
Field field_of(const Outline& outline, std::optional<double> size, int order, std::vector<Condition> boundaries);
Outline polygon(const std::vector<std::pair<std::string, Vec2>>& corners);

struct ExactCase {
  Field field;
  std::function<Vec2(const Law&, Vec2)> stress;
};

/// On a quarter of the ring 1 < r < 2: A = cθ under tractions, and the radial A(r) between two supports.
std::vector<ExactCase> exact_cases(int order, int refinements);

/// ∫ density(law, exact stress, computed stress) over the body.
double integrate_error(const ExactCase& exact, const Field& field,
                       const std::function<double(const Law&, Vec2, Vec2)>& density);

inline double uniform(std::mt19937& random, double low, double high) {
  return std::uniform_real_distribution(low, high)(random);
}

}  // namespace notchkit::testing
