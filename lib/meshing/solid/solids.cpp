#include <notchkit/meshing/solid/solids.hpp>

#include <notchkit/base/limits.hpp>
#include <notchkit/base/program.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/solid/solid_file.hpp>
#include <notchkit/meshing/solid/profile.hpp>

namespace notchkit::solid {
namespace {

std::string ask(CadRequest request, std::optional<double> size, const std::string* step = nullptr) {
  if (size) request.sizes["size"] = *size;
  const std::string text = format_request(request);
  const Run run = step != nullptr ? run_program({cad_program(), text}, *step) : run_program({cad_program()}, text);
  if (run.status == 2) throw InputError("{}", run.errors);
  if (run.status != 0)
    throw ComputeError("{}", run.errors.empty() ? "Gmsh crashed on this solid; heal it in CAD, or try another ‹size›"
                                                : trim(run.errors));
  for (const std::string& line : split(run.errors, '\n')) {
    if (!line.empty()) warn(line);
  }
  return run.output;
}

Mesh mesh_of(const std::string& answer) { return solid::parse_field(parse_msh(answer)).mesh(); }

/// Names each face by a point of it, finds those in the mirrors, and adds the images that have other names.
Field named(const CadRequest& request, std::optional<double> size,
            const std::function<std::vector<std::string>(const Extent&)>& names_of_face) {
  constexpr std::array<std::array<const char*, 2>, 3> opposites{
      {{"right", "left"}, {"top", "bottom"}, {"front", "back"}}};
  Mesh mesh = mesh_of(ask(request, size));
  mesh.mirrors = request.mirrors;
  const std::vector<Extent> extents = face_extents(Space(mesh, 3));
  int number = 0;
  for (int face = 0; face < count(extents); ++face) {
    const bool is_mirror = std::ranges::any_of(mesh.mirrors, [&](const Mirror& mirror) {
      const Bounds& box = extents[face].box;
      return box.high.*axes.at(mirror.axis) - mirror.position < 1e-7 * request.sizes.at("extent");
    });
    mesh.faces[face] =
        is_mirror ? Entity{0, "mirror"} : Entity{++number, mesh.faces[face].kind, names_of_face(extents[face])};
  }
  for (const Mirror& mirror : mesh.mirrors) {
    const auto [upper, lower] = opposites.at(mirror.axis);
    for (int face = 0; face < count(extents); ++face) {
      if (mesh.faces[face].names != std::vector<std::string>{upper} || (request.kind == "revolve" && mirror.axis != 1))
        continue;
      mesh.faces[face].images.at(mirror.axis) = count(mesh.faces);
      mesh.faces.push_back({++number, mesh.faces[face].kind, {lower}});
    }
  }
  return {Space(std::move(mesh), 1)};
}

void require_between(const char* name, double value, double least, double most) {
  if (!(value >= least && value <= most))
    throw InputError("‹{}› {:g} does not fit this part; use a value from {:.4g} to {:.4g}", name, value, least, most);
}

/// Adds the sizes of the slot. Its fillets end below the bar's surface.
void add_slot(const PlateOptions& options, std::optional<double> given_length, CadRequest& request) {
  const double diameter = request.sizes.at("diameter");
  const double width = options.width.value_or(diameter / 4);
  require_between("width", width, 0.01 * diameter, 0.9 * diameter);
  const double rim = (diameter - std::sqrt(square(diameter) - square(width))) / 2;  // its depth at the walls
  const double depth = options.depth.value_or(diameter / 8);
  require_between("depth", depth, rim + 0.005 * diameter, diameter / 2);
  const double length = given_length.value_or(4 * width);
  require_between("length", length, width, request.sizes.at("height") - 0.1 * diameter);
  const double rc = request.sizes.at("rc");
  if (rc != 0) require_between("rc", rc, 1e-3 * diameter, std::min(width / 2, 0.98 * (depth - rim)));
  request.sizes.insert({{"width", width}, {"depth", depth}, {"length", length}});
}

}  // namespace

bool looks_like_step(std::string_view bytes) { return bytes.substr(0, 256).contains("ISO-10303-21"); }

StepContents mesh_step(const std::string& bytes, std::optional<int> body, std::optional<double> size) {
  if (trim(bytes).empty()) throw InputError("it is empty");
  if (!looks_like_step(bytes)) throw InputError("this is not a STEP file, which starts with ISO-10303-21");
  if (bytes.rfind("END-ISO-10303-21") == std::string::npos)
    throw InputError("the STEP file is cut short; export it again");
  const std::string answer = ask({"step", {{"body", body.value_or(0)}}}, size, &bytes);
  StepContents contents;
  if (answer.starts_with('$')) {
    Mesh mesh = mesh_of(answer);
    name_outer_faces(mesh);
    contents.field = {Space(std::move(mesh), 1)};
    return contents;
  }
  for (Scanner in(answer, "bodies", answer); !in.done();)
    contents.bodies.push_back(
        {in.finite(), {{in.finite(), in.finite(), in.finite()}, {in.finite(), in.finite(), in.finite()}}});
  return contents;
}

bool is_standard_shape(const std::string& name) { return same_name(name, "cross-hole") || same_name(name, "keyseat"); }

Field mesh_standard(const PlateOptions& options, std::optional<double> length, std::optional<double> size) {
  const bool is_drilled = same_name(options.shape, "cross-hole");
  const char* shape = is_drilled ? "cross-hole" : "keyseat";
  for (const auto& [name, value] : {std::pair("alpha", options.alpha),
                                    {"minor", options.minor},
                                    {"bore", options.bore},
                                    {"width", options.width},
                                    {"depth", options.depth},
                                    {"length", length}}) {
    if (value && (is_drilled || find_name(name, {"alpha", "minor", "bore"})))
      throw InputError("shape {} takes no ‹{}›", shape, name);
  }
  if (!options.rc)
    throw InputError("shape {} needs ‹rc›, the radius of its {}", shape, is_drilled ? "hole" : "fillets");
  const double diameter = options.diameter.value_or(1);
  const double height = options.height.value_or(8 * diameter);
  require_between("height", height, 0.2 * diameter, 100 * diameter);
  CadRequest request{
      shape,
      {{"diameter", diameter}, {"height", height}, {"rc", *options.rc}, {"extent", std::max(diameter, height)}},
      {{1, height / 2}, {2, 0}}};
  if (is_drilled) {
    require_between("rc", *options.rc, 2e-3 * std::max(diameter, height / 8), 0.48 * std::min(diameter, height));
    request.mirrors.insert(request.mirrors.begin(), Mirror{0, 0});
  } else {
    add_slot(options, length, request);
  }
  Field field = named(request, size, [&](const Extent& face) -> std::vector<std::string> {
    if (face.box.low.y > (1 - 1e-7) * height) return {"top"};
    return {face.box.high.y > (1 - 1e-7) * height ? "outer" : "notch"};
  });
  field.bar = {diameter};
  return field;
}

Field mesh_sweep(const notchkit::Field& plane, std::optional<double> thickness, std::optional<double> size) {
  const CadRequest request = sweep_request(plane, thickness);
  Field field = named(request, size, [&](const Extent& face) -> std::vector<std::string> {
    const Point p = face.middle;
    if (thickness && face.normal.z > 0.9) return {"front"};
    return boundary_names_at(plane.mesh(), thickness ? Vec2{p.x, p.y} : Vec2{std::hypot(p.x, p.z), p.y});
  });
  if (const Origin origin = plane.origin(); !thickness && origin.minor) field.bar = {*origin.minor, origin.bore};
  if (plane.plate) return field;
  Mesh mesh = field.mesh();
  name_outer_faces(mesh);
  return {Space(std::move(mesh), 1)};
}

}  // namespace notchkit::solid
