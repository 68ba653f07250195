#include <notchkit/picture/load_marks.hpp>

#include <notchkit/picture/framing.hpp>

namespace notchkit {
namespace {

constexpr Colour load_colour = 0xc02020;
constexpr Colour support_colour = 0x303030;

/// Calls visit(side, s) at even steps along each run of sides that pass a test, and at least once on each.
void at_steps(const Setting& setting, double step, const std::function<bool(Side)>& passes,
              const std::function<void(Side, double)>& visit) {
  const auto length = [&](Side side) { return norm(setting.mesh().edge(side).velocity(0.5)); };
  for (const Loop& loop : setting.loops()) {
    for (auto first = loop.sides.begin(); first != loop.sides.end();) {
      const auto last = std::find_if(first + 1, loop.sides.end(), [&](Side side) {
        return &setting.conditions().rule(side) != &setting.conditions().rule(*first) || passes(side) != passes(*first);
      });
      double total = 0;
      for (const Side side : std::span(first, last)) total += length(side);
      const double gap = total / std::max(1.0, std::round(total / step));
      double ahead = gap / 2;
      for (const Side side : std::span(first, passes(*first) ? last : first)) {
        while (ahead < length(side)) {
          visit(side, ahead / length(side));
          ahead += gap;
        }
        ahead -= length(side);
      }
      first = last;
    }
  }
}

/// It ends at the surface if it pushes, and starts there if it pulls.
void add_arrow(Stroke& stroke, Vec2 point, Vec2 normal, Vec2 arrow, double head) {
  const bool is_shear = std::abs(dot(unit(arrow), normal)) < 0.3;
  Vec2 tail = dot(arrow, normal) < 0 ? point - arrow : point;
  if (is_shear) tail = point + head * normal - 0.5 * arrow;
  const Vec2 back = -head * unit(arrow);
  const Vec2 tip = tail + arrow;
  stroke.lines.push_back({tail, tip});
  stroke.lines.push_back({tip + back + 0.45 * turn_left(back), tip, tip + back + 0.45 * turn_right(back)});
}

void add_ring(Stroke& stroke, Vec2 centre, double radius, bool has_dot) {
  Polyline& ring = stroke.lines.emplace_back();
  for (int angle = 0; angle <= 360; angle += 30) ring.push_back(centre + radius * direction(angle));
  for (const double angle : {45, 135}) {
    const Vec2 arm = (has_dot ? 0.25 : 1) * radius * direction(angle);
    stroke.lines.push_back({centre - arm, centre + arm});
  }
}

void mark_loads(Stroke& stroke, const Setting& part, double size) {
  const Conditions& conditions = part.conditions();
  const Problem& problem = part.problem();
  const auto is_loaded = [&](Side side) {
    const Rule& rule = conditions.rule(side);
    return conditions.is_loaded(side) || rule.grip.value_or(0) != 0 || rule.pull.value_or(0) != 0 ||
           (rule.is_driven && problem.find(Resultant::torque).value_or(1) != 0 && !problem.has_mixed_supports);
  };
  at_steps(part, 0.9 * size, is_loaded, [&](Side side, double s) {
    const Rule& rule = conditions.rule(side);
    const Edge edge = part.mesh().edge(side);
    const Vec2 normal = outward_normal(edge, s);
    Triple load = conditions.traction(side, s);
    const double scale = conditions.is_loaded(side) ? conditions.scale() : std::abs(rule.pull.value_or(1));
    if (rule.pull) load[1] = *rule.pull;
    if (rule.grip) load[2] = *rule.grip;
    if (rule.is_driven)
      load[2] =
          normal.y * problem.find(Resultant::torque).value_or(problem.find(Resultant::twist).value_or(problem.load));
    if (norm(in_plane(load)) > 0.1 * scale) {
      add_arrow(stroke, edge.at(s), normal, size / scale * in_plane(load),
                std::min(0.3, 0.6 * norm(in_plane(load)) / scale) * size);
    } else if (load[2] != 0) {
      add_ring(stroke, edge.at(s) + 0.4 * size * normal, 0.25 * size, load[2] > 0);
    }
  });
}

void mark_supports(Stroke& stroke, const Setting& part, double size) {
  const auto is_held = [&](Side side) {
    const Rule& rule = part.conditions().rule(side);
    return rule.is_symmetry || rule.displacement[0] || rule.displacement[1] || rule.displacement[2];
  };
  at_steps(part, 0.45 * size, is_held, [&](Side side, double s) {
    const Edge edge = part.mesh().edge(side);
    const Vec2 out = 0.3 * size * outward_normal(edge, s);
    const Vec2 point = edge.at(s);
    stroke.lines.push_back(part.conditions().rule(side).is_symmetry
                               ? Polyline{point + out - 0.45 * turn_left(out), point + out + 0.45 * turn_left(out)}
                               : Polyline{point, point + out + turn_left(out)});
  });
}

}  // namespace

void add_load_marks(Panel& panel, const Setting& setting) {
  const double size = 0.95 * body_margin * setting.extent();
  Stroke supports{support_colour, 1};
  Stroke loads{load_colour, 1.2};
  for (const Setting* part : setting.parts()) {
    mark_supports(supports, *part, size);
    mark_loads(loads, *part, size);
  }
  for (const Stroke& stroke : {supports, loads}) {
    if (!stroke.lines.empty()) panel.strokes.push_back(stroke);
  }
}

}  // namespace notchkit
