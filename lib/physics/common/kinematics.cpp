#include <notchkit/physics/common/kinematics.hpp>

#include <notchkit/fem/points.hpp>
#include <notchkit/physics/common/inverse_law.hpp>

#include <cstring>

namespace notchkit {
namespace {

/// A derivative or a value of an unknown, with the strain B that a unit of it makes.
struct StrainPart {
  int index;
  Tensor strain;
  bool is_value;
};

float single(double value) { return static_cast<float>(value); }

/// Under a steep law the tangent along T^d all but vanishes, so Newton's steps overshoot wherever the strain turns. A
/// primal-dual Newton method mends that: in the term −drop T^d ⊗ T^d, one factor becomes the stress
/// S that the last tangent predicted, cut to the size of T^d. The tangent stays definite, and S tends to T^d.
std::vector<Tensor> predicted_stresses(const std::vector<Elastic>& states, std::vector<float>* memory) {
  constexpr double least_loss = 0.5;  // of the stiffness along T^d; milder laws keep their own tangent
  struct Kept {
    std::array<float, 6> strain;  // its deviator E, with T^d = shear E
    std::array<float, 6> guess;   // S / shear
    float shear;
    float loss;
  };
  const auto wide = [](const std::array<float, 6>& a) { return Tensor{a[0], a[1], a[2], a[3], a[4], a[5]}; };
  const auto narrow = [](const Tensor& t) {
    return std::array{single(t.xx), single(t.yy), single(t.zz), single(t.xy), single(t.xz), single(t.yz)};
  };
  const auto loss_of = [](const Elastic& e) {
    return e.cross != 0 ? 0 : 2 * e.drop * e.stress.shear_squared() / e.shear;
  };
  std::vector<Tensor> predicted(states.size());
  std::ranges::transform(states, predicted.begin(), [](const Elastic& e) { return e.stress.deviator(); });
  if (memory == nullptr) return predicted;
  const bool has_past = !memory->empty();
  if (!has_past && std::ranges::none_of(states, [&](const Elastic& e) { return loss_of(e) > least_loss; }))
    return predicted;
  constexpr std::size_t size = sizeof(Kept) / sizeof(float);
  memory->resize(size * states.size());
  for (std::size_t q = 0; q < states.size(); ++q) {
    const Elastic& e = states[q];
    const Tensor strain = (1 / e.shear) * predicted[q];
    Tensor guess = strain;
    Kept last{};
    std::memcpy(&last, &(*memory)[size * q], sizeof(Kept));
    const Tensor before = wide(last.strain);
    if (has_past && loss_of(e) > 0 && contract(before, before) > 0) {
      const Tensor change = strain - before;
      const Tensor along = contract(wide(last.guess), change) * before + contract(before, change) * wide(last.guess);
      guess = last.shear / e.shear * (strain - last.loss / 2 / contract(before, before) * along);
      guess = std::min(1.0, std::sqrt(contract(strain, strain) / contract(guess, guess))) * guess;
    }
    predicted[q] = e.shear * guess;
    const Kept now{narrow(strain), narrow(guess), single(e.shear), single(loss_of(e))};
    std::memcpy(&(*memory)[size * q], &now, sizeof(Kept));
  }
  return predicted;
}

class VirtualWork {
 public:
  VirtualWork(const Kinematics& kinematics, const Setting& setting, const Body& body, double blend)
      : kinematics_(&kinematics), setting_(&setting), body_(&body) {
    for (const Material& material : body.materials()) laws_.emplace_back(material, kinematics.is_plane_stress, blend);
    for (int c = 0; c < count(kinematics.unknowns); ++c) {
      const Unknown& unknown = kinematics.unknowns[c];
      parts_.insert(parts_.end(), {{d_x(c), unknown.d_x, false}, {d_y(c), unknown.d_y, false}});
      if (unknown.per_radius != Tensor{}) parts_.push_back({value_of(c), unknown.per_radius, true});
    }
  }

  void operator()(Points& p) const {
    const Eigen::Index n = p.fields[0].x.size();
    const Eigen::ArrayXd ones = Eigen::ArrayXd::Ones(n);
    const Eigen::ArrayXd& weight = kinematics_->is_revolved() ? p.x : ones;
    const std::array<Eigen::ArrayXd, 2> factors{kinematics_->is_angle ? p.x : ones, weight.inverse()};
    const auto factor = [&](const StrainPart& part) -> const Eigen::ArrayXd& { return factors[part.is_value ? 1 : 0]; };
    std::vector<Tensor> strains(n);
    for (const StrainPart& part : parts_) {
      const Eigen::ArrayXd amount = factor(part) * p.fields[part.index / 3][part.index % 3];
      for (Eigen::Index q = 0; q < n; ++q) strains[q] += amount[q] * part.strain;
    }
    const double expansion = setting_->is_heated() ? body_->material(p.surface).expansion() : 0;
    for (Eigen::Index q = 0; q < n && expansion != 0; ++q)
      strains[q] += Tensor::isotropic(-expansion * setting_->warming({p.x[q], p.y[q]}));
    std::vector<Elastic> states(n);
    laws_[p.surface](strains, states, p.memory != nullptr ? &p.memory->starts : nullptr);
    const auto gather = [&](const auto& of) -> Eigen::ArrayXd {
      return Eigen::ArrayXd::NullaryExpr(n, [&](Eigen::Index q) { return of(states[q]); });
    };
    for (const StrainPart& part : parts_)
      p.flux[part.index / 3][part.index % 3] =
          weight * factor(part) * gather([&](const Elastic& e) { return contract(e.stress, part.strain); });
    if (!p.wants_tangent) return;

    // B_i : C : B_j; in plane stress, less what the free strain zz takes up.
    const Eigen::ArrayXd shear = gather([](const Elastic& e) { return e.shear; });
    const Eigen::ArrayXd lame = gather([](const Elastic& e) { return e.lame; });
    const Eigen::ArrayXd drop = gather([](const Elastic& e) { return e.drop; });
    const Eigen::ArrayXd cross = gather([](const Elastic& e) { return e.cross; });
    const auto along = [&](const Tensor& strain) {
      return gather([d = strain.deviator()](const Elastic& e) { return contract(e.stress, d); });
    };
    const std::vector<Tensor> predicted =
        predicted_stresses(states, p.memory != nullptr ? &p.memory->of_last_tangent : nullptr);
    const auto dropped = [&](const Tensor& strain) -> Eigen::ArrayXd {
      return drop / 2 * Eigen::ArrayXd::NullaryExpr(n, [&](Eigen::Index q) { return contract(predicted[q], strain); });
    };
    std::vector<Eigen::ArrayXd> alongs;
    std::vector<Eigen::ArrayXd> drops;    // drop S : B_i / 2
    std::vector<Eigen::ArrayXd> through;  // B_i : C : zz / √(zz : C : zz)
    const Eigen::ArrayXd along_zz = along({.zz = 1});
    const Eigen::ArrayXd drop_zz = dropped({.zz = 1});
    const Eigen::ArrayXd root =
        kinematics_->is_plane_stress ? Eigen::ArrayXd((shear + lame + 2 * (cross - drop_zz) * along_zz).rsqrt()) : ones;
    for (const StrainPart& part : parts_) {
      alongs.push_back(along(part.strain));
      drops.push_back(dropped(part.strain));
      if (kinematics_->is_plane_stress)
        through.emplace_back(((lame + cross * along_zz) * part.strain.trace() + (cross - drop_zz) * alongs.back() -
                              drops.back() * along_zz) *
                             root);
    }
    for (int i = 0; i < count(parts_); ++i) {
      for (int j = 0; j <= i; ++j) {
        const StrainPart& a = parts_[i];
        const StrainPart& b = parts_[j];
        Eigen::ArrayXd& tangent = p.tangent(a.index, b.index);
        tangent = weight * factor(a) * factor(b) *
                  (shear * contract(a.strain, b.strain) + lame * (a.strain.trace() * b.strain.trace()) -
                   drops[i] * alongs[j] - drops[j] * alongs[i] +
                   cross * (a.strain.trace() * alongs[j] + b.strain.trace() * alongs[i]));
        if (kinematics_->is_plane_stress) tangent -= through[i] * through[j];
      }
    }
  }

 private:
  const Kinematics* kinematics_;
  const Setting* setting_;
  const Body* body_;
  std::vector<InverseLaw> laws_;
  std::vector<StrainPart> parts_;
};

}  // namespace

Terms Kinematics::terms() const {
  Terms result{count(unknowns), {}, is_revolved()};
  for (int c = 0; c < count(unknowns); ++c) {
    result.uses_value.at(c) = unknowns[c].per_radius != Tensor{};
    result.points_along_y.at(c) = unknowns[c].motion[1] != 0;
  }
  return result;
}

Tensor Kinematics::strain_of_gradients(const Jet& jet) const {
  Tensor sum;
  for (int c = 0; c < count(unknowns); ++c)
    sum += jet.gradient[c].x * unknowns[c].d_x + jet.gradient[c].y * unknowns[c].d_y;
  return lever(jet.position) * sum;
}

// On the axis, value / r is the derivative along r.
Tensor Kinematics::strain_of_values(const Jet& jet) const {
  constexpr double near_axis = 1e-8;  // of the cell: nearer than this, the quotient loses more than the limit does
  Tensor sum;
  for (int c = 0; c < count(unknowns) && is_revolved(); ++c) {
    const bool on_axis = std::abs(jet.position.x) < near_axis * jet.cell_size;
    sum += (on_axis ? jet.gradient[c].x : jet.value[c] / jet.position.x) * unknowns[c].per_radius;
  }
  return sum;
}

Kinematics plane_kinematics(bool is_plane_stress) {
  return {{{{1, 0, 0}, {.xx = 1}, {.xy = 0.5}}, {{0, 1, 0}, {.xy = 0.5}, {.yy = 1}}},
          {{"a force along x", "N per m of thickness", {1, 0}},
           {"a force along y", "N per m of thickness", {0, 1}},
           {"a moment", "N m per m of thickness", {}, {0, 1}, {-1, 0}}},
          0,
          is_plane_stress};
}

System::Integrand virtual_work(const Kinematics& kinematics, const Setting& setting, const Body& body, double blend) {
  return VirtualWork(kinematics, setting, body, blend);
}

}  // namespace notchkit
