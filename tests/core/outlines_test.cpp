#include <notchkit/formats/yaml/outline_file.hpp>
#include <notchkit/mesh/boundary.hpp>
#include <notchkit/meshing/delaunay.hpp>
#include <notchkit/meshing/generate.hpp>
#include <notchkit/meshing/slits.hpp>

#include <boost/test/unit_test.hpp>

using namespace notchkit;

BOOST_AUTO_TEST_SUITE(outlines)

namespace {

/// The keys of a path of lines.
std::string lines(const std::vector<Vec2>& points) {
  std::string text = fmt::format("start: [{}, {}], path: [", points[0].x, points[0].y);
  for (int i = 1; i < count(points); ++i) text += fmt::format("{{line_to: [{}, {}]}}, ", points[i].x, points[i].y);
  return text + "]";
}

std::string rectangle(double left, double bottom, double right, double top) {
  return lines({{left, bottom}, {right, bottom}, {right, top}, {left, top}, {left, bottom}});
}

std::string square_with(const std::string& rest) { return "boundary: {" + rectangle(0, 0, 1, 1) + "}\n" + rest; }
std::string slit(const std::vector<Vec2>& points) { return "slits: {" + lines(points) + "}\n"; }
Outline outline_of(const std::string& text) { return parse_outline(Yaml::parse(text, "test.yaml")).outline; }
Mesh meshed(const std::string& text) { return mesh_outline(outline_of(text), {0.3}); }

double region_area(Mesh mesh, const std::string& name) {
  const Groups groups{require_group(mesh.region_names, name, "region")};
  std::erase_if(mesh.triangles, [&](const Triangle& triangle) { return mesh.surfaces[triangle.surface] != groups; });
  connect(mesh);
  return exact_area(mesh);
}

/// The sum of the chords of the free sides with a name.
double free_length(const Mesh& mesh, const std::string& name) {
  const Groups groups{require_group(mesh.boundary_names, name, "boundary")};
  double length = 0;
  for (Side side{0}; side.index < count(mesh.opposite); ++side.index) {
    if (!mesh.across(side).exists() && mesh.groups(side) == groups)
      length += norm(mesh.edge(side).to() - mesh.edge(side).from());
  }
  return length;
}

void check_refused(const std::string& text, const std::string& words) {
  try {
    meshed(text);
    BOOST_ERROR("not refused: " << text);
  } catch (const InputError& error) {
    BOOST_CHECK_MESSAGE(std::string(error.what()).contains(words), error.what() << " lacks " << words);
  }
}

void check_slit(const std::string& rest, double length, int loops, Vec2 tip) {
  BOOST_TEST_INFO_SCOPE(rest);
  const Mesh mesh = meshed(square_with(rest));
  BOOST_CHECK_CLOSE_FRACTION(free_length(mesh, "slit"), 2 * length, 1e-6);
  BOOST_CHECK_EQUAL(count(boundary_loops(mesh)), loops);
  BOOST_CHECK(tip_of(outline_of(square_with(rest)), mesh) == tip);
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_slit_has_two_faces_wherever_it_lies) {
  const std::string hole = "holes: {circle: {centre: [0.5, 0.5], radius: 0.1}}\n";
  check_slit(slit({{0.3, 0.5}, {0.6, 0.9}}), 0.5, 2, {0.6, 0.9});
  check_slit(slit({{0.5, 0.5}, {0.50001, 0.5}}), 1e-5, 2, {0.50001, 0.5});
  check_slit(slit({{0.4, 0.5}, {0, 0.5}}), 0.4, 1, {0.4, 0.5});
  check_slit(slit({{0, 0}, {0.3, 0.4}, {0.5, 0.4}}), 0.7, 1, {0.5, 0.4});
  check_slit(slit({{-1, 0.5}, {0.4, 0.5}}), 0.4, 1, {0.4, 0.5});
  check_slit(hole + slit({{0.5707107, 0.5707107}, {0.7, 0.7}}), 0.2 * std::numbers::sqrt2 - 0.1, 2, {0.7, 0.7});
  check_slit(hole + slit({{0.2, 0.1}, {0.8, 0.9}}), 0.8, 2, {0.8, 0.9});
  check_slit("slits: [{" + lines({{0.2, 0.5}, {0.8, 0.5}}) + "}, {" + lines({{0.5, 0.2}, {0.5, 0.8}}) + "}]", 1.2, 2,
             {0.8, 0.5});
  const std::string layer = "inclusions: {" + rectangle(0, 0, 1, 0.5) + "}\n";
  check_slit(layer + slit({{0, 0.5}, {0.4, 0.5}}), 0.4, 1, {0.4, 0.5});
  check_slit(layer + slit({{0.3, 0}, {0.3, 0.7}}), 0.7, 1, {0.3, 0.7});
}

BOOST_AUTO_TEST_CASE(a_slit_may_follow_part_of_a_round_inclusion) {
  const Mesh mesh =
      meshed(square_with("inclusions: {circle: {centre: [0.5, 0.5], radius: 0.25}}\n"
                         "slits: {start: [0.7, 0.35], path: {arc_to: [0.7, 0.65], centre: [0.5, 0.5]}}"));
  BOOST_CHECK_CLOSE_FRACTION(free_length(mesh, "slit"), std::atan(0.75), 1e-2);
  BOOST_CHECK_CLOSE_FRACTION(region_area(mesh, "inclusion"), pi / 16, 1e-12);
}

BOOST_AUTO_TEST_CASE(slits_that_make_no_crack_are_refused) {
  check_refused(square_with(slit({{0, 0.5}, {1, 0.5}})), "cut off");
  check_refused(square_with(slit({{0.2, 0}, {0.6, 0}})), "along the boundary");
  check_refused(square_with(slit({{2, 0}, {3, 1}})), "not inside");
  check_refused(square_with(slit({{0.2, 0.2}, {0.8, 0.8}, {0.8, 0.2}, {0.2, 0.8}})), "crosses");
}

BOOST_AUTO_TEST_CASE(regions_may_reach_the_boundary_and_each_other) {
  const Mesh mesh = meshed(square_with(
      "holes: {circle: {centre: [0.6, 0.5], radius: 0.1}}\ninclusions:\n- {region: a, " + rectangle(0, 0, 1, 0.5) +
      "}\n- {region: b, " + rectangle(1e-8, 0.5, 0.3, 0.8) + "}\n- {region: c, " + rectangle(0.2, 0, 0.4, 0.1) + "}"));
  BOOST_CHECK_CLOSE_FRACTION(region_area(mesh, "a"), 0.48 - pi * 0.005, 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(region_area(mesh, "b"), 0.09, 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(region_area(mesh, "c"), 0.02, 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(free_length(mesh, "boundary"), 4.0, 1e-12);
}

BOOST_AUTO_TEST_CASE(regions_may_share_arcs_and_fill_the_body) {
  const auto half = [](const std::string& region, const std::string& through) {
    return "- {region: " + region +
           ", start: [0.6, 0.8], path: [{line_to: [-0.6, -0.8]}, {arc_to: [0.6, 0.8], through: " + through + "}]}\n";
  };
  const Mesh mesh = meshed("boundary: {circle: {centre: [0, 0], radius: 1}}\ninclusions:\n" + half("a", "[1, 0]") +
                           half("b", "[-0.7071068, 0.7071068]"));
  BOOST_CHECK_EQUAL(count(mesh.region_names), 2);
  for (const char* region : {"a", "b"}) BOOST_CHECK_CLOSE_FRACTION(region_area(mesh, region), pi / 2, 1e-12);
}

BOOST_AUTO_TEST_CASE(regions_that_overlap_or_stray_are_refused) {
  check_refused(square_with("inclusions: {" + rectangle(0.5, 0.2, 1.5, 0.4) + "}"), "not inside");
  check_refused(square_with("inclusions: [{" + rectangle(0, 0, 0.6, 0.6) + "}, {" + rectangle(0.5, 0.5, 1, 1) + "}]"),
                "overlap");
  check_refused(square_with("inclusions: {circle: {centre: [0.5, 0.25], radius: 0.25}}"), "cusp");
}

BOOST_AUTO_TEST_CASE(rounded_corners_touch_both_sides) {
  const auto path = [](const std::string& first, const std::string& second) {
    return "boundary: {start: [0, 0], path: [{" + first + ", round: {radius: 0.1, name: r}}, {" + second +
           "}, {line_to: [-1, 1]}, {line_to: [0, 0]}]}\ntip: r";
  };
  for (const std::string first :
       {"line_to: [1, 0]", "arc_to: [1, 0], radius: 1", "arc_to: [1, 0], radius: 2, clockwise: true"}) {
    for (const std::string second : {"line_to: [1, 1]", "line_to: [3, -1]}, {line_to: [3, 1]",
                                     "arc_to: [1, 1], radius: 3", "arc_to: [1, 1], radius: 1, clockwise: true"}) {
      BOOST_TEST_INFO_SCOPE(first << "; " << second);
      const Outline outline = outline_of(path(first, second));
      const std::vector<Piece>& pieces = outline.contours[0].pieces;
      for (int i = 0; i < 3; ++i) {
        BOOST_CHECK(pieces[i].to == pieces[i + 1].from);
        BOOST_CHECK_SMALL(angle_between(pieces[i].velocity(1), pieces[i + 1].velocity(0)), 1e-12);
        BOOST_CHECK_SMALL(norm(pieces[i].at(1 - 1e-15) - pieces[i].to), 1e-13);
      }
      BOOST_CHECK_CLOSE_FRACTION(pieces[1].curvature_radius(0), 0.1, 1e-12);
      BOOST_CHECK(outline.tip == pieces[1].to);
    }
  }
}

BOOST_AUTO_TEST_CASE(rounding_may_use_up_a_side_and_no_more) {
  const auto bar = [](double first, double other) {
    return fmt::format(
        "boundary: {{start: [0, 0], path: [{{line_to: [3, 0], round: {0}}}, {{line_to: [3, 1], round: {1}}}, "
        "{{line_to: [0, 1], round: {1}}}, {{line_to: [0, 0], round: {1}}}]}}\ntip: [3, 0]",
        first, other);
  };
  BOOST_CHECK_CLOSE_FRACTION(exact_area(meshed(bar(0.5, 0.5))), 2 + pi / 4, 1e-12);
  BOOST_CHECK_SMALL(norm(outline_of(bar(0.5, 0.5)).tip.value_or(Vec2()) - Vec2{2.5, 0.5} - 0.5 * direction(-45)),
                    1e-12);
  check_refused(bar(7, 0.1), "the largest that fits is 1");
  check_refused(bar(0.7, 0.4), "(3, 1); the largest that fits is 0.3");
  check_refused(square_with("slits: {start: [0.2, 0.2], path: {line_to: [0.4, 0.4], round: 0.1}}"), "no corner");
}

BOOST_AUTO_TEST_CASE(plain_polygons_are_triangulated) {
  const Polygon outer{{{0, 0}, {3, 0}, {3, 3}, {0, 3}}};
  const Triangulation result =
      triangulate({outer, {{{1, 1}, {2, 1}, {2, 2}, {1, 2}}, true}}, [](Vec2) { return 1; }, 1000);
  double area = 0;
  for (const auto& [v, polygon] : result.faces)
    area += cross(result.vertices[v[1]] - result.vertices[v[0]], result.vertices[v[2]] - result.vertices[v[0]]) / 2;
  BOOST_CHECK_CLOSE_FRACTION(area, 8.0, 1e-12);
  BOOST_CHECK(find_crossing({outer, {{{0, 0}, {2, 1}, {1, 2}}, true}}).has_value());
}

BOOST_AUTO_TEST_SUITE_END()
