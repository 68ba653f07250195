#include <notchkit/formats/msh/msh_import.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/element/lagrange.hpp>
#include <notchkit/mesh/boundary.hpp>
#include <notchkit/mesh/contact.hpp>
#include <notchkit/mesh/positions.hpp>

#include <set>

namespace notchkit {
namespace {

struct FileTriangle {
  const int* nodes;
  int groups;  // an index into a list of distinct Groups
};

Groups united(const Groups& a, const Groups& b) {
  Groups result;
  std::ranges::set_union(a, b, std::back_inserter(result));
  return result;
}

/// The physical numbers that the elements of one dimension carry.
std::set<int> groups_in_use(const MshFile& file, int dimension) {
  std::set<int> used;
  for (const ElementBlock& block : file.blocks) {
    if (block.dimension == dimension) used.insert(block.groups.begin(), block.groups.end());
  }
  return used;
}

/// MSH 2.2 with -save_all names its groups but drops their members. No other meaning may be given to those names.
bool has_lost_groups(const MshFile& file, int dimension) {
  return groups_in_use(file, dimension).empty() &&
         std::ranges::any_of(file.names, [&](const auto& name) { return name.first.first == dimension; });
}

Groups entity_as_group(const ElementBlock& block) { return block.entity > 0 ? Groups{block.entity} : Groups{}; }

void check_contacts(const Mesh& mesh) {
  const auto [overlap, seam] = find_contacts(mesh);
  if (overlap) {
    throw InputError(
        "surfaces overlap near ({:g}, {:g}); cut one out of the other in Gmsh, with BooleanFragments or a second Curve "
        "Loop in the Plane Surface",
        overlap->x, overlap->y);
  }
  if (seam) {
    warn(
        fmt::format("two separate pieces lie against each other near ({:g}, {:g}), and no force passes between them; "
                    "to fuse them, use Coherence or BooleanFragments in Gmsh",
                    seam->x, seam->y));
  }
}

class Importer {
 public:
  explicit Importer(const MshFile& file) : file_(&file) {}

  ImportedMesh run(const std::optional<std::vector<CurveShape>>& exact_curves) && {
    numbers_surfaces_ = !exact_curves && groups_in_use(*file_, 2).empty() && !has_lost_groups(*file_, 2);
    list_triangles();
    if (!exact_curves) merge_duplicates();
    build_triangles();
    if (exact_curves) {
      attach_exact_curves(*exact_curves);
    } else {
      check_jacobians();
      attach_file_curves();
    }
    name_groups();
    if (names_sides_) name_sides_by_position(mesh());
    separate_pinches(mesh());
    if (!exact_curves) check_contacts(mesh());
    return std::move(result_);
  }

 private:
  using Lines = std::map<std::pair<int, int>, std::vector<const ElementBlock*>>;

  Mesh& mesh() { return result_.mesh; }
  int intern(const Groups& groups) { return group_sets_.try_emplace(groups, count(group_sets_)).first->second; }

  void list_triangles() {
    Box heights;
    Box box;
    for (const ElementBlock& block : file_->blocks) {
      if (block.dimension != 2 || block.nodes.empty()) continue;
      if (!triangles_.empty() && block.order != result_.order)
        throw InputError("the mesh has triangles of orders {} and {}; use one order", result_.order, block.order);
      result_.order = block.order;
      const int groups = intern(numbers_surfaces_ ? entity_as_group(block) : block.groups);
      for (std::size_t i = 0; i < block.nodes.size(); i += block.element_size())
        triangles_.push_back({&block.nodes[i], groups});
      for (const int node : block.nodes) {
        heights.add(Vec2{file_->heights[node], 0});
        box.add(file_->points[node]);
      }
    }
    if (triangles_.empty())
      throw InputError(
          "the mesh has no triangles; once there are physical groups, Gmsh saves only those, so add a Physical "
          "Surface");
    if (count(triangles_) > limits::elements)
      throw InputError("{} triangles pass the limit of {}", triangles_.size(), limits::elements);
    if (heights.extent() > 1e-9 * box.extent())
      throw InputError("this is a 3D mesh: its triangles do not lie in one plane z = constant");
  }

  /// MSH 2.2 lists a triangle once for each of its physical groups.
  void merge_duplicates() {
    const auto key = [](const FileTriangle& triangle) {
      std::array vertices{triangle.nodes[0], triangle.nodes[1], triangle.nodes[2]};
      std::ranges::sort(vertices);
      return vertices;
    };
    std::ranges::sort(triangles_, {}, key);
    std::vector<Groups> sets(group_sets_.size());
    for (const auto& [groups, index] : group_sets_) sets[index] = groups;
    group_sets_.clear();
    std::vector<FileTriangle> merged;
    for (auto first = triangles_.begin(), last = first; first != triangles_.end(); first = last) {
      Groups groups;
      for (; last != triangles_.end() && key(*last) == key(*first); ++last) groups = united(groups, sets[last->groups]);
      merged.push_back({first->nodes, intern(groups)});
    }
    triangles_ = std::move(merged);
  }

  void build_triangles() {
    std::vector<int> surface_of(group_sets_.size());
    for (const auto& [groups, index] : group_sets_) {
      surface_of[index] = count(mesh().surfaces);
      mesh().surfaces.push_back(groups);
    }
    mesh().vertices = file_->points;
    mesh().triangles.reserve(triangles_.size());
    for (const auto& [nodes, groups] : triangles_) {
      mesh().triangles.push_back({{nodes[0], nodes[1], nodes[2]}, {none, none, none}, surface_of[groups]});
      const int cell = mesh().cell_count() - 1;
      const double determinant = mesh().chord_jacobian(cell).determinant();
      if (!(std::abs(determinant) > std::max(1e-13 * square(mesh().diameter(cell)), 1e-60)))
        refuse_tangled(cell, "has no area");
      if (determinant < 0) std::swap(mesh().triangles[cell].vertices[1], mesh().triangles[cell].vertices[2]);
    }
    list_file_nodes(canonicalise(mesh()));
  }

  /// Follows each triangle's turn and flip with its other nodes.
  void list_file_nodes(const std::vector<int>& former) {
    const Lagrange element(result_.order);
    std::array<std::vector<int>, 9> permutations;  // by the file's corners at canonical corners 0 and 1
    result_.file_nodes.reserve(former.size() * element.size());
    for (int cell = 0; cell < count(former); ++cell) {
      const int* nodes = triangles_[former[cell]].nodes;
      std::array<int, 3> corner{};
      for (int k = 0; k < 3; ++k) {
        while (file_->points[nodes[corner[k]]] != mesh().corner(cell, k)) ++corner[k];
      }
      std::vector<int>& permutation = permutations.at(3 * corner[0] + corner[1]);
      for (int i = count(permutation); i < element.size(); ++i) {
        std::array<int, 3> weights{};
        for (int k = 0; k < 3; ++k) weights[corner[k]] = element.weights_of(i)[k];
        permutation.push_back(element.node_at(weights));
      }
      for (const int local : permutation) result_.file_nodes.push_back(nodes[local]);
    }
  }

  [[noreturn]] void refuse_tangled(int cell, const char* fault) {
    throw InputError("the mesh is tangled: the triangle near ({:g}, {:g}) {}", mesh().centroid(cell).x,
                     mesh().centroid(cell).y, fault);
  }

  void check_jacobians() {
    if (result_.order == 1) return;
    const Lagrange element(result_.order);
    const Lagrange grid(std::min(2 * result_.order, limits::order));
    std::vector<Shapes> samples;
    for (const Vec2 xi : grid.nodes()) samples.push_back(element.shapes(xi));
    for (int cell = 0; cell < mesh().cell_count(); ++cell) {
      for (const Shapes& shapes : samples) {
        Jacobian jacobian;
        for (int i = 1; i < element.size(); ++i) {
          const Vec2 offset = file_->points[result_.nodes(cell)[i]] - mesh().corner(cell, 0);
          jacobian.d_xi += shapes.d_xi[i] * offset;
          jacobian.d_eta += shapes.d_eta[i] * offset;
        }
        if (jacobian.determinant() < -1e-6 * mesh().chord_jacobian(cell).determinant())
          refuse_tangled(cell, "folds over; refine there, or set Mesh.HighOrderOptimize");
      }
    }
  }

  [[nodiscard]] Lines lines_by_ends() const {
    Lines lines;
    for (const ElementBlock& block : file_->blocks) {
      for (std::size_t i = 0; block.dimension == 1 && i < block.nodes.size(); i += block.element_size()) {
        lines[std::minmax(block.nodes[i], block.nodes[i + 1])].push_back(&block);
      }
    }
    return lines;
  }

  [[nodiscard]] std::pair<int, int> ends(Side side) const {
    return std::minmax(result_.nodes(side.cell())[side.k()], result_.nodes(side.cell())[next(side.k())]);
  }

  void attach_exact_curves(const std::vector<CurveShape>& shapes) {
    for (const CurveShape& shape : shapes) mesh().curves.push_back({shape, {}});
    const Lines lines = lines_by_ends();
    std::vector<bool> starts_line(file_->points.size());
    for (const auto& [nodes, blocks] : lines) starts_line[nodes.first] = true;
    for (Side side{0}; side.index < count(mesh().opposite); ++side.index) {
      const auto found = starts_line[ends(side).first] ? lines.find(ends(side)) : lines.end();
      if (found == lines.end()) continue;
      const ElementBlock& block = *found->second.front();
      if (block.entity < 1 || block.entity > count(shapes))
        throw InputError("curve {} is not in $Notchkit", block.entity);
      mesh().triangles[side.cell()].curves[side.k()] = block.entity - 1;
      mesh().curves[block.entity - 1].groups = block.groups;
    }
  }

  /// The side's polynomial, from its lesser end; a Line if its nodes are on the chord.
  [[nodiscard]] CurveShape shape_of(Side side, const Lagrange& element) const {
    Polynomial curve;
    for (int i = 0; i <= element.order(); ++i)
      curve.nodes.push_back(file_->points[result_.nodes(side.cell())[element.side_node(side.k(), i)]]);
    if (curve.nodes.back() < curve.nodes.front()) std::ranges::reverse(curve.nodes);
    const Vec2 from = curve.nodes.front();
    const Vec2 chord = curve.nodes.back() - from;
    const double tolerance = 1e-10 * norm(chord) + 4e-15 * norm(from);
    const bool straight = std::ranges::all_of(
        curve.nodes, [&](Vec2 node) { return std::abs(cross(unit(chord), node - from)) <= tolerance; });
    return straight ? CurveShape(Line{}) : curve;
  }

  [[nodiscard]] bool has_group_on_boundary(const Lines& lines) const {
    for (Side side{0}; side.index < count(result_.mesh.opposite); ++side.index) {
      const auto line = result_.mesh.across(side).exists() ? lines.end() : lines.find(ends(side));
      if (line == lines.end()) continue;
      if (std::ranges::any_of(line->second, [](const ElementBlock* block) { return !block->groups.empty(); }))
        return true;
    }
    return false;
  }

  void attach_file_curves() {
    const Lagrange element(result_.order);
    const Lines lines = lines_by_ends();
    names_sides_ = !has_group_on_boundary(lines) && !has_lost_groups(*file_, 1);
    const std::set<int> taken = groups_in_use(*file_, 1);
    const auto groups_of = [&](const ElementBlock& block) {
      const bool is_free = !taken.contains(block.entity) && !file_->names.contains({1, block.entity});
      return names_sides_ && block.groups.empty() && is_free ? entity_as_group(block) : block.groups;
    };
    std::map<Groups, int> straight_curves;
    for (Side side{0}; side.index < count(mesh().opposite); ++side.index) {
      int& curve = mesh().triangles[side.cell()].curves[side.k()];
      if (const Side other = mesh().across(side); other.exists() && other.index < side.index) {
        curve = mesh().curve(other);
        continue;
      }
      Curve found{shape_of(side, element), {}};
      if (const auto line = lines.find(ends(side)); line != lines.end()) {
        for (const ElementBlock* block : line->second) found.groups = united(found.groups, groups_of(*block));
      }
      const bool straight = std::holds_alternative<Line>(found.shape);
      if (straight && found.groups.empty()) continue;
      curve = straight ? straight_curves.try_emplace(found.groups, count(mesh().curves)).first->second
                       : count(mesh().curves);
      if (curve == count(mesh().curves)) mesh().curves.push_back(std::move(found));
    }
  }

  void name_groups() {
    const auto name = [&](int dimension, const Groups& groups, std::map<int, std::string>& names) {
      for (const int group : groups)
        names[group] = file_->names.contains({dimension, group}) ? file_->names.at({dimension, group}) : "";
    };
    for (const Curve& curve : mesh().curves) name(1, curve.groups, mesh().boundary_names);
    for (const Groups& groups : mesh().surfaces) name(2, groups, mesh().region_names);
  }

  const MshFile* file_;
  std::vector<FileTriangle> triangles_;
  std::map<Groups, int> group_sets_;
  bool numbers_surfaces_ = false;  // no surface has a group, so Gmsh's numbers stand in
  bool names_sides_ = false;       // the same for the boundary, whose sides are also named by position
  ImportedMesh result_;
};

}  // namespace

ImportedMesh import_mesh(const MshFile& file, const std::optional<std::vector<CurveShape>>& exact_curves) {
  return Importer(file).run(exact_curves);
}

std::optional<Vec2> named_tip(const MshFile& file) {
  for (const ElementBlock& block : file.blocks) {
    const auto is_tip = [&](int group) {
      return file.names.contains({0, group}) && same_name(file.names.at({0, group}), "tip");
    };
    if (block.dimension == 0 && block.size() == 1 && std::ranges::any_of(block.groups, is_tip))
      return file.points[block.nodes[0]];
  }
  return std::nullopt;
}

}  // namespace notchkit
