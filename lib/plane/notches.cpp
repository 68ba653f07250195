#include <notchkit/plane/notches.hpp>

#include <notchkit/plane/hot_zone.hpp>
#include <notchkit/plane/skyline.hpp>
#include <notchkit/plane/wedge.hpp>

namespace notchkit {
namespace {

constexpr double least_listed = 0.05;
constexpr double least_dip = 5e-3;    // of a hot spot, between it and a higher one
constexpr double least_beside = 0.3;  // of the highest on the same hollow; a groove's mouth has ripples of hoop stress
// The poles of a pulled hole are pressed by up to 0.6 of its peak, and are no hot spots of their own.
constexpr double least_opposite = 2.0 / 3;
constexpr double beside_hollow = 0.25;  // of its radius or length: a peak this close to a hollow's end is its own
constexpr double depth_slack = 1.1;     // a peak below the surface is a hollow's if that is nearly the nearest to it
constexpr double sign_tie = 1e-7;       // in a bent or twisted shaft, both signs are equal

double gap_to(const Mesh& mesh, SurfacePoint at, Vec2 point) { return norm(mesh.edge(at.side).at(at.s) - point); }

bool is_on_real_surface(const Setting& setting, int cell, Vec2 xi) {
  return std::ranges::any_of(surface_at(setting.mesh(), cell, xi),
                             [&](SurfacePoint at) { return !is_mirror(setting, at.side); });
}

/// Of the largest principal stress in size, over the area.
double mean_stress(const PlanePeaks& peaks, const std::vector<int>& principals) {
  const Mesh& mesh = peaks.solved().mesh();
  double sum = 0;
  double area = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (peaks.solved().corners().spoils(cell)) continue;
    double top = 0;
    for (const int measure : principals) top = std::max(top, peaks.top(measure, cell));
    sum += top * mesh.chord_jacobian(cell).determinant();
    area += mesh.chord_jacobian(cell).determinant();
  }
  return area > 0 ? sum / area : 0;
}

class NotchFinder {
 public:
  explicit NotchFinder(const PlanePeaks& peaks)
      : peaks_(&peaks), setting_(&peaks.solved().setting()), walls_(hollow_walls(*setting_)) {
    for (int m = 0; m < count(peaks.measures()); ++m) {
      if (peaks.measures()[m].role == Measure::Role::principal) principals_.push_back(m);
    }
  }

  std::vector<Notch> find(const std::function<bool(Side)>& is_asked_for) && {
    for (const Wall& wall : walls_) add_summits(wall);
    double highest = summits_.empty() ? 0 : mean_stress(*peaks_, principals_);
    std::map<const Hollow*, const Summit*> ruling;
    for (const Summit& summit : summits_) {
      highest = std::max(highest, summit.height);
      const Summit*& own = ruling[summit.hollow];
      if (own == nullptr || summit.height > own->height) own = &summit;
    }
    for (const Summit& summit : summits_) {
      const Summit& own = *ruling.at(summit.hollow);
      if (summit.height < (summit.measure == own.measure ? least_beside : least_opposite) * own.height) continue;
      if (summit.height >= least_listed * highest ||
          (is_asked_for && std::ranges::any_of(summit.hollow->sides, is_asked_for)))
        notches_.push_back(describe(summit));
    }
    for (const int measure : principals_) look_below_surface(measure);
    std::ranges::stable_sort(notches_, std::greater(), [](const Notch& notch) { return notch.peak.value; });
    add_sharp_notches();
    return std::move(notches_);
  }

 private:
  /// A hot spot as the nodes show it.
  struct Summit {
    const Wall* wall;
    const Hollow* hollow;
    int measure;
    int node;
    double height;
    Skyline::Span slopes = {};
  };

  [[nodiscard]] const Mesh& mesh() const { return setting_->mesh(); }

  [[nodiscard]] bool is_part_of(const Hollow& hollow, SurfacePoint at) const {
    if (std::ranges::count(hollow.sides, at.side) > 0) return true;
    const Vec2 point = mesh().edge(at.side).at(at.s);
    return std::ranges::any_of(std::array{SurfacePoint{hollow.sides.front(), 0}, SurfacePoint{hollow.sides.back(), 1}},
                               [&](SurfacePoint end) {
                                 const double gap = gap_to(mesh(), end, point) / beside_hollow;
                                 return gap < hollow.length && gap < radius_at(*setting_, end);
                               });
  }

  [[nodiscard]] const Hollow* hollow_of(const Wall& wall, SurfacePoint at) const {
    auto found =
        std::ranges::find_if(wall.hollows, [&](const Hollow& h) { return std::ranges::count(h.sides, at.side); });
    if (found == wall.hollows.end())
      found = std::ranges::find_if(wall.hollows, [&](const Hollow& hollow) { return is_part_of(hollow, at); });
    return found == wall.hollows.end() ? nullptr : &*found;
  }

  /// Whether the values in a cell tell of the mesh and not of the body.
  [[nodiscard]] bool is_spoilt(int cell) const {
    const Corners& corners = peaks_->solved().corners();
    return corners.hides(cell) || corners.spoils(cell);
  }

  void add_summits(const Wall& wall) {
    std::vector<Skyline> lines;
    lines.reserve(principals_.size());
    for (const int measure : principals_) lines.emplace_back(*peaks_, measure, wall);
    for (int p = 0; p < count(lines); ++p) {
      const Skyline& line = lines[p];
      const int known = count(summits_);
      std::vector<int> nodes;
      for (int i = 0; i < line.size(); ++i) {
        if (!(line.height(i) > 0) || !line.is_summit(i) || !line.stands_out(i, least_dip)) continue;
        const SurfacePoint at = line.place(i);
        const Hollow* hollow = is_spoilt(at.side.cell()) ? nullptr : hollow_of(wall, at);
        if (hollow != nullptr && !line.stands_out(i, least_dip + facet_ripple(at))) continue;
        nodes.push_back(i);
        const bool is_pressed = lines.back().height(i) > (1 + sign_tie) * lines.front().height(i);
        if (hollow != nullptr && is_pressed == (p > 0))
          summits_.push_back({&wall, hollow, principals_[p], i, line.height(i)});
      }
      for (Summit& summit : std::span(summits_).subspan(known)) summit.slopes = line.slopes(summit.node, nodes);
    }
  }

  /// Each kink of a meshed curve makes a little peak of its own.
  [[nodiscard]] double facet_ripple(SurfacePoint at) const {
    const Corner* corner = peaks_->solved().corners().near(at.side.cell());
    const bool may_be_kinked = corner != nullptr || !mesh().edge(at.side).is_curved();
    return may_be_kinked ? shape_error(peaks_->solved(), {.point = Point::of(mesh().edge(at.side).at(at.s))}).relative
                         : 0;
  }

  /// The highest point of a skyline near a node. If that is the whole body's peak, it is that one to the last digit.
  [[nodiscard]] std::pair<Peak, SurfacePoint> surface_peak(const Skyline& line, int measure, int node) const {
    const Peak& highest = peaks_->highest(measure);
    if (highest.exists() && highest.limit == nullptr) {
      for (const SurfacePoint at : surface_at(mesh(), highest.cell, highest.xi)) {
        if (at.side == line.place(node).side &&
            std::abs(at.s - line.place(node).s) * peaks_->solved().space().order() <= 1)
          return {highest, at};
      }
    }
    return line.peak_near(node);
  }

  void set_foot(Notch& notch, SurfacePoint foot) const {
    const Edge edge = mesh().edge(foot.side);
    notch.foot = foot;
    notch.root = edge.at(foot.s);
    notch.inward = -1 * outward_normal(edge, foot.s);
    const bool is_inside = std::ranges::count(notch.hollow.sides, foot.side) > 0;
    notch.radius = radius_at(*setting_, is_inside ? foot : nearest_on(mesh(), notch.hollow.sides, notch.root));
  }

  [[nodiscard]] Notch describe(const Summit& summit) const {
    const Skyline line(*peaks_, summit.measure, *summit.wall);
    const auto [peak, foot] = surface_peak(line, summit.measure, summit.node);
    Notch notch{.measure = summit.measure, .peak = peak, .surface = peak, .hollow = *summit.hollow};
    set_foot(notch, foot);
    for (int i = summit.slopes.first; i <= summit.slopes.last; ++i) {
      if (notch.slopes.empty() || notch.slopes.back() != line.place(i).side) notch.slopes.push_back(line.place(i).side);
    }
    if (const int equivalent = measure_with(peaks_->measures(), Measure::Role::equivalent); equivalent != none)
      notch.mises = peak_beside(summit, equivalent);
    return notch;
  }

  /// The highest value of another measure on a hot spot's part of its hollow, or a clear peak just beside that.
  [[nodiscard]] Peak peak_beside(const Summit& summit, int measure) const {
    const Skyline line(*peaks_, measure, *summit.wall);
    const auto is_sound = [&](int i) { return line.has(i) && !is_spoilt(line.place(i).side.cell()); };
    const auto is_inside = [&](int i) {
      return is_sound(i) && std::ranges::count(summit.hollow->sides, line.place(i).side) > 0;
    };
    const auto is_clear = [&](int i) { return is_sound(i) && line.is_summit(i) && line.stands_out(i, least_dip); };
    int top = summit.node;
    for (int i = summit.slopes.first; i <= summit.slopes.last; ++i) {
      if (line.height(i) > line.height(top) &&
          (is_inside(i) || (is_clear(i) && is_part_of(*summit.hollow, line.place(i)))))
        top = i;
    }
    // The slopes end at a node, and a vertex stands twice.
    for (const int step : {-1, 1, -2, 2}) {
      while (is_inside(top + step) && line.height(top + step) > line.height(top)) top += step;
    }
    const bool is_at_end = !is_clear(top) && !(is_inside(top - 1) && is_inside(top + 1));
    return (is_at_end ? line.peak_near(top, 0) : surface_peak(line, measure, top)).first;
  }

  /// Goes uphill from a cell until no cell around can be higher.
  [[nodiscard]] Peak ascend(int measure, int start) const {
    const Peak& highest = peaks_->highest(measure);
    if (highest.cell == start && highest.limit == nullptr) return highest;
    Peak best = peaks_->climb(measure, start);
    cells_around(peaks_->solved(), {start}, [&](int cell) {
      if (peaks_->ceiling(measure, cell) < best.value ||
          peaks_->solved().material(cell) != peaks_->solved().material(start))
        return false;
      // Only what is joined to the best point so far counts, and not a higher hill beyond a valley.
      const auto touches = [&](int vertex) {
        return std::ranges::count(mesh().triangles[best.cell].vertices, vertex) > 0;
      };
      if (std::ranges::none_of(mesh().triangles[cell].vertices, touches)) return false;
      const Peak peak =
          cell == highest.cell && highest.limit == nullptr ? highest : peaks_->climb(measure, cell, best.value);
      if (peak.value > best.value) best = peak;
      return true;
    });
    return best;
  }

  /// The cells from which a peak of the measure below the surface may be reached.
  [[nodiscard]] std::vector<int> inner_tops(int measure) const {
    std::vector<int> cells;
    double lowest = infinity;
    for (const Notch& notch : notches_) {
      if (notch.measure != measure) continue;
      lowest = std::min(lowest, notch.peak.value);
      if (relative_gradient(peaks_->solved(), peaks_->measures()[measure], notch.peak) < 0)
        cells.push_back(notch.peak.cell);
    }
    std::vector<double> at_vertex(lowest < infinity ? mesh().vertices.size() : 0, -infinity);
    std::vector<int> high;
    for (int cell = 0; cell < mesh().cell_count(); ++cell) {
      if (peaks_->ceiling(measure, cell) < lowest) continue;
      high.push_back(cell);
      for (const int v : mesh().triangles[cell].vertices)
        at_vertex[v] = std::max(at_vertex[v], peaks_->top(measure, cell));
    }
    std::ranges::copy_if(high, std::back_inserter(cells), [&](int cell) {
      const auto is_top = [&](int vertex) { return at_vertex[vertex] == peaks_->top(measure, cell); };
      return std::ranges::all_of(mesh().triangles[cell].vertices, is_top) && !is_spoilt(cell) &&
             !is_on_real_surface(*setting_, cell, peaks_->top_node(measure, cell));
    });
    return cells;
  }

  /// In plane strain and in shafts, yielding moves the largest principal stress into the body.
  void look_below_surface(int measure) {
    const std::vector<int> cells = inner_tops(measure);
    std::vector<Side> surface;
    for (const Loop& loop : setting_->loops()) {
      if (cells.empty()) return;
      std::ranges::copy_if(loop.sides, std::back_inserter(surface), [&](Side s) { return !is_mirror(*setting_, s); });
    }
    for (const int cell : cells) {
      // A plateau has many tops, and few are below a notch.
      if (notches_over(mesh().centroid(cell), measure, surface, 2 * mesh().diameter(cell)).empty()) continue;
      const Peak peak = ascend(measure, cell);
      if (is_spoilt(peak.cell) || is_on_real_surface(*setting_, peak.cell, peak.xi)) continue;
      // Deep in the body several notches are about as near, and a peak below the highest of them is none of theirs.
      const auto over = notches_over(peak.point, measure, surface, 0);
      if (std::ranges::any_of(over, [&](const auto& entry) { return entry.first->peak.value >= peak.value; })) continue;
      for (const auto& [notch, foot] : over) {
        notch->peak = peak;
        set_foot(*notch, foot);
      }
    }
  }

  /// The notches whose slopes hold the nearest surface to a point, with that point of them.
  std::vector<std::pair<Notch*, SurfacePoint>> notches_over(Vec2 point, int measure, const std::vector<Side>& surface,
                                                            double slack) {
    const double reach = depth_slack * gap_to(mesh(), nearest_on(mesh(), surface, point), point) + slack;
    std::vector<std::pair<Notch*, SurfacePoint>> found;
    for (Notch& notch : notches_) {
      if (notch.measure != measure || norm(notch.surface.point - point) > reach + notch.hollow.length) continue;
      const SurfacePoint foot = nearest_on(mesh(), notch.hollow.sides, point);
      if (gap_to(mesh(), foot, point) <= reach && (slack > 0 || std::ranges::count(notch.slopes, foot.side) > 0))
        found.emplace_back(&notch, foot);
    }
    return found;
  }

  void add_sharp_notches() {
    std::vector<Notch> sharp;
    for (const Corner& corner : peaks_->solved().corners().all()) {
      if (corner.kind != Corner::Kind::singular || corner.joint == nullptr || corner.vertex == none) continue;
      const Joint& joint = *corner.joint;
      const bool mirror_before = is_mirror(*setting_, joint.before.side);
      const bool mirror_after = is_mirror(*setting_, joint.after.side);
      const bool is_half = mirror_before != mirror_after;
      if ((is_half ? 2 : 1) * joint.angle <= pi + rounding_kink) continue;
      sharp.push_back({.peak = {infinity, corner.cell, {}, corner.point, no_stress(), &corner},
                       .foot = mirror_after ? SurfacePoint{joint.before.side, 1} : SurfacePoint{joint.after.side, 0},
                       .root = corner.point,
                       .inward = wedge_between(*setting_, joint.before.side, joint.after.side).ahead});
    }
    std::ranges::stable_sort(sharp, std::greater(), &Notch::root);
    notches_.insert(notches_.end(), sharp.begin(), sharp.end());
  }

  const PlanePeaks* peaks_;
  const Setting* setting_;
  std::vector<Wall> walls_;
  std::vector<int> principals_;  // tension first
  std::vector<Summit> summits_;
  std::vector<Notch> notches_;
};

}  // namespace

std::vector<Notch> find_notches(const PlanePeaks& peaks, const std::function<bool(Side)>& is_asked_for) {
  return NotchFinder(peaks).find(is_asked_for);
}

std::vector<Measure> notch_measures(const Analysis& analysis) {
  std::vector<Measure> measures = analysis.peaks();
  while (measures.back().role == Measure::Role::other) measures.pop_back();
  return measures;
}

const Notch* notch_at(const Mesh& mesh, const std::vector<Notch>& notches, Vec2 point) {
  constexpr double near = 0.1;  // of the radius
  const Notch* found = nullptr;
  for (const Notch& notch : notches) {
    if (notch.is_sharp() || (found != nullptr && norm(found->peak.point - point) <= norm(notch.peak.point - point)))
      continue;
    if (norm(notch.peak.point - point) <= near * notch.radius ||
        gap_to(mesh, nearest_on(mesh, notch.slopes, point), point) <= near * notch.radius)
      found = &notch;
  }
  return found;
}

}  // namespace notchkit
