#pragma once

#include <notchkit/fitting/least_squares.hpp>
#include <notchkit/fitting/specimen.hpp>
#include <notchkit/material/formulas.hpp>
#include <notchkit/material/tensile.hpp>

namespace notchkit {

/// The curve that a law gives in a specimen's kind of test.
class TestCurve {
 public:
  /// `offset` is the specimen's strain at zero stress.
  TestCurve(const LawSpec& spec, const Specimen& specimen, double offset = 0);

  [[nodiscard]] BarStrain strain(double stress) const;
  /// How far a sample lies above the curve, as a share of the range's highest stress. It is taken at equal progress:
  /// on a flat curve it is the error of the stress, and on a steep one that of the strain.
  [[nodiscard]] double misfit(const Sample& sample) const;
  /// The misfits of the specimen's samples, weighted so that their squares add up to the mean square.
  [[nodiscard]] Numbers residuals() const;
  /// Of a bar; like its stress and strain, it counts in the test's own direction.
  [[nodiscard]] double dilatation(double stress) const;

 private:
  [[nodiscard]] double sign() const { return specimen_->kind == TestKind::compression ? -1 : 1; }

  std::shared_ptr<const Law> shear_;
  std::optional<BulkLaw> bulk_;  // none in a shear test
  std::shared_ptr<const CoupledLaw> coupled_;
  const Specimen* specimen_;
  double offset_;
};

}  // namespace notchkit
