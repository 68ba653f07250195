#pragma once

#include <notchkit/fem/space.hpp>
#include <notchkit/meshing/plate.hpp>
#include <notchkit/problem/body.hpp>
#include <notchkit/problem/load_cases.hpp>

#include <cstdint>

namespace notchkit {

enum class Status : std::uint8_t {
  guess,       // carried over from another mesh
  converged,   // solves the discrete problem, and meets the accuracy if one was asked for
  inaccurate,  // the best result of a run that missed its accuracy
};

inline const std::vector<std::string>& status_names() {
  static const std::vector<std::string> names{"guess", "converged", "inaccurate"};
  return names;
}

/// The estimated relative error of the peaks of the notch whose root is at a point.
struct NotchError {
  Vec2 root;
  double error = not_a_number;
  double z = 0;  // of the root, in a solid
};

struct Record {
  Status status = Status::guess;
  int steps = 0;
  double residual = not_a_number;   // the last Newton correction, relative to the local stress
  double error = not_a_number;      // the estimated relative error of the quantities that --accuracy controls
  double tolerance = not_a_number;  // that was asked for, if there are notches
  std::vector<NotchError> notches = {};
};

/// The nearest of a record's notches within a reach of a point; or null.
const NotchError* error_near(const Record& record, Vec2 point, double reach);

/// Of one model in one load case.
struct Solution {
  Model model;
  Values values;
  Record record = {};
  std::string load_case = {};
  Mix mix = {{"", 1}};  // its loads
  /// If it is not solved for, the other cases of its model whose weighted sum it is.
  std::map<std::string, double> terms = {};

  /// For messages and views.
  [[nodiscard]] std::string label() const { return load_case.empty() ? model.name : model.name + "/" + load_case; }
};

/// What the mesh of a standard part tells beyond its cells. Any other mesh tells nothing.
struct Origin {
  std::string shape = {};
  std::optional<Vec2> own_tip = std::nullopt;
  std::optional<double> diameter = std::nullopt;     // of a round bar
  std::optional<double> minor = std::nullopt;        // set for the half of a bar
  std::optional<double> slot_radius = std::nullopt;  // of a notch with parallel flanks
  double bore = 0;                                   // its diameter

  [[nodiscard]] bool is_standard() const { return !shape.empty(); }
};

/// What a mesh or field file holds. A mesh is a field with no solutions.
struct Field {
  Space space;
  std::optional<Vec2> tip = std::nullopt;
  std::optional<Plate> plate = std::nullopt;  // what the mesh was generated from
  Problem problem = {};
  std::vector<Solution> solutions = {};
  std::vector<std::string> history = {};
  std::vector<Solution> unchosen = {};  // other cases of the solutions' models, which sums and cycles need

  [[nodiscard]] const Mesh& mesh() const { return space.mesh(); }
  [[nodiscard]] Body body(const Solution& solution) const { return {mesh(), problem, solution.model.spec}; }
  [[nodiscard]] std::vector<const Values*> all_values() const;
  [[nodiscard]] std::vector<std::string> model_names() const;
  /// The solution of a model in a load case, chosen or not; or null.
  [[nodiscard]] const Solution* find(const std::string& model, const std::string& load_case) const;
  /// The indices of the solutions that lists such as "LIN2,NLS2" name, or of all. A cycle's name stands for its three
  /// cases.
  [[nodiscard]] std::vector<int> choose(const std::vector<std::string>& models,
                                        const std::vector<std::string>& cases = {}) const;
  [[nodiscard]] Field only(const std::vector<int>& chosen) const&;
  [[nodiscard]] Field only(const std::vector<int>& chosen) &&;
  /// The same case on another space, with the given starting guesses, or with none if the list is empty.
  [[nodiscard]] Field moved_to(Space other, std::vector<Values> guesses) const;
  [[nodiscard]] Origin origin() const;
  /// The same case on the mesh that its part advises for a grading, or else on its own.
  [[nodiscard]] Field graded(const Grading& grading) const;
  /// Whether both are standard parts, of other shapes.
  [[nodiscard]] bool is_other_part(const Field& other) const;
  /// The tip, or an InputError that says how to set one.
  [[nodiscard]] Vec2 require_tip() const;
};

Field plate_field(const Plate& plate, std::optional<double> size, int order);

/// The field with its solutions as guesses at another order.
Field with_order(const Field& field, int order);

/// Gives the field a solution for each of these models in each case. Each keeps the values that the field has for its
/// law, as a guess.
void select_models(Field& field, const std::vector<Model>& models);

/// Sets the problem. Guesses are scaled if only the load changes, and dropped if more does.
void set_problem(Field& field, const Problem& problem);

/// Sets the tip, moved onto a vertex or into the body if it misses by rounding.
void set_tip(Field& field, Vec2 tip);

/// Refuses a mesh, or a field with guesses.
void require_solved(const Field& field);
/// Also warns of a result that missed its accuracy.
void check_solved(const Field& field);

}  // namespace notchkit
