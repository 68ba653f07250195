#include <notchkit/mesh/listing.hpp>
#include <notchkit/mesh/scaling.hpp>

#include <boost/test/unit_test.hpp>

namespace notchkit {
namespace {

/// A quarter of the unit circle around (1, 0).
Mesh quadrant() {
  Mesh mesh;
  mesh.vertices = {{1, 0}, {2, 0}, {1, 1}};
  mesh.triangles = {{{0, 1, 2}, {none, 0, none}, 0}};
  mesh.curves = {{circle({1, 0}, 1), {4}}};
  mesh.surfaces = {{7}};
  mesh.boundary_names = {{4, "arc"}};
  mesh.region_names = {{7, ""}};
  connect(mesh);
  return mesh;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(listing)

BOOST_AUTO_TEST_CASE(a_scaled_mesh_is_listed_with_its_exact_sizes) {
  const Mesh mesh = scaled(quadrant(), 50);
  const ListedGroup arc = list_boundaries(mesh).at(0);
  BOOST_CHECK_EQUAL(arc.name, "arc");
  BOOST_CHECK_CLOSE_FRACTION(arc.measure, 25 * pi, 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(norm(arc.label - Vec2{50, 0}), 50.0, 1e-12);
  const ListedGroup region = list_regions(mesh).at(0);
  BOOST_CHECK_EQUAL(region.number, 7);
  BOOST_CHECK_CLOSE_FRACTION(region.measure, 625 * pi, 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(region.extent.high.x, 100.0, 1e-12);
  BOOST_CHECK(looks_like_millimetres(mesh) && !looks_like_millimetres(quadrant()));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace notchkit
