#include <notchkit/meshing/sizing.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/mesh/boundary.hpp>

namespace notchkit {
namespace {

constexpr double area_per_square_size = 0.22;  // of a mean triangle, measured

}  // namespace

Sizing::Sizing(const Outline& outline, double size, double extent, bool sharp_tip)
    : size_(std::min(size, extent)),
      slope_(std::min(0.9, 6.2 * size / extent)),
      turn_(std::min(0.4, 2.5 * size / extent)) {
  if (size < 1e-5 * extent) {
    throw InputError("size {:g} is too small for a body {:g} across: the limit is {} elements", size, extent,
                     limits::elements);
  }
  for (const Contour& contour : outline.contours) {
    const Piece* before = &contour.pieces.back();
    for (const Piece& piece : contour.pieces) {
      if (piece.ellipse) add_arc(piece);
      const bool is_corner = std::abs(angle_between(before->velocity(1), piece.velocity(0))) > corner_kink;
      if (is_corner || before->name != piece.name) sources_.push_back({piece.from, size_ / 2});
      before = &piece;
    }
  }
  if (outline.tip && sharp_tip) sources_.push_back({*outline.tip, size_ * 1e-3});
}

void Sizing::add_arc(const Piece& piece) {
  for (double s = 0;;) {
    const double speed = norm(piece.velocity(s));
    const double size = std::min(size_, turn_ * std::min(piece.curvature_radius(s), 1.5 * speed));
    sources_.push_back({piece.at(s), size});
    if (s == 1) return;
    s = std::min(1.0, s + std::max(size / speed * 0.5, 1e-7));
  }
}

double Sizing::operator()(Vec2 point) const {
  double size = size_;
  for (const Source& source : sources_) {
    const double reach = (size - source.size) / slope_;
    const Vec2 offset = point - source.point;
    if (reach > 0 && dot(offset, offset) < reach * reach) size = source.size + slope_ * norm(offset);
  }
  return size;
}

std::vector<double> Sizing::divide(const Piece& piece) const {
  // Equal shares of ∫ ds / h, sampled at quarter edges.
  std::vector<double> samples{0};
  double total = 0;
  while (samples.back() < 1) {
    const double s = samples.back();
    const double step = std::max(0.25 * (*this)(piece.at(s)) / norm(piece.velocity(s)), 1e-15);
    total += std::min(1.0, (1 - s) / step);
    samples.push_back(s + step);
  }
  const int edges = std::max(1, static_cast<int>(std::ceil(total / 3.4)));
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

}  // namespace notchkit
