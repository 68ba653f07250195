#include <notchkit/plane/plane_peaks.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/mesh/exact_map.hpp>

namespace notchkit {

double relative_jump(const Solved& solved, const Peak& peak) {
  const Mesh& mesh = solved.mesh();
  double jump = 0;
  for (int k = 0; k < 3 && peak.limit == nullptr; ++k) {
    const Side other = mesh.across(Side::of(peak.cell, k));
    if (!other.exists() || mesh.triangles[other.cell()].surface != mesh.triangles[peak.cell].surface) continue;
    for (const double s : {0.0, 0.5, 1.0}) {
      jump = std::max(jump, norm(solved.stress(peak.cell, on_reference_side(k, s)) -
                                 solved.stress(other.cell(), on_reference_side(other.k(), 1 - s))));
    }
  }
  return jump == 0 ? 0 : jump / norm(peak.stress);
}

// Next to a kink of κ the stress goes as r^(−κ/π), or twice that in the plane, which over the distances that a mesh
// resolves changes it by up to about 3κ.
ShapeError shape_error(const Solved& solved, const Peak& peak) {
  constexpr double per_kink = 3;
  ShapeError result;
  const Joint* nearest = nullptr;
  const auto gap = [&](const Joint* joint) { return joint == nullptr ? infinity : norm(joint->point - peak.point); };
  for (const Joint& joint : solved.setting().joints()) {
    if (gap(&joint) < gap(nearest)) nearest = &joint;
  }
  for (const Joint& joint : solved.setting().joints()) {
    const bool is_close = gap(&joint) <= joint.spacing && gap(&joint) <= gap(nearest) + nearest->spacing;
    if (is_close && per_kink * joint.kink > result.relative) result = {per_kink * joint.kink, &joint};
  }
  return result;
}

// An estimate is up to about ten times below the tolerance that it met.
bool ShapeError::matters(double error) const {
  return joint != nullptr && (joint->is_in_polygon || relative > (std::isnan(error) ? coarse_jump : 10 * error));
}

std::string ShapeError::advice() const {
  return fmt::format(
      "the boundary has a kink of {:.2g}° at {}, next to the peak; if it stands for a smooth curve, the peak is good "
      "to about {:.0e} only, so mesh that curve finer or at a higher order (gmsh -order 5)",
      degrees(joint->kink), place_of(joint->point), relative);
}

}  // namespace notchkit
