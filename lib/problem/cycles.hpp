#pragma once

#include <notchkit/problem/field.hpp>
#include <notchkit/problem/stress_field.hpp>

#include <cstdint>

namespace notchkit {

/// The cases that a cycle gives. Masing's rule also needs the solution for the other end of the cycle, to tell which is
/// the higher, and that for half the loads of `max`, for what stays after unloading; users do not see those two.
enum class Phase : std::uint8_t { max, amplitude, min, other_end, unloading };

/// Such as "service.max"; a problem with just a ratio has a cycle without a name.
std::string phase_name(const std::string& cycle, Phase phase);
/// The cycle that a solution's case belongs to, if any.
std::optional<std::string> cycle_of(const Problem& problem, const std::string& load_case);
bool is_phase(const Problem& problem, const std::string& load_case, Phase phase);
bool is_auxiliary(const Problem& problem, const std::string& load_case);

/// The solutions that a model needs, without values. Each cycle takes its first end for the higher.
std::vector<Solution> plan_solutions(const Problem& problem, const Model& model, const Body& body);

/// Gives the solutions of a cycle their loads, with its two ends.
void set_ends(std::span<Solution> solutions, const std::string& model, const std::string& cycle, const Mix& high,
              const Mix& low);

/// At the nodes, away from singular points unless the tip is one.
double largest_shear(const StressField& solved);

/// Makes `max` the higher end of each cycle. Returns whether any changed; its other solutions are then to be solved
/// again.
bool put_higher_ends_first(const Problem& problem, std::span<Solution> solutions,
                           const std::function<double(const Solution&)>& height);

/// Gives a sum its values.
void add_terms(const Field& field, Solution& sum);

/// The solution that a formula such as "1.5 * drive + belt" makes of a model's cases. It is refused unless they add up.
Solution combination(const Field& field, const std::string& model, const std::string& formula);

}  // namespace notchkit
