// The geometries that are meshed or converted. A program that only reads fields links none of this.

#include <notchkit/api/solids.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/dxf/drawing.hpp>
#include <notchkit/formats/dxf/dxf_screen.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/yaml/outline_file.hpp>
#include <notchkit/mesh/scaling.hpp>
#include <notchkit/meshing/generate.hpp>
#include <notchkit/meshing/slits.hpp>
#include <notchkit/meshing/solid/solids.hpp>

namespace notchkit {
namespace {

constexpr int default_order = 2;
constexpr std::size_t drawing_bytes = std::size_t{256} << 20;
constexpr std::size_t start_bytes = 64;

void check(const Meshing& meshing) {
  require_positive("size", meshing.size);
  require_within("order", meshing.order, 1, limits::order);
  require_positive("extrude", meshing.extrude);
  if (meshing.extrude && meshing.revolve) throw InputError("‹extrude› and ‹revolve› cannot be used together");
}

Geometry::State at_order(const solid::Field& field, const Meshing& meshing) {
  return solid_state(field.with_order(meshing.order.value_or(default_order)));
}

/// What a function meshes; a plane part is then extruded or revolved, if that is asked for.
Geometry meshed(const Meshing& meshing, const std::function<Geometry::State(const Meshing&)>& mesh) {
  check(meshing);
  return Geometry(with_warnings([&] {
    if (!meshing.extrude && !meshing.revolve) return mesh(meshing);
    Geometry::State state = mesh({.set = meshing.set});
    if (state.solid || !state.solid_bodies.empty())
      throw InputError("‹{}› takes a plane part, and this is a solid", meshing.revolve ? "revolve" : "extrude");
    if (!state.field) return state;
    solid::Field swept = solid::mesh_sweep(*state.field, meshing.extrude, meshing.size);
    swept.problem.parameters = state.field->problem.parameters;
    state.solid = at_order(swept, meshing).solid;
    state.field.reset();
    return state;
  }));
}

Geometry::State mesh_step(const std::string& bytes, const Meshing& meshing, const Import& options) {
  if (options.body_point) throw InputError("‹body› of a STEP file is a number of ‹list›");
  if (bytes.size() > limits::step_bytes) throw InputError("it is larger than {} MiB", limits::step_bytes >> 20);
  const auto [field, bodies] = solid::mesh_step(bytes, options.body, meshing.size);
  if (!field && !options.may_list)
    throw InputError("it has {} bodies; see them with ‹list›, and choose one with ‹body›", bodies.size());
  return field ? at_order(*field, meshing) : Geometry::State{.field = std::nullopt, .solid_bodies = bodies};
}

void refuse_for(const std::string& kind, const std::vector<std::pair<const char*, bool>>& settings) {
  for (const auto& [name, is_given] : settings) {
    if (is_given) throw InputError("‹{}› does not apply to {}", name, kind);
  }
}

Field outline_field(const OutlineFile& file, const std::string& place, const Meshing& meshing) {
  const int order = meshing.order.value_or(default_order);
  return at_place(place, [&] {
    Field field{
        Space(mesh_outline(file.outline, {.size = meshing.size ? meshing.size : file.size, .order = order}), order)};
    if (const std::optional<Vec2> tip = tip_of(file.outline, field.mesh())) set_tip(field, *tip);
    return field;
  });
}

Geometry::State mesh_typed(const Yaml& typed, const std::string& place, const Meshing& meshing) {
  for (const auto& [name, value] : meshing.set) require_parameter(name, declared_parameters(typed), "‹set›");
  const Yaml root = with_scope(typed, overrides_of(meshing.set));
  Field field = outline_field(parse_outline(root), place, meshing);
  field.problem.parameters = root.scope()->values();
  for (const auto& [name, value] : meshing.set) {
    if (!root.scope()->used_by(root).contains(name))
      warn(fmt::format("‹set› {} does not change the outline; only a problem or a material can use it", name));
  }
  return {std::move(field)};
}

Geometry::State mesh_drawing(std::string_view bytes, const std::string& name, const Meshing& meshing,
                             const Import& given) {
  DrawingOptions options{given.unit, given.layers, given.body, given.body_point, std::nullopt, given.may_list};
  if (given.axis) {
    const std::vector<Point>& ends = *given.axis;
    if (!ends.empty() && (ends.size() != 2 || ends[0] == ends[1]))
      throw InputError("‹axis› needs two different points");
    options.axis.emplace(ends.begin(), ends.end());
  }
  const Drawing drawing = at_place(name, [&] { return parse_drawing(bytes, options); });
  std::ranges::for_each(drawing.warnings, warn);
  Geometry::State state{std::nullopt, drawing.bodies, name + ": " + drawing.account};
  if (drawing.outline) state.field = outline_field({*drawing.outline, std::nullopt}, name + ", in metres", meshing);
  return state;
}

/// The mesh and its tip, without a problem or solutions, which would not fit another unit.
Field converted_field(const Field& input, double unit, std::optional<int> order) {
  Field field{Space(scaled(input.mesh(), unit), order.value_or(input.space.order()))};
  if (input.tip) set_tip(field, unit * *input.tip);
  if (unit == 1) field.plate = input.plate;
  if (unit == 1) field.problem.parameters = input.problem.parameters;
  field.history = input.history;
  return field;
}

/// The kind of a file shows in its name, or else in its start.
Geometry::State mesh_file(const std::string& path, const Meshing& meshing, const Import& options) {
  const auto ends_with = [name = lower(path)](const char* ending) { return name.ends_with(ending); };
  const bool is_yaml = ends_with(".yaml") || ends_with(".yml");
  const std::size_t limit = is_yaml ? limits::yaml_bytes : drawing_bytes;
  const std::string bytes = read_bytes(path, ends_with(".msh") ? limits::mesh_bytes : limit);
  const std::string name = input_name(path);
  const std::pair layers("layers", !options.layers.empty());
  const std::pair body("body", options.body || options.body_point);
  const std::pair axis("axis", options.axis.has_value());
  const std::pair set("set", !meshing.set.empty());
  if (ends_with(".msh") || (!is_yaml && bytes.substr(0, start_bytes).contains("$MeshFormat"))) {
    refuse_for("a mesh", {{"size", meshing.size.has_value()}, layers, body, axis, set});
    const Geometry::State read = at_place(name, [&] { return parse_geometry(bytes, options.unit.value_or(1)); });
    if (read.field) return {converted_field(*read.field, options.unit.value_or(1), meshing.order)};
    const solid::Space space(read.solid->space.shared_mesh(), meshing.order.value_or(read.solid->space.order()));
    solid::Field field{.space = space, .bar = read.solid->bar, .history = read.solid->history};
    field.problem.parameters = read.solid->problem.parameters;
    return solid_state(std::move(field));
  }
  if (ends_with(".step") || ends_with(".stp") || (!is_yaml && solid::looks_like_step(bytes))) {
    refuse_for("a STEP file, which has its own unit", {{"unit", options.unit.has_value()}});
    refuse_for("a STEP file", {layers, axis, set});
    return at_place(name, [&] { return mesh_step(bytes, meshing, options); });
  }
  if (ends_with(".dxf") || (!is_yaml && looks_like_drawing(bytes))) {
    refuse_for("a drawing", {set});
    return mesh_drawing(bytes, name, meshing, options);
  }
  refuse_for("an outline, whose lengths carry their own units", {{"unit", options.unit.has_value()}, layers});
  refuse_for("an outline", {body, axis});
  if (bytes.size() > limits::yaml_bytes)
    throw InputError("{}: it is no mesh or drawing, and too large for an outline", name);
  return mesh_typed(Yaml::parse(at_place(name, [&] { return decode_text(bytes); }), name), path, meshing);
}

}  // namespace

Geometry Geometry::standard(const StandardPart& part, const Meshing& meshing) {
  require_finite("a size", {part.alpha, part.rc, part.depth, part.width, part.height, part.diameter, part.minor,
                            part.bore, part.length});
  return meshed(meshing, [&](const Meshing& own) {
    if (const std::optional<Yaml> feature = find_feature(part.shape)) {
      if (part.alpha || part.rc || part.depth || part.width || part.height || part.diameter || part.minor ||
          part.bore || part.length)
        throw InputError("shape {} takes its sizes from ‹set›: {}", part.shape,
                         join(declared_parameters(*feature), ", "));
      return mesh_typed(*feature, "shape " + part.shape, own);
    }
    at_place("‹shape›", [&] { return require_name(part.shape, shape_names(), "shape"); });
    refuse_for("shape " + part.shape + ", whose sizes are options such as ‹rc›", {{"set", !own.set.empty()}});
    PlateOptions options{part.shape,  part.alpha,    part.rc,    part.depth, part.width,
                         part.height, part.diameter, part.minor, part.bore};
    if (solid::is_standard_shape(part.shape))
      return at_order(solid::mesh_standard(options, part.length, own.size), own);
    options.shape = find_notch_shape(part.shape).name;
    if (part.length) throw InputError("shape {} takes no ‹length›", options.shape);
    const Plate plate = make_plate(options);
    const int order = own.order.value_or(default_order);
    return State{Field{Space(mesh_plate_for_order(plate, own.size, order), order), plate_tip(plate), plate}};
  });
}

Geometry Geometry::outline(const std::string& yaml, const Meshing& meshing) {
  return meshed(meshing, [&](const Meshing& own) { return mesh_typed(Yaml::parse(yaml, "outline"), "outline", own); });
}

Geometry Geometry::import(const std::string& path, const Meshing& meshing, const Import& options) {
  require_positive("unit", options.unit);
  require_positive("body", options.body);
  return meshed(meshing, [&](const Meshing& own) { return mesh_file(path, own, options); });
}

}  // namespace notchkit
