#include <notchkit/base/csv.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/cli/flags.hpp>
#include <notchkit/cli/tool.hpp>
#include <notchkit/formats/dxf/drawing.hpp>
#include <notchkit/formats/dxf/dxf_screen.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/yaml/outline_file.hpp>
#include <notchkit/mesh/listing.hpp>
#include <notchkit/mesh/scaling.hpp>
#include <notchkit/meshing/generate.hpp>
#include <notchkit/meshing/slits.hpp>

using namespace notchkit;

namespace {

constexpr int default_order = 2;
constexpr std::size_t drawing_bytes = std::size_t{256} << 20;
constexpr std::size_t start_bytes = 64;

struct Meshed {
  std::optional<Field> field;
  std::vector<ListedGroup> bodies = {};  // of a drawing, in place of a field, if --list finds several
  std::string account = {};
};

Plate plate_from(const Arguments& arguments) {
  return make_plate(
      {at_place("--shape", [&] { return find_notch_shape(arguments.text("--shape").value_or("vc")).name; }),
       arguments.quantity("--alpha", Dimension::angle), arguments.quantity("--rc", Dimension::length),
       arguments.positive("--depth", Dimension::length), arguments.positive("--width", Dimension::length),
       arguments.positive("--height", Dimension::length), arguments.positive("--diameter", Dimension::length),
       arguments.positive("--minor", Dimension::length)});
}

std::optional<double> size_from(const Arguments& arguments) { return arguments.positive("--size", Dimension::length); }
std::optional<int> order_from(const Arguments& arguments) { return arguments.integer("--order", 1, limits::order); }

std::optional<double> unit_from(const Arguments& arguments) {
  const std::optional<std::string> unit = arguments.text("--unit");
  if (!unit) return std::nullopt;
  return at_place("--unit", [&] { return unit_value(*unit, Dimension::length); });
}

void refuse_for(const std::string& kind, const Arguments& arguments, const std::vector<std::string>& options) {
  for (const std::string& option : options) {
    if (arguments.has(option)) throw InputError("{} does not apply to {}", option, kind);
  }
}

Field part_field(const Arguments& arguments) {
  const Plate plate = plate_from(arguments);
  const int order = order_from(arguments).value_or(default_order);
  return {Space(mesh_plate_for_order(plate, size_from(arguments), order), order), plate_tip(plate), plate};
}

Field outline_field(const OutlineFile& file, const std::string& place, const Arguments& arguments) {
  const std::optional<double> size = size_from(arguments);
  const int order = order_from(arguments).value_or(default_order);
  return at_place(place, [&] {
    Field field{Space(mesh_outline(file.outline, {.size = size ? size : file.size, .order = order}), order)};
    if (const std::optional<Vec2> tip = tip_of(file.outline, field.mesh())) set_tip(field, *tip);
    return field;
  });
}

DrawingOptions drawing_options(const Arguments& arguments) {
  DrawingOptions options{.unit = unit_from(arguments), .may_list = arguments.has("--list")};
  if (const std::optional<std::string> layers = arguments.text("--layers")) {
    for (const std::string& layer : split(*layers, ',')) options.layers.emplace_back(trim(layer));
  }
  if (arguments.text("--body").value_or("").find_first_of(",;") != std::string::npos) {
    options.body_point = arguments.points("--body")[0];
  } else {
    options.body = arguments.integer("--body", 1, limits::outline_pieces);
  }
  if (const std::optional<std::string> axis = arguments.text("--axis")) {
    const std::vector<Vec2> points = same_name(*axis, "auto") ? std::vector<Vec2>() : arguments.points("--axis", 2);
    if (!points.empty() && !(norm(points[1] - points[0]) > 0)) throw InputError("--axis needs two different points");
    options.axis = points;
  }
  return options;
}

Meshed mesh_drawing(std::string_view bytes, const std::string& name, const Arguments& arguments) {
  const DrawingOptions options = drawing_options(arguments);
  const Drawing drawing = at_place(name, [&] { return parse_drawing(bytes, options); });
  std::ranges::for_each(drawing.warnings, warn);
  Meshed meshed{std::nullopt, drawing.bodies, name + ": " + drawing.account};
  if (drawing.outline) meshed.field = outline_field({*drawing.outline, std::nullopt}, name + ", in metres", arguments);
  return meshed;
}

/// The mesh and its tip, without a problem or solutions, which would not fit another unit.
Field converted_field(const Field& input, const Arguments& arguments) {
  const double unit = unit_from(arguments).value_or(1);
  Field field{Space(scaled(input.mesh(), unit), order_from(arguments).value_or(input.space.order()))};
  if (input.tip) set_tip(field, unit * *input.tip);
  if (unit == 1) field.plate = input.plate;
  field.history = input.history;
  return field;
}

/// The kind of a file shows in its name, or else in its start.
Meshed mesh_file(const std::string& path, const Arguments& arguments) {
  const auto ends_with = [name = lower(path)](const char* ending) { return name.ends_with(ending); };
  const bool is_yaml = ends_with(".yaml") || ends_with(".yml");
  const std::size_t limit = is_yaml ? limits::yaml_bytes : drawing_bytes;
  const std::string bytes = read_bytes(path, ends_with(".msh") ? limits::mesh_bytes : limit);
  const std::string name = input_name(path);
  if (ends_with(".msh") || (!is_yaml && bytes.substr(0, start_bytes).find("$MeshFormat") != std::string::npos)) {
    refuse_for("a mesh", arguments, {"--size", "--layers", "--body", "--axis"});
    return {converted_field(at_place(name, [&] { return parse_field(bytes); }), arguments)};
  }
  if (ends_with(".dxf") || (!is_yaml && looks_like_drawing(bytes))) return mesh_drawing(bytes, name, arguments);
  refuse_for("an outline, whose lengths carry their own units", arguments, {"--unit", "--layers"});
  refuse_for("an outline", arguments, {"--body", "--axis"});
  if (bytes.size() > limits::yaml_bytes)
    throw InputError("{}: it is no mesh or drawing, and too large for an outline", name);
  return {outline_field(parse_outline(Yaml::parse(at_place(name, [&] { return decode_text(bytes); }), name)), path,
                        arguments)};
}

std::string listed(const std::string& kind, const std::vector<ListedGroup>& groups) {
  std::string text;
  for (const ListedGroup& group : groups) {
    const auto [low, high] = group.extent;
    text += csv_line(
        with_numbers({kind, std::to_string(group.number), group.name}, {low.x, low.y, high.x, high.y, group.measure}));
  }
  return text;
}

std::string list_groups(const Meshed& meshed) {
  std::string text = csv_line({"kind", "number", "name", "x_min", "y_min", "x_max", "y_max", "measure"});
  text += listed("body", meshed.bodies);
  if (const std::optional<Field>& field = meshed.field)
    text += listed("boundary", list_boundaries(field->mesh())) + listed("region", list_regions(field->mesh()));
  return text;
}

void run(const Arguments& arguments) {
  arguments.exclude("outline",
                    {"--shape", "--alpha", "--rc", "--depth", "--width", "--height", "--diameter", "--minor"});
  arguments.require_for("outline", {"--unit", "--layers", "--body", "--axis"});
  Meshed meshed = arguments.has("outline") ? mesh_file(arguments.text("outline").value_or(""), arguments)
                                           : Meshed{part_field(arguments)};
  if (meshed.field && !arguments.has("--list")) {
    meshed.field->history.push_back(arguments.command());
    write_field(arguments.output(), *meshed.field);
  } else {
    write_file(arguments.output(), list_groups(meshed));
  }
  if (!meshed.account.empty()) report(with_flags(meshed.account));
}

}  // namespace

int main(int argc, char** argv) {
  return run_tool(
      {"meshgen",
       "Mesh a notched plate, a shaft, an outline or a CAD drawing, with graded curved triangles.",
       {{"outline", "FILE",
         "An outline (YAML) or a drawing (DXF) to mesh in place of a shape, or a mesh (MSH) to convert"},
        {"--shape", "NAME",
         "A notch in a plate's side: vc (rounded V), v, crack, u, vo (V with an end hole) or ellipse; a plate with a "
         "hole; a bar with a groove or shoulder; or a section with a keyway (default: vc)"},
        {"--alpha", "DEG", "The full opening angle of vc, v and vo, up to 180, or of a groove's flanks"},
        {"--rc", "R", "The radius of the notch, hole or fillet; 0 makes a groove, shoulder or keyway sharp"},
        {"--depth", "D",
         "From the left side to the tip, or to the apex of a V (default: half the width); of a keyway, below the uncut "
         "surface (default: diameter / 8)"},
        {"--width", "W", "The width of the plate (default: 1 m), or of a keyway (default: diameter / 4)"},
        {"--height", "H",
         "The height of the plate (default: 1 m), or the length of a bar (default: 8 diameters, or more for a long "
         "notch)"},
        {"--diameter", "D", "The outer diameter of groove, shoulder and keyway (default: 1 m)"},
        {"--minor", "D", "The diameter at the root of a groove, or below a shoulder"},
        {"--size", "H",
         fmt::format("The longest edge; the grading scales with it (default: {} of the body's extent)",
                     default_relative_size)},
        {"--order", "P", "The order of the elements, 1 to 8 (default: 2, or that of a mesh)"},
        {"--unit", "UNIT", "The unit of a drawing or mesh, such as mm (default: the drawing's own; m for a mesh)"},
        {"--layers", "A,B,…",
         "The layers of a drawing to read (default: all but hidden layers, annotation and markings)"},
        {"--body", "N|X,Y", "The body to take from a drawing of several: its number in --list, or a point in it"},
        {"--axis", "auto|X0,Y0,X1,Y1",
         "The drawing is of a shaft, whole or half, about its centre line or the line from its bottom to its top"},
        {"--list", "",
         "Write the boundaries and regions with their extents as CSV, in place of the mesh; of a drawing of several "
         "bodies, the bodies"},
        output_option()},
       {"meshgen --alpha 90 --rc 0.01 -o notch.msh",
        "meshgen --shape u --rc 1mm --depth 5mm --width 20mm --height 60mm --order 4 -o specimen.msh",
        "meshgen --shape shoulder --diameter 40mm --minor 32mm --rc 1mm -o shaft.msh",
        "meshgen examples/tutorial/shaft.dxf --list", "meshgen examples/tutorial/shaft.dxf --axis auto -o shaft.msh",
        "gmsh -2 examples/tutorial/strip.geo -o gmsh.msh && meshgen gmsh.msh --list"},
       run},
      argc, argv);
}
