#include <notchkit/base/csv.hpp>
#include <notchkit/physics/common/measures.hpp>
#include <notchkit/physics/common/shaft_nominal.hpp>
#include <notchkit/physics/common/solid.hpp>
#include <notchkit/physics/common/totals.hpp>

namespace notchkit {
namespace {

/// The unknowns are (ur, uy), and Eθθ = ur / r.
Kinematics radial_and_axial() {
  return {{{{1, 0, 0}, {.xx = 1}, {.xy = 0.5}, {.zz = 1}, true}, {{0, 1, 0}, {.xy = 0.5}, {.yy = 1}}},
          {{"a force along the axis", "N", {0, 1}}},
          2 * pi};
}

/// A body of revolution under tension, pressure or spinning. A force pulls its ends by a uniform stress.
class Axisymmetric : public SolidAnalysis {
 public:
  Axisymmetric()
      : SolidAnalysis({.name = "axisymmetric", .resultants = {Resultant::force}, .forecast = {2.35}},
                      solid_outputs({quantity::minor_diameter, quantity::surface_90, quantity::volume_90}),
                      radial_and_axial()) {}

  [[nodiscard]] std::vector<Condition> conditions(const Mesh& mesh, const Origin& /*origin*/,
                                                  const Problem& problem) const override {
    std::vector<Condition> conditions = own_conditions(problem);
    for (const Condition& total : take_totals(conditions)) {
      const double size = total.kind == Condition::Kind::force ? total_of(total, problem.load) : not_a_number;
      if (std::isnan(size) || (size != 0 && total.axis != Axis::y)) refuse_total(total, traits().name);
      if (total.axis == Axis::y)
        add_traction(conditions, total.boundary, Axis::y, size / patch_of_shaft(mesh, total.boundary).area);
    }
    if (const std::optional<double> force = end_load(mesh, problem, Resultant::force)) {
      for (const std::string& end : loaded_ends(mesh, problem))
        conditions.push_back({end, Condition::Kind::pressure, format_number(-*force / find_end(mesh, end).area)});
    }
    return conditions;
  }

  void summarise(Summary& summary) const override {
    summarise_solid(summary);
    summarise_shaft(summary);
  }

  [[nodiscard]] Nominal nominal(const Solved& solved, const Sampler& sampler, const Notch& notch,
                                const std::optional<Segment>& section) const override {
    return shaft_nominal(solved, sampler, notch, section);
  }
};

}  // namespace

const Analysis& axisymmetric_analysis() {
  static const Axisymmetric analysis;
  return analysis;
}

}  // namespace notchkit
