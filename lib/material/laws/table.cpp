#include <notchkit/base/error.hpp>
#include <notchkit/material/material.hpp>
#include <notchkit/material/spline.hpp>

namespace notchkit {
namespace {

/// A measured curve e(t): a rising spline through the origin and the data, and its last tangent beyond them.
class TableLaw : public Law {
 public:
  explicit TableLaw(const LawSpec& spec) {
    std::vector<CurvePoint> points = spec.curve;
    if (points.empty() || points.front() != CurvePoint{}) points.insert(points.begin(), CurvePoint{});
    if (points.size() < 3) throw InputError("a measured curve needs two or more points besides the origin");
    const std::vector<Knot> knots = rising_spline(points);
    double energy = 0;
    for (int i = 0; i + 1 < count(knots); ++i) {
      pieces_.push_back({Cubic::between(knots[i], knots[i + 1]), energy});
      energy = pieces_.back().energy(knots[i + 1].stress);
    }
    pieces_.push_back({{knots.back().stress, knots.back().strain, knots.back().slope}, energy});
  }

  // σ = e/t, and d ln σ / d ln t = e′/σ − 1
  void evaluate(std::span<const double> t2, std::span<double> compliance, std::span<double> softening) const override {
    for (std::size_t i = 0; i < t2.size(); ++i) {
      const double t = std::sqrt(t2[i]);
      const Knot here = piece_at(t).cubic.at(t);
      compliance[i] = t > 0 ? here.strain / t : here.slope;
      softening[i] = here.slope / compliance[i] - 1;
    }
  }
  [[nodiscard]] double complementary_energy(double t) const override { return piece_at(t).energy(t); }
  [[nodiscard]] bool is_smooth() const override { return false; }
  [[nodiscard]] double data_limit() const override { return pieces_.back().start(); }

 private:
  struct Piece {
    Cubic cubic;
    double energy_before;

    [[nodiscard]] double start() const { return cubic.start; }
    [[nodiscard]] double energy(double t) const { return energy_before + 2 * cubic.integral(t); }
  };

  [[nodiscard]] const Piece& piece_at(double t) const {
    return *(std::ranges::upper_bound(pieces_.begin() + 1, pieces_.end(), t, {}, &Piece::start) - 1);
  }

  std::vector<Piece> pieces_;
};

}  // namespace

LawType table_law() { return {"table", {}, construct<TableLaw>, true}; }

}  // namespace notchkit
