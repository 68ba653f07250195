#include <notchkit/formats/dxf/drawing.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/formats/dxf/frames.hpp>
#include <notchkit/formats/dxf/healing.hpp>
#include <notchkit/formats/dxf/joining.hpp>
#include <notchkit/formats/dxf/layer_parts.hpp>
#include <notchkit/formats/dxf/leftovers.hpp>
#include <notchkit/formats/dxf/meridian.hpp>
#include <notchkit/formats/dxf/sketch.hpp>

#include <utility>

namespace notchkit {
namespace {

/// Metres are what some programs write when nobody chose a unit. Few parts are larger than this.
constexpr double suspect_metres = 10;
constexpr double least_extent = 1e-9;
/// Further from the origin, in extents, too few digits are left for the shape.
constexpr double farthest = 1e6;
/// A point or a line that is further away, in extents, was not meant for this drawing.
constexpr double out_of_sight = 2;

/// By the code in $INSUNITS.
double unit_of(int code, double extent, Account& account) {
  static const std::map<int, double> metres{{1, 0.0254}, {2, 0.3048},  {4, 1e-3},    {5, 1e-2},
                                            {6, 1},      {8, 2.54e-8}, {9, 2.54e-5}, {10, 0.9144},
                                            {11, 1e-10}, {12, 1e-9},   {13, 1e-6},   {14, 0.1}};
  const auto found = metres.find(code);
  if (found == metres.end())
    throw InputError("the drawing is {:g} across but names no usable unit; give one, as in ‹unit› mm", extent);
  if (found->second == 1 && extent > suspect_metres)
    account.warn(
        "unit",
        fmt::format("the drawing says that it is {:g} m across; if it is in millimetres, use ‹unit› mm", extent));
  return found->second;
}

void scale(Chain& chain, double factor) {
  for (Piece& piece : chain) piece = mapped(piece, {{{factor, 0}, {0, factor}}});
}

/// From the curves of a sketch to the outline of one body.
class DrawingReader {
 public:
  DrawingReader(const DxfDocument& document, const DrawingOptions& options, Account& account)
      : options_(&options),
        account_(&account),
        sketch_(sketch_of(document, options.layers, account)),
        parts_(sketch_.pieces),
        box_(box_around(sketch_.pieces)),
        extent_(box_.extent()) {
    if (sketch_.pieces.empty())
      throw InputError("the drawing has no lines, arcs or splines in its model space{}", account.left_out());
    if (!(extent_ >= std::max(least_extent, norm(box_.low) / farthest)))
      throw InputError("the drawing is {:g} across at {}, which leaves too few digits; move it to the origin", extent_,
                       drawn_at(box_.low));
    unit_ = options.unit ? *options.unit : unit_of(document.unit_code, extent_, account);
    if (const std::optional<Vec2> point = options.body_point)
      point_ = *point / unit_meant("‹body›", [&](double unit) { return norm(*point / unit - middle()); });
  }

  Drawing read() {
    const double error = std::max(2 * heal(parts_.edges, extent_, *account_), typed_precision * extent_);
    if (!options_->axis) snap_to_axis(parts_.edges, error);
    const Survey survey = survey_without_frames();
    const ContourTree tree(survey.contours);
    const std::vector<ShaftHalves> bodies = candidates(tree);
    if (!options_->body && !point_)
      with_advice([&] { refuse_flawed_part(survey, bodies.empty() ? nullptr : &bodies[0].taken); });
    if (bodies.empty()) {
      with_advice([&] {
        refuse_flawed_part(survey, nullptr);
        throw InputError("the drawing has no closed contour");
      });
    }
    if (count(bodies) > 1 && !options_->body && !point_) return listing(bodies);
    const ShaftHalves chosen = choose(bodies, tree);
    const DrawnBody& body = chosen.taken;
    with_advice([&] { check(chosen, survey, count(bodies)); });
    const bool is_alone = count(tree.bodies()) == (chosen.other ? 2 : 1) && !point_;
    Outline outline = outline_of({&body, axis_, is_alone, extent_, error}, parts_, sketch_.tips, *account_);
    if (axis_) stand_upright(outline, *axis_, extent_, *account_);
    for (Contour& contour : outline.contours) scale(contour.pieces, unit_);
    for (Chain& slit : outline.slits) scale(slit, unit_);
    if (outline.tip) place_tip(outline, unit_ * *outline.tip);
    return {outline, {}, used(outline, count(body.holes)) + account_->left_out(), account_->warnings()};
  }

 private:
  [[nodiscard]] Vec2 middle() const { return lerp(box_.low, box_.high, 0.5); }

  /// The metres of an option's number. One without a unit is SI, unless only the drawing's own unit makes sense of it.
  double unit_meant(const std::string& option, const std::function<double(double)>& distance) {
    if (distance(unit_) <= out_of_sight * extent_ || distance(1) > out_of_sight * extent_) return unit_;
    account_->warn("unit", option + " lies far off the drawing in metres, so it is read in the drawing's own unit");
    return 1;
  }

  /// Adds to a refusal what may have caused it.
  void with_advice(const std::function<void()>& action) const {
    try {
      action();
    } catch (const InputError& error) {
      const bool may_be_shaft = !axis_ && !sketch_.centre_lines.empty();
      const std::string advice = may_be_shaft ? "; for a shaft, use ‹axis› auto" : "";
      throw InputError("{}{}{}", error.what(), axis_ ? "; the axis is " + axis_->name() : advice, account_->left_out());
    }
  }

  std::optional<ShaftAxis> axis_through(const std::vector<Vec2>& points) {
    if (points.empty()) return axis_of_centre_lines(sketch_.centre_lines, point_, extent_);
    const auto in = [&](double length) { return ShaftAxis{points[0] / length, unit(points[1] - points[0])}; };
    return in(unit_meant("‹axis›", [&](double length) { return std::abs(in(length).side_of(middle())); }));
  }

  Survey survey_without_frames() {
    Account first_account = *account_;
    Survey whole = survey_of(parts_.edges, extent_, std::nullopt, first_account);
    if (options_->axis) axis_ = axis_through(*options_->axis);
    std::set<int> framing;
    for (const Trace& frame : frames_of(whole, {unit_, options_->axis ? std::nullopt : point_, axis_})) {
      framing.insert(frame.sources.begin(), frame.sources.end());
      account_->leave_out("frame", "");
      account_->warn("frame", fmt::format("the rectangle {} is taken for a frame or title block, and left out; if it "
                                          "is the body, give a point of it with ‹body› X,Y",
                                          frame.place()));
    }
    if (framing.empty() && !options_->axis) {
      *account_ = first_account;
      return whole;
    }
    for (int i = 0; Piece& piece : std::exchange(parts_.edges, {})) {
      if (!framing.contains(i++)) parts_.edges.push_back(std::move(piece));
    }
    if (options_->axis && !axis_) axis_ = axis_of_shape(parts_.edges, extent_);
    return survey_of(parts_.edges, extent_, axis_, *account_);
  }

  /// With an axis, the views of a shaft's end and what lies beside it are none.
  std::vector<ShaftHalves> candidates(const ContourTree& tree) {
    std::vector<ShaftHalves> all;
    if (!axis_) {
      for (const DrawnBody& body : tree.bodies()) all.push_back({body});
      return all;
    }
    all = paired_halves(tree.bodies(), *axis_);
    const auto is_aside = [&, axis = *axis_](const ShaftHalves& halves) {
      return is_end_view(halves.taken, axis) || !(halves.other || halves.taken.boundary->is_on_axis);
    };
    if (point_ || std::ranges::all_of(all, is_aside)) return all;
    for (const ShaftHalves& halves : all) {
      if (!is_aside(halves)) continue;
      account_->leave_out("view", "beside the shaft");
      account_->warn(
          "view",
          fmt::format("the contour {} is taken for another view or a cross hole, and left out; ‹body› X,Y takes it",
                      halves.taken.boundary->place()));
    }
    std::erase_if(all, is_aside);
    return all;
  }

  [[nodiscard]] Drawing listing(const std::vector<ShaftHalves>& bodies) const {
    if (!options_->may_list) {
      const Trace& second = *bodies[1].taken.boundary;
      throw InputError(
          "the drawing has {} bodies: the contour {} lies outside the largest; see them with ‹list›, and take one with "
          "‹body› N or ‹body› X,Y{}",
          bodies.size(), second.place(),
          second.layer() == bodies[0].taken.boundary->layer() ? "" : ", or choose its layers with ‹layers›");
    }
    Drawing drawing{std::nullopt,
                    {},
                    fmt::format("{} bodies, of which ‹body› N takes one{}", bodies.size(), account_->left_out()),
                    account_->warnings()};
    for (const auto& [body, other] : bodies) {
      const Box& box = body.boundary->box;
      drawing.bodies.push_back({count(drawing.bodies) + 1,
                                body.boundary->layer(),
                                {unit_ * box.low, unit_ * box.high},
                                square(unit_) * body.area});
    }
    return drawing;
  }

  ShaftHalves choose(const std::vector<ShaftHalves>& bodies, const ContourTree& tree) {
    if (!point_) {
      const int number = options_->body.value_or(1);
      if (number > count(bodies))
        throw InputError("‹body› {}: the drawing has only {}; ‹list› shows them", number, bodies.size());
      return bodies[number - 1];
    }
    // Where there is no other body to choose, a point in a hole of a rectangle can only mean a part in a frame.
    const bool in_frame = !axis_ && count(bodies) == 1 && is_rectangle(*bodies[0].taken.boundary);
    std::optional<DrawnBody> body = tree.body_at(*point_, in_frame);
    if (axis_ && !body)  // on the axis itself, or in the half that is not drawn
      body = tree.body_at(axis_->reflection()(*point_) + widest_gap * extent_ * turn_left(axis_->way), false);
    if (axis_ && !body) body = tree.body_at(*point_ + widest_gap * extent_ * turn_right(axis_->way), false);
    if (!body)
      throw InputError(
          "‹body›: the point {} of the drawing lies in no closed contour; ‹list› shows the bodies, in metres",
          drawn_at(*point_));
    for (const ShaftHalves& halves : bodies) {
      if (halves.taken.boundary == body->boundary || (halves.other && halves.other->boundary == body->boundary))
        return halves;
    }
    account_->leave_out("contour", "round the body");
    account_->warn(
        "frame",
        fmt::format("‹body› lies in the inner contour {}, so that is the body, and what is round it is left out",
                    body->boundary->place()));
    return {*body};
  }

  void check(const ShaftHalves& chosen, const Survey& survey, int bodies) {
    const DrawnBody& body = chosen.taken;
    account_->leave_out("other part", "", bodies - 1);
    account_->leave_out("mirrored half", "", chosen.other ? 1 : 0);
    account_->leave_out("edge", "across the shaft", count(survey.spokes));
    account_for_rest(survey, body, extent_, *account_);
    warn_of_dropped_contours(sketch_.left_out, body, extent_, *account_);
    if (axis_) {
      if (options_->axis && options_->axis->empty())
        check_found_axis(sketch_.centre_lines, *axis_, body.boundary->box, extent_);
      check_shaft(chosen, survey, sketch_.hidden_edges, *axis_, extent_, *account_);
    } else {
      check_centre_lines(sketch_.centre_lines, body.boundary->box, extent_, *account_);
    }
    if (!body.holes.empty() && looks_like_frame(*body.boundary, unit_))
      account_->warn("frame", fmt::format("the rectangle {} is read as the body, but looks like a frame; if it is one, "
                                          "take the part in it with ‹body› X,Y",
                                          body.boundary->place()));
  }

  [[nodiscard]] std::string used(const Outline& outline, int holes) const {
    std::string text = "used " + counted(count(outline.contours), "contour") + ": the boundary";
    if (axis_) text += " of a shaft about " + axis_->name();
    for (const auto& [number, noun] : {std::pair(holes, "hole"),
                                       {count(outline.contours) - 1 - holes, "inclusion"},
                                       {count(outline.slits), "slit"}}) {
      if (number > 0) text += ", " + counted(number, noun);
    }
    return text;
  }

  const DrawingOptions* options_;
  Account* account_;
  Sketch sketch_;
  LayerParts parts_;
  Box box_;
  double extent_;
  double unit_ = 1;
  std::optional<Vec2> point_;  // of the body, in the drawing's units
  std::optional<ShaftAxis> axis_;
};

}  // namespace

Drawing parse_drawing(std::string_view bytes, const DrawingOptions& options) {
  Account account;
  const DxfDocument document = parse_dxf(bytes, account);
  return DrawingReader(document, options, account).read();
}

}  // namespace notchkit
