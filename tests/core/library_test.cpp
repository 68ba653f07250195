#include <notchkit/notchkit.hpp>

#include <boost/test/unit_test.hpp>

#include <future>

using namespace notchkit;

BOOST_AUTO_TEST_SUITE(library)

namespace {

constexpr double diameter = 0.02;

/// The meridian of a plain bar, or a plain strip.
Geometry bar() {
  return Geometry::outline(
      "boundary: {start: [0, 0], path: [{line_to: [10 mm, 0], name: bottom}, {line_to: [10 mm, 50 mm], name: outer}, "
      "{line_to: [0, 50 mm], name: top}, {line_to: [0, 0], name: axis}]}");
}

Job job_for(const std::string& analysis, const Loads& loads) {
  return {.analysis = analysis,
          .model = {"steel"},
          .materials = Materials::parse("models: {steel: {law: linear, E: 200 GPa, nu: 0.3}}"),
          .loads = loads};
}

double at_surface(const std::string& analysis, const Loads& loads, const std::string& column) {
  return solve(bar(), job_for(analysis, loads)).at({{diameter / 2, 0.025}}).number(column);
}

bool mentions(const Warnings& warnings, const std::string& words) {
  return std::ranges::any_of(warnings, [&](const std::string& text) { return text.contains(words); });
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_analysis_gives_the_stress_of_a_plain_bar) {
  const double modulus = pi * std::pow(diameter, 3) / 32;
  BOOST_CHECK_CLOSE_FRACTION(at_surface("anti-plane", {.load = 5e7}, "T23"), 5e7, 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(at_surface("plane-stress", {.load = 5e7}, "T22"), 5e7, 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(at_surface("plane-strain", {.load = 5e7}, "T33"), 0.3 * 5e7, 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(at_surface("axisymmetric", {.force = 1e4}, "T22"), 4e4 / (pi * square(diameter)), 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(at_surface("shaft-bending", {.moment = 70}, "T22"), 70 / modulus, 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(at_surface("shaft-torsion", {.torque = 70}, "T23"), 35 / modulus, 1e-9);
  const Geometry disc = Geometry::outline("boundary: {circle: {centre: [0, 0], radius: 10 mm}}", {.order = 6});
  BOOST_CHECK_CLOSE_FRACTION(solve(disc, job_for("section-torsion", {.torque = 70})).summary().number("T1_max"),
                             35 / modulus, 1e-5);
}

BOOST_AUTO_TEST_CASE(a_job_has_cases_cycles_and_sums) {
  Job job = job_for("shaft", {});
  job.cases = {
      {"it's up", {.force = 3e3}}, {"down", {.force = -1e3}}, {.name = "swing", .between = {"it's up", "down"}}};
  const Result result = solve(bar(), job);
  const auto force = [&](const Selection& selection) {
    return result.select(selection).at({{0.005, 0.02}}).number("T22") * pi * square(diameter) / 4;
  };
  BOOST_CHECK_CLOSE_FRACTION(force({.cases = {"swing.amplitude"}}), 2e3, 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(force({.combine = "it's up - 4 * down"}), 7e3, 1e-9);
  BOOST_CHECK_EQUAL(result.summary().rows(), 5);
}

BOOST_AUTO_TEST_CASE(threads_keep_their_own_results_and_warnings) {
  const Geometry notch = Geometry::standard({.alpha = 90, .rc = 0.01});
  const auto run = [&](int i) {
    Job job = job_for("plane-strain", {.load = 1e7 * (i + 1)});
    job.accuracy = 1e-3;
    job.threads = 1 + i % 2;
    if (i % 2 == 1) job.nu = 0.3;  // has no effect
    const Result result = solve(notch, job);
    return std::pair(result.notches().csv(), mentions(result.warnings(), "‹nu›"));
  };
  std::vector<std::future<std::pair<std::string, bool>>> runs(6);
  for (int i = 0; i < count(runs); ++i) runs[i] = std::async(std::launch::async, run, i);
  for (int i = 0; i < count(runs); ++i) {
    const auto [csv, is_warned] = runs[i].get();
    BOOST_CHECK_EQUAL(csv, run(i).first);
    BOOST_CHECK_EQUAL(is_warned, i % 2 == 1);
  }
}

BOOST_AUTO_TEST_CASE(what_would_be_ignored_or_has_no_meaning_is_refused) {
  const Result result = solve(bar(), job_for("plane-stress", {}));
  BOOST_CHECK_THROW(static_cast<void>(result.at({{0, 0, 1}})), InputError);
  BOOST_CHECK_THROW(static_cast<void>(result.notches({.j_radius = 1})), InputError);
  BOOST_CHECK_THROW(static_cast<void>(result.summary({.sed_radius = -1})), InputError);
  BOOST_CHECK_THROW(static_cast<void>(result.boundary("top", {.samples = 1})), InputError);
  BOOST_CHECK_THROW(static_cast<void>(result.summary().number("T1_max", 1)), InputError);
  BOOST_CHECK_THROW(static_cast<void>(result.summary().number("model")), InputError);
  BOOST_CHECK_THROW(solve(bar(), {.model = {"LIN2"}, .max_dofs = 100}), InputError);
  BOOST_CHECK_THROW(solve(bar(), {.model = {"LIN2"}, .loads = {.load = not_a_number}}), InputError);
  BOOST_CHECK_THROW(Geometry::standard({.alpha = 90, .rc = 0.01}, {.order = 0}), InputError);
  BOOST_CHECK_THROW(Geometry::standard({.alpha = 90, .rc = 0.01, .width = -1}), InputError);
  BOOST_CHECK_THROW(Geometry::standard({.alpha = not_a_number, .rc = 0.01}), InputError);
}

BOOST_AUTO_TEST_SUITE_END()
