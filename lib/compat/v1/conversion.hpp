#pragma once

// Between the released types and those of the core. It is not installed.

#include "antiplane/sampler.hpp"
#include "antiplane/singularities.hpp"

#include <notchkit/physics/anti_plane/anti_plane.hpp>

namespace notchkit::v1 {

namespace core = ::notchkit;

struct Sampler::Core : core::Sampler {
  using core::Sampler::Sampler;
};

struct Access {
  static core::Body body(const Body& body) { return core::Body(body.specs_); }
  static const core::Sampler& sampler(const Sampler& sampler) { return *sampler.core_; }
};

const AntiPlane& analysis();

core::Problem to_core(const Problem& problem);
core::Solution to_core(const Solution& solution);
core::Field to_core(const Field& field);
/// Refuses a problem of another analysis.
Problem from_core(const core::Problem& problem);
Solution from_core(core::Solution solution);
Field from_core(core::Field field);
inline Site from_core(core::Site site) { return {site.point, site.cell, std::move(site.bases)}; }

/// A field of the core with its setting.
struct Attached {
  core::Field field;
  Setting setting;

  explicit Attached(const Field& released) : field(to_core(released)), setting(analysis(), field) {}
};

/// A solution that comes without its problem. It has just the singular points that are given.
struct Detached : Attached {
  Solved solved;

  Detached(const Space& space, const Body& body, const Values& airy, const std::vector<Singularity>& singularities = {},
           std::optional<Vec2> tip = std::nullopt);
};

}  // namespace notchkit::v1
