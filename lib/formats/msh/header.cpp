#include <notchkit/formats/msh/header.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>

namespace notchkit {
namespace {

/// Quoted, with %XX for what could end the string or the section, and broken into short lines.
std::string quote(const std::string& text) {
  std::string result = "\"";
  std::size_t line_start = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (result.size() - line_start > 250 && (byte & 0xC0U) != 0x80) line_start = (result += '\n').size();
    result += byte < ' ' || c == '"' || c == '%' || c == '$' ? fmt::format("%{:02X}", byte) : std::string(1, c);
  }
  return result + '"';
}

std::string unquote(Scanner& in) {
  const std::string_view text = in.quoted();
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    if (byte < ' ') continue;
    if (byte == '%') {
      const std::string_view digits = text.substr(i + 1, 2);
      if (std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr - digits.data() != 2)
        in.fail("a % needs two hexadecimal digits");
      i += 2;
    }
    result += static_cast<char>(byte);
  }
  return result;
}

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
    return !holder.model.spec.formulas.empty() || holder.model.spec.parameters.contains("bulk_a");
  };
  if (std::ranges::any_of(field.solutions, is_new) || std::ranges::any_of(problem.regions, is_new)) return 3;
  const bool is_anti_plane = problem.analysis == first_analysis;
  if ((is_anti_plane || problem.analysis == "shaft-torsion") && !problem.body_force.empty()) return 3;
  if (is_anti_plane && problem.has_varying_support()) return 3;
  if (field.plate && field.plate->bore) return 3;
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
  } else if (key == "body_force") {
    problem.body_force.push_back(unquote(in));
  } else if (key == "region") {
    problem.regions.push_back({unquote(in), parse_model(in)});
  } else {
    return false;
  }
  return true;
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
  } else if (key == "command") {
    header.history.push_back(unquote(in));
  } else if (!parse_problem_entry(key, in, header.problem)) {
    in.fail(fmt::format("unknown entry '{}'", excerpt(key)));
  }
}

}  // namespace

std::string msh_name(const std::string& name) {
  return replace_all(replace_all(replace_all(name, "\"", "'"), "\\", "/"), "$End", "$end");
}

std::string unknown_name(const std::string& model, int unknown, int unknowns) {
  return unknowns == 1 ? model : fmt::format("{}:{}", model, unknown + 1);
}

std::string format_problem(const Problem& problem) {
  std::string text = problem.analysis == first_analysis ? "" : fmt::format("analysis {}\n", problem.analysis);
  text += fmt::format("load {}\n", problem.load);
  for (const auto& [resultant, name, dimension] : resultant_types) {
    if (const std::optional<double> value = problem.find(resultant)) text += fmt::format("{} {}\n", name, *value);
  }
  for (const Condition& c :
       problem.analysis == first_analysis && problem.is_standard() ? opposed_tractions() : problem.conditions) {
    const char* kind = Condition::kind_names.at(static_cast<int>(c.kind));
    text += is_of_version_1(c) ? fmt::format("{} {} {}\n", kind, quote(c.boundary),
                                             c.kind == Condition::Kind::traction ? quote(c.formula) : c.formula)
                               : fmt::format("condition {} {} {} {}\n", quote(c.boundary), kind, quote(c.formula),
                                             axis_words.at(static_cast<int>(c.axis)));
  }
  for (const std::string& formula : problem.body_force) text += fmt::format("body_force {}\n", quote(formula));
  for (const Region& region : problem.regions)
    text += fmt::format("region {} {}", quote(region.name), format_model(region.model));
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
  text += format_problem(field.problem);
  if (!field.solutions.empty() && field.space.unknowns_in(field.solutions[0].values) > 1)
    text += fmt::format("unknowns {}\n", field.space.unknowns_in(field.solutions[0].values));
  for (const auto& [model, values, record] : field.solutions) {
    text += fmt::format("model {}status {} {} {} {}\n", format_model(model),
                        status_names().at(static_cast<int>(record.status)), record.steps,
                        format_number(record.residual), format_number(record.error));
  }
  for (const std::string& command : field.history) text += fmt::format("command {}\n", quote(command));
  return text;
}

std::string format_notch_errors(const std::vector<Solution>& solutions) {
  std::string text;
  for (const auto& [model, values, record] : solutions) {
    if (record.notches.empty()) continue;
    text += fmt::format("{} {} {}\n", quote(model.name), record.tolerance, record.notches.size());
    for (const auto& [root, error] : record.notches)
      text += fmt::format("{} {} {}\n", root.x, root.y, format_number(error));
  }
  return text;
}

void parse_notch_errors(Scanner in, std::vector<Solution>& solutions) {
  while (!in.done()) {
    const auto solution = std::ranges::find(solutions, unquote(in), [](const Solution& s) { return s.model.name; });
    if (solution == solutions.end()) in.fail("$Notchkit has no such model");
    solution->record.tolerance = in.finite();
    solution->record.notches.resize(in.count(3));
    for (NotchError& notch : solution->record.notches) notch = {{in.finite(), in.finite()}, in.real()};
  }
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
  if (problem.analysis == first_analysis && problem.conditions == opposed_tractions()) problem.conditions.clear();
  return header;
}

}  // namespace notchkit
