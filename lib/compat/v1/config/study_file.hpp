#pragma once

#include "problem_file.hpp"

#include <cstdint>

NOTCHKIT_RELEASED {
  /// One case's place in a study. What the study does not vary or set is empty.
  struct CaseKey {
    std::optional<double> alpha = std::nullopt;
    std::optional<double> rc = std::nullopt;
    std::optional<double> load = std::nullopt;

    auto operator<=>(const CaseKey&) const = default;
    /// Whether `other` agrees in everything that this key sets.
    [[nodiscard]] bool selects(const CaseKey& other) const {
      return (!alpha || alpha == other.alpha) && (!rc || rc == other.rc) && (!load || load == other.load);
    }
  };

  struct FigureSettings {
    bool wanted = true;
    CaseKey map_case{90, 0.01};  // the paper's; a study without them shows its first case
    CaseKey mesh_case{100, 0.05};
    std::vector<std::string> models;        // of the maps, the profiles and the convergence plot
    std::vector<std::string> curve_models;  // of the maxima and the distances
    std::optional<std::string> scripts;     // a folder whose scripts replace those of the same name
  };

  /// A study file, as docs/studies.md describes it. Paths are absolute.
  struct Study {
    enum class Keep : std::uint8_t { nothing, finest, all };

    std::string title;
    std::optional<std::string> mesh;  // an MSH or outline file, in place of the plate
    Plate plate;
    std::vector<CaseKey> cases;
    std::optional<std::string> materials;
    std::vector<Model> models;  // empty if the problem's regions give them
    std::optional<std::string> problem_path;
    ProblemFile problem;
    std::optional<double> size;
    std::optional<int> order;
    int levels = 1;
    std::optional<double> growth;
    std::optional<std::string> refine_by;
    std::optional<double> accuracy;
    std::optional<int> max_dofs;
    std::optional<int> max_steps;
    Keep keep = Keep::nothing;
    int samples = 200;
    std::map<std::string, double> summary_options;  // by the flag of probe
    std::vector<CaseKey> tables{CaseKey()};
    std::vector<CaseKey> profiles{CaseKey()};
    FigureSettings figures;

    [[nodiscard]] Plate plate_of(const CaseKey& key) const {
      return {plate.shape, key.alpha, key.rc, plate.depth, plate.width, plate.height};
    }
  };

  Study parse_study(const Yaml& root);
}
