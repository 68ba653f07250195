#include <notchkit/meshing/sizing.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/mesh/boundary.hpp>

namespace notchkit {
namespace {

constexpr double area_per_square_size = 0.22;  // of a mean triangle, measured

// The grading scales with size / extent, so that halving the size halves every edge. At the default size, edges grow by
// a third of their distance from a source, and span 8° of an arc. The factors were chosen, with that size, to give the
// element counts of the paper's first meshes.
constexpr double slope_per_size = 6.2;
constexpr double turn_per_size = 2.5;
/// Neighbours then differ by less than a factor of two, which keeps the triangles well shaped.
constexpr double well_shaped_slope = 0.9;
/// In radians. The bulge is then a twentieth of the edge, and cannot fold a triangle.
constexpr double widest_turn = 0.4;
/// A short arc is meshed as if its radius were at most this many times its length: the stress varies along it.
constexpr double radius_per_length = 1.5;
/// Even a thin strip would pass the limit of elements below this size / extent.
constexpr double least_relative_size = 1e-5;
/// Pieces are sampled at quarter edges, and cut every 3.4 samples: at 85 % of the wanted length, so that the mesher
/// need not split the triangles on them.
constexpr double sample_step = 0.25;
constexpr double samples_per_edge = 3.4;

constexpr int run_length = 8;

}  // namespace

Sizing::Sizing(const Outline& outline, double size, double extent, bool sharp_tip, std::optional<double> steepest_slope)
    : size_(std::min(size, extent)),
      slope_(std::min(steepest_slope.value_or(well_shaped_slope), slope_per_size * size / extent)),
      turn_(std::min(widest_turn, turn_per_size * size / extent)) {
  if (size < least_relative_size * extent) {
    throw InputError("size {:g} is too small for a body {:g} across: the limit is {} elements", size, extent,
                     limits::elements);
  }
  for (const Contour& contour : outline.contours) {
    const Piece* before = &contour.pieces.back();
    for (const Piece& piece : contour.pieces) {
      if (piece.is_curved()) add_arc(piece);
      const bool is_corner = std::abs(angle_between(before->velocity(1), piece.velocity(0))) > corner_kink;
      if (is_corner || before->name != piece.name) add_source(piece.from, size_ / 2);
      before = &piece;
    }
  }
  for (const std::vector<Piece>& slit : outline.slits) {
    for (const Piece& piece : slit) {
      if (piece.is_curved()) add_arc(piece);
      add_source(piece.from, std::min(size_, piece.length()) / 2);
    }
  }
  if (outline.tip && sharp_tip) add_source(*outline.tip, size_ * sharp_tip_share);
}

void Sizing::add_arc(const Piece& piece) {
  for (double s = 0;;) {
    const double speed = norm(piece.velocity(s));
    const double size = std::min(size_, turn_ * std::min(piece.curvature_radius(s), radius_per_length * speed));
    add_source(piece.at(s), size);
    if (s == 1) return;
    s = std::min(1.0, s + std::max(size / speed * 0.5, 1e-7));
  }
}

void Sizing::add_source(Vec2 point, double size) {
  int index = count(sources_);
  sources_.push_back({point, size});
  for (std::vector<Run>& runs : runs_) {
    index /= run_length;
    runs.resize(index + 1);
    runs[index].box.add(point);
    runs[index].least_size = std::min(runs[index].least_size, size);
  }
}

void Sizing::lower_by_run(int level, int run, Vec2 point, double& size) const {
  const auto reaches = [&](Vec2 offset, double wanted) {
    const double reach = (size - wanted) / slope_;
    return reach > 0 && dot(offset, offset) < reach * reach;
  };
  const auto& [box, least_size] = runs_.at(level)[run];
  const Vec2 nearest{std::clamp(point.x, box.low.x, box.high.x), std::clamp(point.y, box.low.y, box.high.y)};
  if (!reaches(point - nearest, least_size)) return;
  const int end = std::min(run_length * (run + 1), level > 0 ? count(runs_.at(level - 1)) : count(sources_));
  for (int i = run_length * run; i < end; ++i) {
    if (level > 0) {
      lower_by_run(level - 1, i, point, size);
    } else if (const Vec2 offset = point - sources_[i].point; reaches(offset, sources_[i].size)) {
      size = sources_[i].size + slope_ * norm(offset);
    }
  }
}

double Sizing::operator()(Vec2 point) const {
  double size = size_;
  for (int run = 0; run < count(runs_.back()); ++run) lower_by_run(count(runs_) - 1, run, point, size);
  return size;
}

std::vector<double> Sizing::divide(const Piece& piece) const {
  // Equal shares of ∫ ds / h.
  std::vector<double> samples{0};
  double total = 0;
  while (samples.back() < 1) {
    const double s = samples.back();
    const double step = std::max(sample_step * (*this)(piece.at(s)) / norm(piece.velocity(s)), 1e-15);
    total += std::min(1.0, (1 - s) / step);
    samples.push_back(s + step);
  }
  const int edges = std::max(1, static_cast<int>(std::ceil(total / samples_per_edge)));
  std::vector<double> fractions;
  for (int i = 0; i < edges; ++i) {
    const double position = total * i / edges;
    const auto sample = static_cast<std::size_t>(position);
    fractions.push_back(std::lerp(samples[sample], samples[sample + 1], position - static_cast<double>(sample)));
  }
  fractions.push_back(1);
  return fractions;
}

double Sizing::estimate_cells(double area) const {
  double smallest = size_;
  for (const Source& source : sources_) smallest = std::min(smallest, source.size);
  return (area / square(size_) + pi * std::log(size_ / smallest) / square(slope_)) / area_per_square_size;
}

// An edge of length h has ∫ h dx / (h + slope · x)² = 1 / slope squares of the wanted size on each side.
double Sizing::cells_beside(double edges) const { return 2 * edges / slope_ / area_per_square_size; }

}  // namespace notchkit
