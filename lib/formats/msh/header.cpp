#include <notchkit/formats/msh/header.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/names.hpp>
#include <notchkit/problem/cycles.hpp>

#include <ranges>

namespace notchkit {
namespace {

std::string format_shape(const CurveShape& shape) {
  if (const auto* e = std::get_if<Ellipse>(&shape))
    return fmt::format("ellipse {} {} {} {} {}", e->centre.x, e->centre.y, e->axis.x, e->axis.y, e->ratio);
  const auto* curve = std::get_if<Polynomial>(&shape);
  if (curve == nullptr) return "line";
  std::string text = fmt::format("polynomial {}", curve->nodes.size());
  for (const Vec2 node : curve->nodes) text += fmt::format(" {} {}", node.x, node.y);
  return text;
}

CurveShape parse_shape(Scanner& in) {
  const std::string_view kind = in.word();
  if (kind == "line") return Line{};
  if (kind == "ellipse") {
    const Ellipse ellipse{{in.finite(), in.finite()}, {in.finite(), in.finite()}, in.finite()};
    if (!(ellipse.frame().determinant() > 0)) in.fail("an ellipse has no area");
    return ellipse;
  }
  if (kind != "polynomial") in.fail(fmt::format("unknown curve '{}'", excerpt(kind)));
  Polynomial curve{std::vector<Vec2>(in.count(2))};
  if (count(curve.nodes) < 2 || count(curve.nodes) > limits::order + 1) in.fail("a polynomial has 2 to 9 nodes");
  for (Vec2& node : curve.nodes) node = {in.finite(), in.finite()};
  return curve;
}

std::string format_model(const Model& model) {
  std::string text = fmt::format("{} {} {}", quote(model.name), model.spec.law, model.spec.parameters.size());
  for (const auto& [name, value] : model.spec.parameters) text += fmt::format(" {} {}", name, value);
  if (!model.spec.formulas.empty()) text += fmt::format(" {}", model.spec.formulas.size());
  for (const auto& [key, formula] : model.spec.formulas) text += fmt::format("\n{} {}", key, quote(formula));
  text += fmt::format(" {}\n", model.spec.curve.size());
  for (const auto& [stress, strain] : model.spec.curve) text += fmt::format("{} {}\n", stress, strain);
  return text;
}

Model parse_model(Scanner& in) {
  Model model{unquote(in), {std::string(in.word()), {}, {}}};
  for (int left = in.count(2); left > 0; --left) {
    const std::string name(in.word());
    model.spec.parameters[name] = in.finite();
  }
  for (int left = model.spec.law == "formula" ? in.count(2) : 0; left > 0; --left) {
    const std::string key(in.word());
    model.spec.formulas[key] = unquote(in);
  }
  model.spec.curve.resize(in.count(2));
  for (CurvePoint& point : model.spec.curve) point = {in.finite(), in.finite()};
  at_place("model " + excerpt(model.name), [&] { return make_law(model.spec); });
  return model;
}

Plate parse_plate(Scanner& in) {
  const auto optional = [&] {
    const double value = in.real();
    return std::isnan(value) ? std::nullopt : std::optional(value);
  };
  return {std::string(in.word()), optional(), optional(), optional(), in.finite(), in.finite()};
}

Record parse_record(Scanner& in) {
  const std::optional<int> status = in.word() == "status" ? find_name(in.word(), status_names()) : std::nullopt;
  if (!status) in.fail("a model needs its status");
  return {static_cast<Status>(*status), in.integer(), in.real(), in.real()};
}

constexpr int most_unknowns = 16;
constexpr std::array<const char*, 4> axis_words{"x", "y", "z", "whole"};

bool is_number(std::string_view text) {
  double value = 0;
  return std::from_chars(text.data(), text.data() + text.size(), value).ptr == text.data() + text.size() &&
         !text.empty();
}

/// Version 1 has tractions and constant displacements, without a component.
bool is_of_version_1(const Condition& c) {
  return c.axis == Axis::whole &&
         (c.kind == Condition::Kind::traction || (c.kind == Condition::Kind::displacement && is_number(c.formula)));
}

int version_of(const Field& field) {
  const Problem& problem = field.problem;
  const auto is_new = [](const auto& holder) {
    return !holder.model.spec.formulas.empty() ||
           std::ranges::any_of(std::array{"bulk_a", "density", "expansion", "masing"},
                               [&](const char* name) { return holder.model.spec.parameters.contains(name); });
  };
  if (std::ranges::any_of(field.solutions, is_new) || std::ranges::any_of(problem.regions, is_new)) return 3;
  const bool is_anti_plane = problem.analysis == first_analysis;
  if ((is_anti_plane || problem.analysis == "shaft-torsion") && !problem.body_force.empty()) return 3;
  if (is_anti_plane && problem.has_varying_support()) return 3;
  if ((field.plate && field.plate->bore) || problem.has_cases() || problem.thickness || problem.spin_squared != 0 ||
      !problem.temperature.empty() || problem.analysis == "shaft" ||
      std::ranges::any_of(problem.conditions, &Condition::is_total))
    return 3;
  const bool is_standard_part = field.plate && find_notch_shape(field.plate->shape).part != nullptr;
  return is_standard_part || problem.analysis != first_analysis || !problem.resultants.empty() ||
                 !problem.body_force.empty() || !std::ranges::all_of(problem.conditions, is_of_version_1)
             ? 2
             : 1;
}

template <std::size_t size>
int parse_choice(Scanner& in, const std::array<const char*, size>& words) {
  const std::string_view word = in.word();
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) in.fail(fmt::format("unknown word '{}'", excerpt(word)));
  return static_cast<int>(found - words.begin());
}

/// Returns whether the key is one of a problem.
bool parse_problem_entry(std::string_view key, Scanner& in, Problem& problem) {
  const auto* const resultant = std::ranges::find(resultant_types, key, &ResultantType::name);
  if (resultant != resultant_types.end()) {
    problem.resultants[resultant->resultant] = in.finite();
  } else if (key == "analysis") {
    problem.analysis = in.word();
  } else if (key == "load") {
    problem.load = in.finite();
  } else if (key == "traction") {
    problem.conditions.push_back({unquote(in), Condition::Kind::traction, unquote(in)});
  } else if (key == "displacement") {
    problem.conditions.push_back({unquote(in), Condition::Kind::displacement, format_number(in.finite())});
  } else if (key == "condition") {
    problem.conditions.push_back({unquote(in), static_cast<Condition::Kind>(parse_choice(in, Condition::kind_names)),
                                  unquote(in), static_cast<Axis>(parse_choice(in, axis_words))});
    Condition& condition = problem.conditions.back();
    if (condition.kind == Condition::Kind::pin) condition.way = {in.finite(), in.finite()};
  } else if (key == "pin_z" && !problem.conditions.empty()) {
    problem.conditions.back().way.z = in.finite();
  } else if (key == "spin_squared") {
    problem.spin_squared = in.finite();
  } else if (key == "temperature") {
    problem.temperature = unquote(in);
  } else if (key == "thickness") {
    if (!(problem.thickness.emplace(in.finite()) > 0)) in.fail("a thickness is above 0");
  } else if (key == "ratio") {
    problem.ratio = in.finite();
  } else if (key == "body_force") {
    problem.body_force.push_back(unquote(in));
  } else if (key == "region") {
    problem.regions.push_back({unquote(in), parse_model(in)});
  } else {
    return false;
  }
  return true;
}

std::string format_weights(const std::map<std::string, double>& weights) {
  std::string text = std::to_string(weights.size());
  for (const auto& [name, weight] : weights) text += fmt::format(" {} {}", quote(name), weight);
  return text;
}

std::map<std::string, double> parse_weights(Scanner& in) {
  std::map<std::string, double> weights;
  for (int left = in.count(2); left > 0; --left) {
    const std::string name = unquote(in);
    weights[name] = in.finite();
  }
  return weights;
}

/// The loads and supports of a problem or a case.
std::string format_loads(const Problem& problem, const std::vector<Condition>& conditions) {
  std::string text = std::isnan(problem.load) ? "" : fmt::format("load {}\n", problem.load);
  for (const auto& [resultant, name, dimension] : resultant_types) {
    if (const std::optional<double> value = problem.find(resultant)) text += fmt::format("{} {}\n", name, *value);
  }
  for (const Condition& c : conditions) {
    const std::string way = c.kind == Condition::Kind::pin ? fmt::format(" {} {}", c.way.x, c.way.y) : "";
    text += is_of_version_1(c) ? fmt::format("{} {} {}\n", c.kind_name(), quote(c.boundary),
                                             c.kind == Condition::Kind::traction ? quote(c.formula) : c.formula)
                               : fmt::format("condition {} {} {} {}{}\n", quote(c.boundary), c.kind_name(),
                                             quote(c.formula), axis_words.at(static_cast<int>(c.axis)), way);
    if (c.way.z != 0) text += fmt::format("pin_z {}\n", c.way.z);
  }
  for (const std::string& formula : problem.body_force) text += fmt::format("body_force {}\n", quote(formula));
  if (problem.spin_squared != 0) text += fmt::format("spin_squared {}\n", problem.spin_squared);
  if (!problem.temperature.empty()) text += fmt::format("temperature {}\n", quote(problem.temperature));
  if (problem.ratio) text += fmt::format("ratio {}\n", *problem.ratio);
  return text;
}

/// Every solution's loads, the terms of each sum and the ends of each cycle must be in the file.
void check_cases(const Header& header) {
  const std::vector<std::string> states = state_names(header.problem);
  if (states.empty() || count(header.problem.cases) > limits::load_cases)
    throw InputError("$Notchkit has too few or too many cases");
  for (const Solution& solution : header.solutions) {
    const auto has_solved = [&](const std::string& name) {
      return std::ranges::any_of(header.solutions, [&](const Solution& s) {
        return s.model == solution.model && s.load_case == name && s.terms.empty();
      });
    };
    const auto is_state = [&](const std::string& name) { return std::ranges::count(states, name) > 0; };
    const std::optional<std::string> cycle = cycle_of(header.problem, solution.load_case);
    const auto is_namesake = [&](const Solution& s) { return s.label() == solution.label(); };
    if (solution.mix.empty() || !std::ranges::all_of(std::views::keys(solution.mix), is_state) ||
        !std::ranges::all_of(std::views::keys(solution.terms), has_solved) ||
        (cycle && !has_solved(phase_name(*cycle, Phase::max))) ||
        (header.problem.has_cases() && std::ranges::count_if(header.solutions, is_namesake) > 1))
      throw InputError("in $Notchkit, {} does not fit the load cases", excerpt(solution.label()));
  }
}

void parse_entry(std::string_view key, Scanner& in, Header& header) {
  if (key == "curve") {
    if (in.integer() != count(header.curves) + 1) in.fail("curves must be numbered from 1, in order");
    header.curves.push_back(parse_shape(in));
  } else if (key == "tip") {
    header.tip = {in.finite(), in.finite()};
  } else if (key == "plate") {
    header.plate = parse_plate(in);
  } else if (key == "diameter" && header.plate) {
    header.plate->diameter = in.finite();
  } else if (key == "minor" && header.plate) {
    header.plate->minor = in.finite();
  } else if (key == "bore" && header.plate) {
    header.plate->bore = in.finite();
  } else if (key == "unknowns") {
    header.unknowns = in.integer();
    if (header.unknowns < 1 || header.unknowns > most_unknowns) in.fail("a node has too few or too many unknowns");
  } else if (key == "model") {
    header.solutions.push_back({parse_model(in), {}, parse_record(in)});
  } else if (key == "in_case" && !header.solutions.empty()) {
    Solution& solution = header.solutions.back();
    solution.load_case = unquote(in);
    solution.mix = parse_weights(in);
    solution.terms = parse_weights(in);
  } else if (key == "case") {
    header.problem.cases.push_back({unquote(in)});
  } else if (key == "between" && !header.problem.cases.empty()) {
    header.problem.cases.back().between = {unquote(in), unquote(in)};
  } else if (key == "command") {
    header.history.push_back(unquote(in));
  } else if (!parse_problem_entry(key, in,
                                  header.problem.cases.empty() ? header.problem : header.problem.cases.back().own)) {
    in.fail(fmt::format("unknown entry '{}'", excerpt(key)));
  }
}

}  // namespace

std::string format_problem(const Problem& problem) {
  std::string text = problem.analysis == first_analysis ? "" : fmt::format("analysis {}\n", problem.analysis);
  const bool is_opposed = problem.analysis == first_analysis && problem.is_standard() && problem.cases.empty();
  text += format_loads(problem, is_opposed ? opposed_tractions() : problem.conditions);
  if (problem.thickness) text += fmt::format("thickness {}\n", *problem.thickness);
  for (const Region& region : problem.regions)
    text += fmt::format("region {} {}", quote(region.name), format_model(region.model));
  for (const auto& [name, own, between] : problem.cases) {
    text += fmt::format("case {}\n{}", quote(name), format_loads(own, own.conditions));
    if (!between.empty()) text += fmt::format("between {} {}\n", quote(between[0]), quote(between[1]));
  }
  return text;
}

std::string format_header(const Field& field) {
  std::string text = fmt::format("version {}\n", version_of(field));
  if (field.plate) {
    const Plate& p = *field.plate;
    text += join(with_numbers({"plate", p.shape}, {p.alpha.value_or(not_a_number), p.rc.value_or(not_a_number),
                                                   p.depth.value_or(not_a_number), p.width, p.height}),
                 " ") +
            '\n';
    if (p.diameter) text += fmt::format("diameter {}\n", *p.diameter);
    if (p.minor) text += fmt::format("minor {}\n", *p.minor);
    if (p.bore) text += fmt::format("bore {}\n", *p.bore);
  }
  if (field.tip) text += fmt::format("tip {} {}\n", field.tip->x, field.tip->y);
  for (int c = 0; c < count(field.mesh().curves); ++c)
    text += fmt::format("curve {} {}\n", c + 1, format_shape(field.mesh().curves[c].shape));
  const int unknowns = field.solutions.empty() ? 1 : field.space.unknowns_in(field.solutions[0].values);
  return text + format_job(field.problem, field.solutions, unknowns, field.history);
}

std::string format_job(const Problem& problem, const std::vector<Solution>& solutions, int unknowns,
                       const std::vector<std::string>& history) {
  std::string text = format_problem(problem);
  if (unknowns > 1) text += fmt::format("unknowns {}\n", unknowns);
  for (const Solution& solution : solutions) {
    const Record& record = solution.record;
    text += fmt::format("model {}status {} {} {} {}\n", format_model(solution.model),
                        status_names().at(static_cast<int>(record.status)), record.steps,
                        format_number(record.residual), format_number(record.error));
    if (problem.has_cases())
      text += fmt::format("in_case {} {} {}\n", quote(solution.load_case), format_weights(solution.mix),
                          format_weights(solution.terms));
  }
  for (const std::string& command : history) text += fmt::format("command {}\n", quote(command));
  return text;
}

Header parse_header(Scanner in) {
  if (in.word() != "version") in.fail("the section must start with its version");
  const int version = in.integer();
  if (version > format_version)
    throw InputError("its format version {} is newer than this notchkit reads ({}); upgrade notchkit", version,
                     format_version);
  if (version < 1) in.fail("versions start at 1");
  Header header;
  while (!in.done()) parse_entry(in.word(), in, header);
  if (header.plate) at_place("in $Notchkit", [&] { return plate_tip(*header.plate); });
  Problem& problem = header.problem;
  if (version == 1 && problem.conditions.empty())
    problem.conditions = {{other_boundaries, Condition::Kind::traction, "0"}};
  if (problem.analysis == first_analysis && problem.cases.empty() && problem.conditions == opposed_tractions())
    problem.conditions.clear();
  check_cases(header);
  return header;
}

}  // namespace notchkit
