#include <notchkit/fem/fold.hpp>

#include <notchkit/fem/assembler.hpp>
#include <notchkit/mesh/symmetry.hpp>

#include <utility>

namespace notchkit {
namespace {

constexpr double data_rounding = 1e-12;  // of the largest load or prescribed value
constexpr double least_motion = 1e-7;

/// By the side onto which a mirror takes side 0: the local node onto which it takes each one.
std::array<std::vector<int>, 3> mirrored_nodes(const Lagrange& element) {
  std::array<std::vector<int>, 3> images;
  for (int k = 0; k < 3; ++k) {
    for (int node = 0; node < element.size(); ++node) {
      std::array<int, 3> weights{};
      for (int corner = 0; corner < 3; ++corner) weights.at((k + 4 - corner) % 3) = element.weights_of(node).at(corner);
      images.at(k).push_back(element.node_at(weights));
    }
  }
  return images;
}

double largest_size(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace

/// Finds the half's constraints for one choice of signs.
class Folder {
 public:
  Folder(Fold& fold, const Constraints& whole)
      : fold_(&fold), whole_(&whole), unknowns_(whole.unknowns), loads_(whole.unknown_count + whole.pins.size()) {
    // Pins may lie anywhere, so they are set free, and the half gets its own.
    for (int pin = 0; pin < count(whole.pins); ++pin) unknowns_[whole.pins[pin]] = whole.unknown_count + pin;
    for (const auto& [entry, load] : whole.loads) {
      if (unknowns_[entry] != none) loads_[unknowns_[entry]] += whole.weight(entry) * load;
    }
    images_.resize(loads_.size());
  }

  bool run(const FreeMotions& free_motions) {
    if (!pair_unknowns() || !loads_match() || (!whole_->pins.empty() && !free_motions)) return false;
    number_unknowns(choose_pins(free_motions));
    return true;
  }

 private:
  /// x[unknown] = factor · x[this one]
  struct Image {
    int unknown = none;
    float factor = 0;
  };

  /// Calls visit(entry of the half, of the whole, its image, sign).
  template <class Visit>
  void visit_entries(const Visit& visit) const {
    const int half_nodes = count(fold_->nodes_);
    for (int node = 0; node < half_nodes; ++node) {
      const auto [own, image] = fold_->nodes_[node];
      for (int c = 0; c < count(fold_->signs_); ++c) {
        const int first = c * fold_->whole_nodes_;
        visit(c * half_nodes + node, first + own, first + image, fold_->signs_[c]);
      }
    }
  }

  bool pair_unknowns() {
    const double rounding = data_rounding * largest_size(whole_->lift);
    const auto pair = [&](int own, int image, double sign) {
      if (std::abs(whole_->lift[image] - sign * whole_->lift[own]) > rounding) return false;
      if (unknowns_[own] == none || unknowns_[image] == none) return unknowns_[own] == unknowns_[image];
      const double factor = sign * whole_->weight(own) / whole_->weight(image);
      const Image found{unknowns_[image], factor > 0 ? 1.F : -1.F};
      Image& known = images_[unknowns_[own]];
      if (known.unknown == none) known = found;
      return std::abs(factor - known.factor) <= data_rounding && known.unknown == found.unknown;
    };
    bool all_pair = true;
    visit_entries(
        [&](int /*half*/, int own, int image, double sign) { all_pair = all_pair && pair(own, image, sign); });
    return all_pair;
  }

  [[nodiscard]] bool loads_match() const {
    const double rounding = data_rounding * largest_size(loads_);
    for (int unknown = 0; unknown < count(images_); ++unknown) {
      const auto [image, factor] = images_[unknown];
      if (image == none) continue;
      const bool ties_two_of_the_half = image != unknown && images_[image].unknown != none;
      if (ties_two_of_the_half || std::abs(loads_[image] - factor * loads_[unknown]) > rounding) return false;
    }
    return true;
  }

  /// The unknowns to pin: of the whole's pins and their images, enough to stop the motions that have the symmetry.
  [[nodiscard]] std::vector<int> choose_pins(const FreeMotions& free_motions) const {
    using Row = std::array<double, 3>;
    const auto product = [](const Row& a, const Row& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; };
    std::vector<std::pair<int, Row>> rows;
    visit_entries([&](int /*half*/, int own, int image, double sign) {
      if (std::max(unknowns_[own], unknowns_[image]) < whole_->unknown_count) return;
      Row& row = rows.emplace_back(unknowns_[own], free_motions(own)).second;
      for (int k = 0; k < 3; ++k) row.at(k) = (row.at(k) + sign * free_motions(image).at(k)) / 2;
    });
    std::vector<int> pins;
    while (!rows.empty()) {
      const auto [unknown, pivot] =
          std::ranges::max(rows, {}, [&](const auto& r) { return product(r.second, r.second); });
      if (product(pivot, pivot) < square(least_motion)) break;
      pins.push_back(unknown);
      for (auto& [other, row] : rows) {
        const double share = product(row, pivot) / product(pivot, pivot);
        for (int k = 0; k < 3; ++k) row.at(k) -= share * pivot.at(k);
      }
    }
    return pins;
  }

  void number_unknowns(const std::vector<int>& pins) {
    const std::size_t entries = fold_->nodes_.size() * fold_->signs_.size();
    Constraints& result = fold_->constraints_ = {std::vector<int>(entries, none), 0, Values(entries), {}};
    if (!whole_->weights.empty()) result.weights.assign(entries, 1);
    std::vector<int> numbers(loads_.size(), none);
    visit_entries([&](int entry, int own, int image, double sign) {
      result.lift[entry] = own == image && sign < 0 ? 0 : whole_->lift[own];
      const int unknown = unknowns_[own];
      if (unknown == none) return;
      const bool is_shared = images_[unknown].unknown == unknown;
      if (is_shared && images_[unknown].factor < 0) return;
      if (std::ranges::count(pins, unknown) > 0) {
        result.pins.push_back(entry);
        return;
      }
      if (numbers[unknown] == none) numbers[unknown] = result.unknown_count++;
      result.unknowns[entry] = numbers[unknown];
      if (whole_->weight(own) != 1) {
        result.weights[entry] = whole_->weight(own);
      } else if (loads_[unknown] != 0) {
        result.loads.emplace_back(entry, std::exchange(loads_[unknown], 0) / (is_shared ? 2 : 1));
      }
    });
  }

  Fold* fold_;
  const Constraints* whole_;
  std::vector<int> unknowns_;  // by entry of the whole
  std::vector<double> loads_;  // by unknown
  std::vector<Image> images_;  // by unknown; set for those of the half
};

std::optional<Fold> Fold::find(const Space& space, const Constraints& constraints, const Terms& terms,
                               const FreeMotions& free_motions, bool is_even) {
  if (!is_rule_symmetric(quadrature_degree(space.order()))) return std::nullopt;
  const std::optional<Symmetry> symmetry = find_symmetry(space.mesh());
  if (!symmetry) return std::nullopt;
  HalfMesh half = lower_half(space.mesh(), *symmetry);
  Fold fold(Space(std::move(half.mesh), space.order()), space.node_count());
  const std::array<std::vector<int>, 3> local_images = mirrored_nodes(space.element());
  fold.nodes_.resize(fold.half_.node_count());
  for (int cell = 0; cell < count(half.cells); ++cell) {
    const Side image = symmetry->image(Side::of(half.cells[cell], 0));
    for (int i = 0; i < space.element().size(); ++i) {
      fold.nodes_[fold.half_.nodes(cell)[i]] = {space.nodes(half.cells[cell])[i],
                                                space.nodes(image.cell())[local_images.at(image.k())[i]]};
    }
  }
  for (const double sign : {1.0, -1.0}) {
    if (sign < 0 && !is_even) break;
    fold.signs_.clear();
    for (int c = 0; c < terms.unknowns; ++c) fold.signs_.push_back(terms.points_along_y.at(c) ? -sign : sign);
    if (Folder(fold, constraints).run(free_motions) && fold.constraints_.unknown_count > 0) return fold;
  }
  return std::nullopt;
}

Values Fold::half_of(const Values& whole) const {
  Values half;
  half.reserve(signs_.size() * nodes_.size());
  for (std::size_t first = 0; first < whole.size(); first += whole_nodes_) {
    for (const auto& [own, image] : nodes_) half.push_back(whole[first + own]);
  }
  return half;
}

Values Fold::whole_of(const Values& half) const {
  Values whole(signs_.size() * whole_nodes_);
  const double* value = half.data();
  for (std::size_t c = 0; c < signs_.size(); ++c) {
    for (const auto& [own, image] : nodes_) {
      whole[c * whole_nodes_ + image] = signs_[c] * *value + 0.0;  // −0 becomes 0
      whole[c * whole_nodes_ + own] = *value++;
    }
  }
  return whole;
}

}  // namespace notchkit
