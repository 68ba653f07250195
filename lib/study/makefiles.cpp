#include <notchkit/study/makefiles.hpp>

#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/msh/header.hpp>

#include <fmt/format.h>

namespace notchkit {
namespace {

namespace fs = std::filesystem;

/// Words for a recipe, quoted for the shell and then for make.
class Words {
 public:
  Words& add(const std::string& word) {
    if (word.contains('\n')) throw InputError("make cannot pass on the line break in '{}'", excerpt(word));
    text_ += " " + replace_all(replace_all(shell_quote(word), "$", "$$"), "#", "$(HASH)");
    return *this;
  }
  template <class T>
  Words& add(const std::string& flag, const std::optional<T>& value) {
    return value ? add(fmt::format("{}={}", flag, *value)) : *this;
  }
  /// The options of the key's parameters that are, or are not, about the geometry.
  Words& add_parameters(const CaseKey& key, bool of_geometry) {
    for (const CaseParameter& parameter : case_parameters(key)) {
      if (parameter.is_set(key) && (parameter.role == CaseParameter::Role::geometry) == of_geometry)
        add(fmt::format("--{}{}={}", parameter.own ? "set=" : "", parameter.name, parameter.value(key)));
    }
    return *this;
  }
  Words& add_models(const std::vector<std::string>& names) {
    for (const std::string& name : names) add("--model=" + name);
    return *this;
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

std::string hash_of(std::string_view text) { return fmt::format("{:016x}", std::hash<std::string_view>()(text)); }

std::string describe(const Model& model) {
  std::string text = model.name + "\n" + model.spec.law;
  for (const auto& [name, value] : model.spec.parameters) text += fmt::format(" {} {}", name, value);
  for (const auto& [key, formula] : model.spec.formulas) text += fmt::format(" {} {}", key, formula);
  for (const auto& [stress, strain] : model.spec.curve) text += fmt::format(" {} {}", stress, strain);
  return text + '\n';
}

/// The laws, loads and supports as they were read, so that a comment or an unused model changes nothing.
std::string describe_mechanics(const Study& study) {
  std::string text;
  for (const Model& model : study.models) text += describe(model);
  Problem unloaded = study.problem.problem;  // each case has its own F
  unloaded.load = default_load;
  text += format_problem(unloaded);
  if (study.problem.tip) text += fmt::format("{} {}", study.problem.tip->x, study.problem.tip->y);
  // With other values of the parameters, formulas that agree above may differ.
  for (const Yaml& file : study.parameters.empty() ? std::vector<Yaml>() : study.files) {
    file.visit_values([&](const Yaml& value) { text += value.text() + '\n'; });
    if (const Yaml* list = file.find("parameters"))
      list->visit_values([&](const Yaml& value) { text += value.key() + ':' + value.text() + '\n'; });
  }
  return text;
}

struct CaseFiles {
  std::string makefile;
  std::map<std::string, std::string> stamps;
  std::vector<std::string> outputs;

  /// A step is done again when its tool, words or other inputs change.
  void add_step(const std::string& name, const std::string& tool, const Words& words, const std::string& inputs) {
    stamps[name + ".stamp"] = fmt::format("{} {}{}\n", tool, inputs, words.text());
    makefile += fmt::format("{}_arguments :={}\n# {} {}\n", name, words.text(), tool, inputs);
  }
  void add_outputs(const std::vector<std::string>& names) { outputs.insert(outputs.end(), names.begin(), names.end()); }
};

class Writer {
 public:
  Writer(const Plan& plan, const fs::path& tools)
      : plan_(&plan),
        study_(&plan.study),
        mechanics_(hash_of(describe_mechanics(plan.study))),
        mesh_contents_(plan.study.mesh ? hash_of(read_bytes(*plan.study.mesh, limits::mesh_bytes)) : "") {
    for (const char* name : {"meshgen", "solve", "refine", "errnorm", "probe", "fieldconv", "studytool"}) {
      const fs::path tool = tools / name;
      if (!fs::exists(tool))
        throw InputError("{} is missing; build the tools, or set BIN to their folder", tool.string());
      tools_[name] =
          hash_of(fmt::format("{} {}", fs::file_size(tool), fs::last_write_time(tool).time_since_epoch().count()));
    }
  }

  [[nodiscard]] CaseFiles case_files(const Case& entry) const {
    const std::vector<std::string> fields = plan_->field_names(entry);
    CaseFiles files;
    files.add_step("mesh", tools_.at("meshgen"), mesh_words(entry.key), mesh_contents_);
    files.add_step("solve", tools_.at("solve"), solve_words(entry.key),
                   fmt::format("{} {} {}", mechanics_, study_->accuracy.value_or(0), method_words().text()));
    if (!study_->accuracy && fields.size() > 1)
      files.add_step("refine", tools_.at("refine"),
                     Words().add("--growth", study_->growth).add("--by", study_->refine_by), "");
    add_tables(entry, fields, files);
    if (entry.has_maps) add_maps(entry, fields.back(), files);
    if (entry.shows_meshes) {
      files.add_step("edges", tools_.at("fieldconv"), {}, "");
      for (const std::string& field : fields) files.add_outputs({replace_all(field, ".msh", ".edges")});
    }
    if (study_->keep != Study::Keep::nothing)
      files.add_outputs(study_->keep == Study::Keep::all ? fields : std::vector{fields.back()});
    files.makefile += fmt::format(
        "method_arguments :={}\nmesher := {}\nfields := {}\naccuracies := {}\noutputs := {}\n", method_words().text(),
        plan_->copies_mesh ? "" : "meshgen", join(fields, " "),
        study_->accuracy ? fmt::format("{}", fmt::join(plan_->accuracies(entry), " ")) : "", join(files.outputs, " "));
    return files;
  }

  /// It changes whenever anything in the report could.
  [[nodiscard]] std::string plan_makefile() const {
    std::string everything = plan_->text + tools_.at("studytool");
    std::string text;
    const std::size_t width = std::to_string(plan_->cases.size()).size();
    for (int i = 0; i < count(plan_->cases); ++i) {
      const CaseKey& key = plan_->cases[i].key;
      everything += case_files(plan_->cases[i]).makefile;
      text += fmt::format("label.{} := [{:>{}}/{}] {}\n", case_id(key), i + 1, width, plan_->cases.size(),
                          case_label(*plan_, key));
    }
    return fmt::format("# {}\n{}", hash_of(everything), text);
  }

 private:
  void add_tables(const Case& entry, const std::vector<std::string>& fields, CaseFiles& files) const {
    Words summary;
    Words notches;
    for (const auto& [flag, value] : study_->summary_options) {
      if (flag != "--critical-distance" || !study_->is_solid) summary.add(flag, std::optional(value));
      if (flag != "--j-radius") notches.add(flag, std::optional(value));
    }
    if (plan_->lists_notches) {
      files.add_step("notches", tools_.at("probe"), notches, fields.back());
      files.add_outputs({"notches.csv"});
    }
    files.add_step("summary", tools_.at("probe"), summary, fields.back());
    files.add_outputs({"summary.csv"});
    if (entry.has_table && study_->accuracy) {
      files.add_step("errors", tools_.at("errnorm"), {},
                     fmt::format("{} {} {}", tools_.at("refine"), tools_.at("studytool"), join(fields, " ")));
      files.add_outputs({"errors.csv", "orders.csv"});
    } else if (entry.has_table) {
      files.add_step("errors", tools_.at("errnorm"), {}, join(fields, " "));
      files.add_outputs({"errors.csv"});
    }
    if (!entry.has_profiles) return;
    files.add_step("profile", tools_.at("probe"), Words().add("--samples", std::optional(study_->samples)),
                   fields.back());
    for (const double angle : plan_->profile_angles(entry)) files.add_outputs({fmt::format("phi{}.csv", angle)});
  }

  /// The text grids are only for a user's own scripts.
  void add_maps(const Case& entry, const std::string& finest, CaseFiles& files) const {
    Words words = Words().add_models(study_->figures.models);
    files.add_step("map", tools_.at("fieldconv"), words, finest);
    for (const Shown& quantity : entry.presentation->fields) words.add("--column=" + quantity.column);
    files.add_step("grid", tools_.at("studytool"), words, finest);
    files.add_outputs({"outline.dat", "scales.csv", "map.grid", "zoom.grid"});
    if (!study_->figures.scripts && study_->keep == Study::Keep::nothing) return;
    files.add_outputs({"map.dat"});
    if (plan_->has_tip) files.add_outputs({"zoom.dat"});
  }

  [[nodiscard]] Words mesh_words(const CaseKey& key) const {
    Words words;
    if (study_->mesh) words.add(*study_->mesh);
    if (plan_->copies_mesh) return words;
    for (const std::string& option : study_->mesh_options) words.add(option);
    words.add_parameters(key.merged(study_->fixed), true);
    return words.add("--size", study_->size).add("--order", study_->order);
  }

  [[nodiscard]] Words solve_words(const CaseKey& key) const {
    Words words;
    for (const std::string& name : study_->notches) words.add("--notches=" + name);
    return words.add_models(names_of(study_->models))
        .add("--materials", study_->materials)
        .add("--problem", study_->problem_path)
        .add_parameters(key.merged(study_->fixed), false);
  }

  [[nodiscard]] Words method_words() const {
    return Words()
        .add("--order", study_->order)
        .add("--max-steps", study_->max_steps)
        .add("--max-dofs", study_->max_dofs);
  }

  const Plan* plan_;
  const Study* study_;
  std::string mechanics_;
  std::string mesh_contents_;
  std::map<std::string, std::string> tools_;
};

bool has_outputs(const CaseFiles& files, const fs::path& folder) {
  return std::ranges::all_of(files.outputs, [&](const std::string& name) { return fs::exists(folder / name); });
}

/// `done` goes before the stamps change, so that a run killed in between cannot keep an outdated case.
void write_case(const CaseFiles& files, const fs::path& folder) {
  const auto reopen = [&] {
    fs::remove(folder / "done");
    fs::remove(folder / "failed");
  };
  if (!has_outputs(files, folder)) fs::remove(folder / "done");
  if (file_holds(folder / "case.mk", files.makefile)) return;
  fs::create_directories(folder);
  fs::remove(folder / "case.mk");
  for (const auto& [name, contents] : files.stamps) {
    if (file_holds(folder / name, contents)) continue;
    reopen();
    write_file(folder / name, contents);
  }
  write_file(folder / "case.mk", files.makefile);
}

}  // namespace

void write_makefiles(const Plan& plan, const fs::path& folder, const fs::path& tools) {
  const Writer writer(plan, tools);
  fs::create_directories(folder);
  if (const std::string makefile = writer.plan_makefile(); !file_holds(folder / "plan.mk", makefile)) {
    // If this run fails, the tables of the study as it was must not pass for its results.
    for (const char* name :
         {"index.html", "summary.csv", "notches.csv", "profiles.csv", "errors.csv", "errors.tex", "overview.txt"})
      fs::remove(folder / name);
    write_file(folder / "plan.mk", makefile);
  }
  std::string list;
  for (const Case& entry : plan.cases) {
    write_case(writer.case_files(entry), folder / "cases" / case_id(entry.key));
    list += case_id(entry.key) + '\n';
  }
  write_if_changed(folder / "cases.txt", list);
}

std::vector<std::string> pending_work(const Plan& plan, const fs::path& folder, const fs::path& tools) {
  const Writer writer(plan, tools);
  std::vector<std::string> pending;
  for (const Case& entry : plan.cases) {
    const CaseFiles files = writer.case_files(entry);
    const fs::path place = folder / "cases" / case_id(entry.key);
    const auto is_current = [&](const auto& stamp) { return file_holds(place / stamp.first, stamp.second); };
    if (!fs::exists(place / "done") || !has_outputs(files, place) || !std::ranges::all_of(files.stamps, is_current))
      pending.push_back(case_id(entry.key));
  }
  if (!pending.empty() || !file_holds(folder / "plan.mk", writer.plan_makefile()) || !fs::exists(folder / "index.html"))
    pending.emplace_back("report");
  return pending;
}

void require_current(const Plan& plan, const fs::path& folder, const fs::path& tools) {
  if (!file_holds(folder / "plan.mk", Writer(plan, tools).plan_makefile())) {
    throw InputError("the study, its inputs or the tools changed while it ran; run it again");
  }
}

}  // namespace notchkit
