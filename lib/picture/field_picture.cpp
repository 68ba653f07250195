#include <notchkit/base/parallel.hpp>
#include <notchkit/picture/extremes.hpp>
#include <notchkit/picture/framing.hpp>
#include <notchkit/picture/load_marks.hpp>
#include <notchkit/picture/picture.hpp>
#include <notchkit/picture/series.hpp>
#include <notchkit/plane/notch_table.hpp>

#include <fmt/format.h>

#include <ranges>

namespace notchkit {
namespace {

/// One model's part of the picture.
struct Map {
  Solved solved;
  CellFunction function;
  std::vector<Extreme> extremes = {};
  std::vector<Raster> rasters = {};  // by panel
};

/// "max 312.4 MPa", with no more digits than the estimated error supports.
std::string value_text(const Extreme& extreme, const Record& record, const ScaledUnit& unit) {
  if (extreme.is_singular) return "singular";
  const bool is_rough = extreme.is_sampled || extreme.is_coarse;
  int digits = is_rough ? 3 : 4;
  while (digits > 2 && record.error > std::pow(10.0, 1 - digits)) --digits;
  return fmt::format("{} {}{}", extreme.sign > 0 ? "max" : "min", is_rough ? "≈ " : "",
                     unit.value(extreme.value, digits));
}

class FieldPainter {
 public:
  FieldPainter(const Setting& setting, const Field& field, const PictureOptions& options)
      : field_(&field),
        options_(&options),
        quantity_(choose_quantity(setting.analysis(), options.quantity)),
        reader_(setting, field, quantity_.needs_displacement()),
        framing_(field.mesh()) {
    for (int m = 0; m < count(field.solutions); ++m) {
      const Solved& solved = reader_.solved(m);
      const bool needs_image =
          solved.is_nonlinear_sum() && quantity_.measure != nullptr && quantity_.measure->is_strain();
      maps_.push_back(
          {needs_image ? solved.strained() : solved, [this, m, needs_image](int cell, const PointBasis& basis) {
             if (needs_image)
               return (*quantity_.measure)(maps_[m].solved.material(cell), maps_[m].solved.stress(cell, basis));
             // No corner is at nan, so each cell gives its own value there and not the limit.
             const Site site{{not_a_number, not_a_number}, cell, {basis}};
             return quantity_.value(maps_[m].solved.material(cell), reader_.at(m, site));
           }});
    }
  }

  Page draw() && {
    find_all_extremes();
    page_.title = title();
    page_.length = ScaledUnit::fitting("m", field_->mesh().bounds().extent());
    for (int m = 0; m < count(maps_); ++m) page_.series.push_back(series_of(caption(m), windows(m)));
    page_.lay_out(true, options_->pixels);
    for_each_model([&](int m, Map& map) {
      for (const Panel& panel : page_.series[m].panels)
        map.rasters.push_back(painted(page_, panel, field_->space, map.function));
    });
    ColourBar bar = colour_bar();
    for (int m = 0; m < count(maps_); ++m) {
      for (int i = 0; i < count(maps_[m].rasters); ++i) {
        const Image& image = page_.series[m].panels[i].image = coloured(maps_[m].rasters[i], bar.scale);
        bar.shows_off_scale |= std::ranges::count(image.pixels, colour::off_scale) > 0;
      }
      add_outlines(page_.series[m], field_->mesh());
      if (!options_->window && !options_->zoom) add_load_marks(page_.series[m].panels[0], maps_[m].solved.setting());
      mark_extremes(m);
      if (quantity_.needs_stress()) number_notches(m);
    }
    page_.bar = bar;
    return std::move(page_);
  }

  std::vector<QuantityMap> sample(std::optional<Box> inset, int pixels) && {
    find_all_extremes();
    const std::vector<Box> views = windows(0);
    std::vector<QuantityMap> all(maps_.size());
    for_each_model([&](int m, Map& map) {
      Box range{{}, {}};
      for (const Box& window : {views.front(), inset.value_or(views.back())}) {
        const Grid grid(window, pixels);
        paint(map.rasters.emplace_back(Raster{window, std::max(2, grid.columns), std::max(2, grid.rows)}),
              field_->space, map.function);
        add_range(map, map.rasters.back(), range);
      }
      all[m] = {map.rasters[0], map.rasters[1], range.low.x, range.high.x, map.extremes[0].is_singular};
    });
    return all;
  }

 private:
  void find_all_extremes() {
    for_each_model(
        [&](int m, Map& map) { map.extremes = find_extremes(map.solved, record(m), quantity_, map.function); });
  }
  [[nodiscard]] const Record& record(int m) const { return field_->solutions[m].record; }
  void for_each_model(const std::function<void(int, Map&)>& work) {
    parallel_for(count(maps_), [&](int m) { work(m, maps_[m]); });
  }

  [[nodiscard]] std::string title() const {
    const Solved& solved = maps_[0].solved;
    std::string text = fmt::format("{}: {}", solved.setting().analysis().traits().name, quantity_.label);
    const bool names_angle = quantity_.label.contains("θ");
    if (names_angle || !solved.stress(0, {1.0 / 3, 1.0 / 3}).varies()) return text;
    return text + (quantity_.measure != nullptr ? ", the extreme round the shaft" : ", at θ = 0°");
  }

  /// One for all models.
  [[nodiscard]] ScaledUnit peak_unit() const {
    double largest = 0;
    for (const Map& map : maps_) {
      for (const Extreme& extreme : map.extremes)
        largest = std::max(largest, extreme.is_singular ? 0 : std::abs(extreme.value));
    }
    return ScaledUnit::fitting(quantity_.unit, largest);
  }

  [[nodiscard]] std::vector<std::string> caption(int m) const {
    const bool is_inaccurate = record(m).status == Status::inaccurate;
    std::vector lines{shortened(field_->solutions[m].label()) + (is_inaccurate ? " (missed its accuracy)" : "")};
    for (const Extreme& extreme : maps_[m].extremes) {
      const std::string place = page_.length.place(extreme.point, framing_.reach(extreme.point) / 50);
      lines.push_back(extreme.is_singular ? "no peak: the stress is singular at " + place
                                          : value_text(extreme, record(m), peak_unit()) + " at " + place);
    }
    if (maps_[m].extremes[0].is_coarse) lines.emplace_back("not converged: use solve --accuracy");
    return lines;
  }

  /// A displacement is largest far from the notch, so its inset is at the tip.
  [[nodiscard]] std::optional<Vec2> focus(int m) const {
    return quantity_.needs_stress() ? maps_[m].extremes[0].point : field_->tip;
  }

  /// Models whose peaks are close together share the first one's windows, to be compared by eye.
  [[nodiscard]] std::vector<Box> windows(int m) const {
    if (options_->window) return {*options_->window};
    if (const std::optional<Zoom>& zoom = options_->zoom) {
      const Vec2 peak = maps_[0].extremes[0].point;
      return {Box{peak, peak}.widened(zoom->radius.value_or(framing_.reach(peak)))};
    }
    const std::vector<Box> first = framing_.windows(focus(0));
    const Box middle = first.back().widened(-first.back().extent() / 8);
    return middle.contains(focus(m).value_or(Vec2{})) ? first : framing_.windows(focus(m));
  }

  /// Adds the values of a raster to the range along x, but not those close to a singular point.
  void add_range(const Map& map, const Raster& raster, Box& range) const {
    constexpr double left_out = 0.1;  // of the reach of an inset there
    std::vector<std::pair<Vec2, double>> discs;
    for (const Corner& corner : map.solved.corners().all()) {
      const bool has_no_peak = map.extremes[0].is_singular && corner.point == map.extremes[0].point;
      if (!quantity_.needs_stress() || (corner.kind != Corner::Kind::singular && !has_no_peak)) continue;
      discs.emplace_back(corner.point, left_out * std::min(framing_.reach(corner.point), raster.window.extent() / 2));
    }
    for (int i = 0; i < count(raster.values); ++i) {
      const Vec2 value{raster.values[i], 0};
      const auto covers = [&](const auto& disc) { return norm(raster.point(i) - disc.first) < disc.second; };
      if (std::isfinite(value.x) && !range.contains(value) && std::ranges::none_of(discs, covers)) range.add(value);
    }
    for (const Extreme& extreme : map.extremes) {
      if (!extreme.is_singular && raster.window.contains(extreme.point)) range.add(Vec2{extreme.value, 0});
    }
  }

  [[nodiscard]] ColourBar colour_bar() const {
    Box range{{}, {}};
    for (const Map& map : maps_) {
      for (const Raster& raster : map.rasters) add_range(map, raster, range);
    }
    const ColourScale scale(range.low.x, range.high.x);
    return {scale, ScaledUnit::fitting(quantity_.unit, std::max(-scale.low(), scale.high())), quantity_.name};
  }

  /// The way from a point in which a raster is emptiest, where a label hides least.
  static Vec2 way_out(const Raster& raster, Vec2 point) {
    Vec2 sum{1e-9, 1e-9};
    for (int i = 0; i < count(raster.values); ++i) {
      const Vec2 offset = (raster.point(i) - point) / raster.window.extent();
      if (std::isnan(raster.values[i]) && dot(offset, offset) < square(0.15)) sum += offset;
    }
    return unit(sum);
  }

  /// In the closest view that has them.
  void mark_extremes(int m) {
    const std::vector<Panel>& panels = page_.series[m].panels;
    for (const Extreme& extreme : maps_[m].extremes) {
      int i = count(panels) - 1;
      while (i >= 0 && !panels[i].window.contains(extreme.point)) --i;
      if (i < 0) continue;
      page_.rings.push_back(panels[i].on_page(extreme.point));
      page_.add_label(panels[i], extreme.point, way_out(maps_[m].rasters[i], extreme.point),
                      value_text(extreme, record(m), peak_unit()), colour::black);
    }
  }

  /// As `probe --notches` does, if there are several; each in the closest view that has it.
  void number_notches(int m) {
    constexpr int most_numbered = 12;
    const std::vector<Panel>& panels = page_.series[m].panels;
    const Solved& solved = reader_.solved(m);
    const std::vector<Notch> notches =
        numbered_notches(PlanePeaks(solved, notch_measures(solved.setting().analysis())), record(m));
    for (int n = 0; n < std::min(count(notches), most_numbered) && count(notches) > 1; ++n) {
      const auto shows = [&](const Panel& panel) { return panel.window.contains(notches[n].peak.point); };
      const auto closest_first = std::views::reverse(panels);
      if (const auto panel = std::ranges::find_if(closest_first, shows); panel != closest_first.end())
        page_.add_label(*panel, notches[n].peak.point, -1 * notches[n].inward, std::to_string(n + 1), colour::black);
    }
  }

  const Field* field_;
  const PictureOptions* options_;
  ShownQuantity quantity_;
  PointReader reader_;
  Framing framing_;
  std::vector<Map> maps_;
  Page page_;
};

}  // namespace

Page field_picture(const Setting& setting, const Field& field, const PictureOptions& options) {
  return FieldPainter(setting, field, options).draw();
}

std::vector<QuantityMap> field_maps(const Setting& setting, const Field& field, const std::string& quantity,
                                    std::optional<Box> inset, int pixels) {
  const PictureOptions options{quantity, std::nullopt};
  return FieldPainter(setting, field, options).sample(inset, pixels);
}

}  // namespace notchkit
