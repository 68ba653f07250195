#pragma once

#include <notchkit/problem/body.hpp>

#include <span>

namespace notchkit {

/// The stress of a strain, and its derivative C = shear I + lame I ⊗ I − drop T^d ⊗ T^d + cross (I ⊗ T^d + T^d ⊗ I).
struct Elastic {
  Tensor stress;
  double shear = 0;
  double lame = 0;
  double drop = 0;
  double cross = 0;  // only under a coupled law
};

/// The laws give strain from stress; this is the way back. A strain-limiting law has no inverse past its limit, so it
/// is continued along its tangent from the stress at which that has all but vanished. The material must outlive it.
class InverseLaw {
 public:
  /// A `blend` below 1 gives a milder law. In plane stress the strain's zz is not read, and the stress's is 0.
  InverseLaw(const Material& material, bool is_plane_stress, double blend = 1);

  /// `starts` keeps what makes the next call at the same points faster, if their strains change little.
  void operator()(std::span<const Tensor> strains, std::span<Elastic> results,
                  std::vector<float>* starts = nullptr) const;
  /// Within them the law is not continued.
  [[nodiscard]] StressRange steep_stresses() const { return steep_; }

 private:
  struct Arrays;
  void solve(std::span<const Tensor> strains, Arrays& arrays, std::vector<float>* starts) const;
  void find_traces(Arrays& arrays) const;

  const Material* material_;
  bool is_plane_stress_;
  double blend_;
  double initial_compliance_;
  StressRange steep_{infinity, infinity};
};

}  // namespace notchkit
