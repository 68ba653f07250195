#pragma once

#include <notchkit/plane/plane_peaks.hpp>
#include <notchkit/plane/surface.hpp>

namespace notchkit {

/// One hot spot of a hollow, or a sharp notch.
struct Notch {
  int measure = 0;         // the principal stress that is largest in size there
  Peak peak = {};          // of that measure. It may lie below the surface, and at a sharp notch it does not exist.
  Peak mises = {};         // the notch's own peak of the equivalent stress; without a cell if that goes with `peak`
  Peak surface = {};       // the highest point of the surface
  SurfacePoint foot = {};  // the point of the surface that is nearest to the peak
  Vec2 root = {};          // where that is
  Vec2 inward = {};        // the normal there, or a sharp notch's bisector
  double radius = 0;
  Hollow hollow = {};
  std::vector<Side> slopes = {};  // the surface that rises towards it

  [[nodiscard]] bool is_sharp() const { return !peak.exists(); }
};

/// The notches of a solution from the highest down, and then the sharp ones. Those that stand below a twentieth of the
/// highest, or of the body's mean stress, are left out, unless their side is asked for.
std::vector<Notch> find_notches(const PlanePeaks& peaks, const std::function<bool(Side)>& is_asked_for = {});

/// As many of the analysis's measures as find_notches needs.
std::vector<Measure> notch_measures(const Analysis& analysis);

/// The rounded notch on whose slopes a point of the surface lies, or whose peak below the surface it is at; or null.
const Notch* notch_at(const Mesh& mesh, const std::vector<Notch>& notches, Vec2 point);

}  // namespace notchkit
