#include <notchkit/mesh/symmetry.hpp>

#include <limits>

namespace notchkit {
namespace {

class SymmetryWalk {
 public:
  explicit SymmetryWalk(const Mesh& mesh) : mesh_(&mesh) {
    const Box box = mesh.bounds();
    symmetry_.height = (box.low.y + box.high.y) / 2;
    rounding_ = 2 * std::numeric_limits<double>::epsilon() * std::max(std::abs(box.low.y), std::abs(box.high.y));
  }

  /// Pairs cells from a side on the line outwards, and gives up at the first that has no image.
  std::optional<Symmetry> run() && {
    Side seed{0};
    while (seed.index < count(mesh_->opposite) && !is_on_seam(seed)) ++seed.index;
    if (seed.index == count(mesh_->opposite)) return std::nullopt;
    symmetry_.images.resize(mesh_->opposite.size());
    if (!pair(seed, mesh_->across(seed))) return std::nullopt;
    for (std::size_t done = 0; done < reached_.size(); ++done) {  // NOLINT(modernize-loop-convert): it grows
      for (int k = 0; k < 3; ++k) {
        const Side side = Side::of(reached_[done], k);
        const Side beyond = mesh_->across(side);
        const Side image = mesh_->across(symmetry_.image(side));
        if (beyond.exists() != image.exists() || (beyond.exists() && !pair(beyond, image))) return std::nullopt;
      }
    }
    return 2 * count(reached_) == mesh_->cell_count() ? std::optional(std::move(symmetry_)) : std::nullopt;
  }

 private:
  [[nodiscard]] bool is_on_seam(Side side) const {
    return mesh_->vertices[mesh_->start(side)].y == symmetry_.height &&
           mesh_->vertices[mesh_->end(side)].y == symmetry_.height && mesh_->across(side).exists();
  }

  [[nodiscard]] bool match(Side side, Side image) const {
    constexpr double bulge_rounding = 1e-11;  // of the side
    const Vec2 gap = symmetry_.image(mesh_->vertices[mesh_->start(side)]) - mesh_->vertices[mesh_->end(image)];
    if (std::max(std::abs(gap.x), std::abs(gap.y)) > rounding_) return false;
    if (image == mesh_->across(side) && !is_on_seam(side)) return false;
    if (mesh_->curve(side) == none || mesh_->curve(image) == none) return mesh_->curve(side) == mesh_->curve(image);
    const Edge own = mesh_->edge(side);
    const Edge other = mesh_->edge(image);
    return std::ranges::all_of(std::array{0.1, 0.3, 0.5, 0.8}, [&](double s) {
      const Vec2 bulge = other.bulge(1 - s);
      return norm(own.bulge(s) - Vec2{bulge.x, -bulge.y}) <= bulge_rounding * norm(own.to() - own.from());
    });
  }

  bool pair(Side side, Side image) {
    if (symmetry_.image(side).exists() || symmetry_.image(image).exists()) return symmetry_.image(side) == image;
    if (side.cell() == image.cell() || mesh_->triangles[side.cell()].surface != mesh_->triangles[image.cell()].surface)
      return false;
    reached_.push_back(side.cell());
    for (int k = 0; k < 3; ++k, side = side.following(), image = image.preceding()) {
      if (!match(side, image)) return false;
      symmetry_.images[side.index] = image;
      symmetry_.images[image.index] = side;
    }
    return true;
  }

  const Mesh* mesh_;
  double rounding_;
  Symmetry symmetry_;
  std::vector<int> reached_;  // one cell of each pair
};

}  // namespace

std::optional<Symmetry> find_symmetry(const Mesh& mesh) { return SymmetryWalk(mesh).run(); }

HalfMesh lower_half(const Mesh& mesh, const Symmetry& symmetry) {
  HalfMesh half{{mesh.vertices, {}, mesh.curves, mesh.surfaces, mesh.boundary_names, mesh.region_names, {}}, {}};
  std::vector<int> numbers(mesh.cell_count(), none);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.centroid(cell).y > symmetry.height) continue;
    numbers[cell] = count(half.cells);
    half.cells.push_back(cell);
    half.mesh.triangles.push_back(mesh.triangles[cell]);
  }
  half.mesh.opposite.reserve(3 * half.cells.size());
  for (const int cell : half.cells) {
    for (int k = 0; k < 3; ++k) {
      const Side other = mesh.across(Side::of(cell, k));
      const bool is_kept = other.exists() && numbers[other.cell()] != none;
      half.mesh.opposite.push_back(is_kept ? Side::of(numbers[other.cell()], other.k()) : Side{});
    }
  }
  return half;
}

}  // namespace notchkit
