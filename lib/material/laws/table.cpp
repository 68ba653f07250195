#include <notchkit/base/error.hpp>
#include <notchkit/material/material.hpp>

namespace notchkit {
namespace {

/// A measured curve e(t): a strictly rising C¹ cubic spline through the origin and the data, and its last tangent
/// beyond them. Boost's pchip is not used: its end slopes are only first-order accurate, and it has no integral.
class TableLaw : public Law {
 public:
  explicit TableLaw(const LawSpec& spec) {
    std::vector<CurvePoint> points = spec.curve;
    if (points.empty() || points.front() != CurvePoint{}) points.insert(points.begin(), CurvePoint{});
    if (points.size() < 3) throw InputError("a measured curve needs two or more points besides the origin");
    const std::vector<double> slopes = knot_slopes(points);
    double energy = 0;
    for (int i = 0; i < count(points); ++i) {
      Piece piece{points[i].stress, energy, points[i].strain, slopes[i]};
      if (i + 1 < count(points)) {
        const double width = points[i + 1].stress - piece.start;
        const double secant = (points[i + 1].strain - piece.c0) / width;
        piece.c2 = (3 * secant - 2 * slopes[i] - slopes[i + 1]) / width;
        piece.c3 = (slopes[i] + slopes[i + 1] - 2 * secant) / square(width);
        energy = piece.energy(width);
      }
      pieces_.push_back(piece);
    }
  }

  // σ = e/t, and d ln σ / d ln t = e′/σ − 1
  void evaluate(std::span<const double> t2, std::span<double> compliance, std::span<double> softening) const override {
    for (std::size_t i = 0; i < t2.size(); ++i) {
      const double t = std::sqrt(t2[i]);
      const Piece& p = piece_at(t);
      const double x = t - p.start;
      compliance[i] = t > 0 ? (p.c0 + x * (p.c1 + x * (p.c2 + x * p.c3))) / t : p.c1;
      softening[i] = (p.c1 + x * (2 * p.c2 + 3 * x * p.c3)) / compliance[i] - 1;
    }
  }
  [[nodiscard]] double complementary_energy(double t) const override {
    return piece_at(t).energy(t - piece_at(t).start);
  }
  [[nodiscard]] double data_limit() const override { return pieces_.back().start; }

 private:
  /// e = c0 + c1 x + c2 x² + c3 x³, with x = t − start
  struct Piece {
    double start;
    double energy_before;
    double c0;
    double c1;
    double c2 = 0;
    double c3 = 0;

    [[nodiscard]] double energy(double x) const {
      return energy_before + 2 * x * (c0 + x * (c1 / 2 + x * (c2 / 3 + x * c3 / 4)));
    }
  };

  /// The slopes of the parabolas through three neighbours, kept between 0 and 3 times the secants on both sides,
  /// which makes each cubic rise (Fritsch and Carlson).
  static std::vector<double> knot_slopes(const std::vector<CurvePoint>& points) {
    const int last = count(points) - 1;
    const auto secant = [&](int i) {
      return (points[i + 1].strain - points[i].strain) / (points[i + 1].stress - points[i].stress);
    };
    for (int i = 0; i < last; ++i) {
      if (!(points[i + 1].stress > points[i].stress && secant(i) > 0 && secant(i) < infinity)) {
        throw InputError("the measured curve does not rise at a stress of {:g} Pa", points[i + 1].stress);
      }
    }
    std::vector<double> slopes;
    for (int i = 0; i <= last; ++i) {
      const int j = std::clamp(i - 1, 0, last - 2);
      const double bend = (secant(j + 1) - secant(j)) / (points[j + 2].stress - points[j].stress);
      const double slope = secant(j) + bend * (2 * points[i].stress - points[j].stress - points[j + 1].stress);
      const double least = std::min(secant(std::max(i - 1, 0)), secant(std::min(i, last - 1)));
      slopes.push_back(std::clamp(slope, (i == 0 ? 1 : 0.5) * least, 2.5 * least));
    }
    return slopes;
  }

  [[nodiscard]] const Piece& piece_at(double t) const {
    return *(std::ranges::upper_bound(pieces_.begin() + 1, pieces_.end(), t, {}, &Piece::start) - 1);
  }

  std::vector<Piece> pieces_;
};

}  // namespace

LawType table_law() { return {"table", {}, construct<TableLaw>, true}; }

}  // namespace notchkit
