#include <notchkit/base/error.hpp>
#include <notchkit/base/plotting.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/fitting/results.hpp>
#include <notchkit/fitting/test_curve.hpp>

#include <array>

namespace notchkit {
namespace {

constexpr std::array colours{"#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"};
constexpr const char* raw_style = "with points pt 7 ps 0.3 lc '#B0B0B0'";

/// A block of strains in per cent and stresses in MPa.
std::string data_block(const std::string& name, const std::vector<Sample>& points) {
  std::string text = "$" + name + " << END\n";
  for (const Sample& point : points) text += fmt::format("{:.7g} {:.7g}\n", 100 * point.strain, point.stress / 1e6);
  return text + "END\n";
}

std::vector<Sample> fitted_curve(const TestCurve& curve, const Specimen& specimen) {
  constexpr int steps = 1000;
  const Sample& last = specimen.samples.back();
  const double top = last.stress - curve.misfit(last) * specimen.axes.stress;
  std::vector<Sample> points;
  for (int i = 0; i <= steps; ++i) {
    const double stress = top * (1 - square(1 - static_cast<double>(i) / steps));  // denser where curves are flat
    points.push_back({stress, curve.strain(stress).strain});
  }
  return points;
}

std::string specimen_data(const MaterialFit& material, int i) {
  const Specimen& specimen = material.specimens[i];
  const TestCurve curve(material.best().spec(), specimen, material.best().offsets[i]);
  std::vector<Sample> residuals = specimen.samples;
  for (Sample& sample : residuals) sample.stress = curve.misfit(sample) * specimen.axes.stress;
  return data_block(fmt::format("raw{}", i), specimen.raw) + data_block(fmt::format("used{}", i), specimen.samples) +
         data_block(fmt::format("fit{}", i), fitted_curve(curve, specimen)) +
         data_block(fmt::format("residual{}", i), residuals);
}

/// The clauses of a plot command for all specimens; only the first has a title.
std::string clauses(const MaterialFit& material, const std::string& block, const std::string& style,
                    const std::string& title) {
  std::vector<std::string> parts;
  parts.reserve(material.specimens.size());
  for (int i = 0; i < count(material.specimens); ++i) {
    parts.push_back(fmt::format("${}{} {} title {}", block, i,
                                replace_all(style, "COLOUR", colours.at(i % colours.size())),
                                gnuplot_quote(i == 0 ? title : "")));
  }
  return join(parts, ", ");
}

/// The line at 0.2 % and the point where the curve meets it, for a single specimen.
std::string proof_clause(const MaterialFit& material) {
  const Specimen& specimen = material.specimens[0];
  const double proof = specimen.elasticity.measured_proof_strength();
  if (material.specimens.size() > 1 || std::isnan(proof)) return "";
  const double height = proof / 1e6;
  const double modulus = specimen.modulus() / 1e8;  // MPa for each per cent
  return fmt::format(
      ", '+' using (0.2 + $0 / 99 * {}):($0 / 99 * {}) with lines dt 2 lc 'black' title 'Rp0.2 = {:.4g} MPa'",
      height / modulus, height, height);
}

}  // namespace

std::string plot_script(const MaterialFit& material, const std::string& name) {
  std::string script;
  double end = 0;
  double top = 0;
  for (int i = 0; i < count(material.specimens); ++i) {
    script += specimen_data(material, i);
    end = std::max(end, 100 * material.specimens[i].axes.strain);
    top = std::max(top, material.specimens[i].axes.stress / 1e6);
  }
  const std::string used_style = "with points pt 7 ps 0.45 lc 'COLOUR'";
  const std::string data =
      clauses(material, "raw", raw_style, "data") + ", " + clauses(material, "used", used_style, "range used");
  script += fmt::format(
      R"(set termoption noenhanced
set multiplot
set grid lc '#DDDDDD'
set key bottom right
set xlabel '{kind}strain (%)'
set ylabel '{kind}stress (MPa)'
set origin 0, 0
set size 0.42, 1
set title 'The whole test'
plot {data}
set origin 0.42, 0.33
set size 0.58, 0.67
set lmargin at screen 0.5
set title {title}
unset xlabel
set xrange [{left}:{right}]
set yrange [0:{top}]
plot {data}, {fit}{proof}
set origin 0.42, 0
set size 0.58, 0.33
unset title
set xlabel '{kind}strain (%)'
set ylabel 'residual (MPa)'
set yrange [*:*]
set xzeroaxis lt -1
plot {residual}
unset multiplot
)",
      fmt::arg("kind", material.is_shear() ? "shear " : ""), fmt::arg("data", data),
      fmt::arg("title", gnuplot_quote(name)), fmt::arg("left", -0.04 * end), fmt::arg("right", 1.08 * end),
      fmt::arg("top", 1.08 * top),
      fmt::arg("fit", clauses(material, "fit", "with lines lw 1.5 lc '#D55E00'", material.best().spec().law)),
      fmt::arg("proof", proof_clause(material)), fmt::arg("residual", clauses(material, "residual", used_style, "")));
  return script;
}

}  // namespace notchkit
