#pragma once

#include <notchkit/problem/conditions.hpp>

/// Forces, moments, torques, pins and bearings, as the tractions that they stand for.
namespace notchkit {

/// The area that a boundary stands for, with its centroid and second moments.
struct Patch {
  double area = 0;
  Vec2 centroid = {};
  double inertia = 0;  // ∫ |x − centroid|² dA in a plate, and ∫ r² dA in a shaft
};

Patch patch_of_plate(const Mesh& mesh, const std::string& boundary, double thickness);
Patch patch_of_shaft(const Mesh& mesh, const std::string& boundary);

/// The size of a total, which must be the same at every point.
double total_of(const Condition& total, double load);

/// factor · formula, along an axis.
void add_traction(std::vector<Condition>& conditions, const std::string& boundary, Axis axis, double factor,
                  const std::string& formula = "1");

/// Takes the totals out of a list of conditions.
std::vector<Condition> take_totals(std::vector<Condition>& conditions);

[[noreturn]] void refuse_total(const Condition& total, const std::string& analysis);

/// Spreads the totals among a plate's conditions: a force evenly, a moment linearly about the centroid, and a pin as a
/// cosine on half of its bore.
void spread_on_plate(const Mesh& mesh, const Problem& problem, std::vector<Condition>& conditions);

}  // namespace notchkit
