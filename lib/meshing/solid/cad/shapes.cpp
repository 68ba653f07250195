#include <notchkit/meshing/solid/cad/shapes.hpp>

#include <notchkit/base/eigen.hpp>
#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>

#include <gmsh.h>

namespace notchkit::solid {
namespace {

namespace occ = gmsh::model::occ;
using Parts = gmsh::vectorpair;

constexpr double model_size = 1000;  // OpenCASCADE's tolerances are absolute, and suit a part of this size

Parts cut(const Parts& from, const Parts& tool) {
  Parts result;
  std::vector<Parts> children;
  occ::cut(from, tool, result, children);
  return result;
}

Parts bar(const CadRequest& request, double scale) {
  const double radius = scale * request.sizes.at("diameter") / 2;
  return {{3, occ::addCylinder(0, 0, 0, 0, scale * request.sizes.at("height"), 0, radius)}};
}

Parts cross_hole(const CadRequest& request, double scale) {
  const auto size = [&](const char* name) { return scale * request.sizes.at(name); };
  const int drill = occ::addCylinder(-size("diameter"), size("height") / 2, 0, 2 * size("diameter"), 0, 0, size("rc"));
  return cut(bar(request, scale), {{3, drill}});
}

/// The slot's upper quarter: a section of the cutter, drawn along the bar and turned round the end.
Parts keyseat(const CadRequest& request, double scale) {
  const auto size = [&](const char* name) { return scale * request.sizes.at(name); };
  const double floor = size("diameter") / 2 - size("depth");
  const double wall = size("width") / 2;
  const double rc = size("rc");
  const double straight = size("length") / 2 - wall;
  const double y = size("height") / 2 + straight;
  const auto section = [&] {
    const auto point = [&](double x, double z) { return occ::addPoint(x, y, z); };
    std::vector points{point(floor + rc, wall), point(size("diameter"), wall), point(size("diameter"), 0),
                       point(floor, 0)};
    if (rc > 0 && rc < wall) points.push_back(point(floor, wall - rc));
    std::vector<int> curves;
    for (int i = 1; i < count(points); ++i) curves.push_back(occ::addLine(points[i - 1], points[i]));
    curves.push_back(rc > 0 ? occ::addCircleArc(points.back(), point(floor + rc, wall - rc), points[0])
                            : occ::addLine(points.back(), points[0]));
    return Parts{{2, occ::addPlaneSurface({occ::addCurveLoop(curves)})}};
  };
  Parts end;
  Parts middle;
  occ::revolve(section(), 0, y, 0, 1, 0, 0, -pi / 2, end);
  if (straight > 0) occ::extrude(section(), 0, -straight, 0, middle);
  end.insert(end.end(), middle.begin(), middle.end());
  std::erase_if(end, [](const auto& part) { return part.first != 3; });
  return cut(bar(request, scale), end);
}

/// The control points of the Bézier curve through points at equal steps.
std::vector<Vec2> control_points(const std::vector<Vec2>& nodes) {
  const int n = count(nodes) - 1;
  Eigen::MatrixXd bernstein(n + 1, n + 1);
  Eigen::MatrixXd values(n + 1, 2);
  for (int i = 0; i <= n; ++i) {
    values.row(i) << nodes[i].x - nodes[0].x, nodes[i].y - nodes[0].y;
    double binomial = 1;
    for (int j = 0; j <= n; ++j) {
      bernstein(i, j) = binomial * std::pow(1.0 * i / n, j) * std::pow(1 - 1.0 * i / n, n - j);
      binomial *= (n - j) / (j + 1.0);
    }
  }
  values = (bernstein.transpose() * bernstein).llt().solve(bernstein.transpose() * values).eval();
  std::vector<Vec2> points;
  for (int i = 0; i <= n; ++i) points.push_back(nodes[0] + Vec2{values(i, 0), values(i, 1)});
  return points;
}

int add_loop(const std::vector<ProfileSide>& loop, double scale) {
  const auto point = [&](Vec2 p) { return occ::addPoint(scale * p.x, scale * p.y, 0); };
  std::vector<int> corners;
  corners.reserve(loop.size());
  for (const ProfileSide& side : loop) corners.push_back(point(side.nodes[0]));
  std::vector<int> curves;
  for (int i = 0; i < count(loop); ++i) {
    const auto& [nodes, ellipse] = loop[i];
    const int from = corners[i];
    const int to = corners[(i + 1) % count(loop)];
    if (ellipse && ellipse->ratio == 1) {
      curves.push_back(occ::addCircleArc(from, point(ellipse->centre), to));
    } else if (ellipse) {
      // Gmsh draws the arc counter-clockwise from its first point.
      const bool is_reversed = cross(nodes[0] - ellipse->centre, nodes[1] - ellipse->centre) < 0;
      curves.push_back(occ::addEllipseArc(is_reversed ? to : from, point(ellipse->centre),
                                          point(ellipse->at(ellipse->ratio < 1 ? 0 : pi / 2)),
                                          is_reversed ? from : to));
    } else if (nodes.size() == 2) {
      curves.push_back(occ::addLine(from, to));
    } else {
      const std::vector<Vec2> controls = control_points(nodes);
      std::vector tags{from};
      for (int k = 1; k + 1 < count(controls); ++k) tags.push_back(point(controls[k]));
      tags.push_back(to);
      curves.push_back(occ::addBezier(tags));
    }
  }
  return occ::addCurveLoop(curves);
}

Parts swept(const CadRequest& request, double scale) {
  std::vector<int> loops;
  loops.reserve(request.profile.size());
  for (const std::vector<ProfileSide>& loop : request.profile) loops.push_back(add_loop(loop, scale));
  Parts face{{2, occ::addPlaneSurface({loops[0]})}};
  for (const int hole : std::span(loops).subspan(1)) face = cut(face, {{2, occ::addPlaneSurface({hole})}});
  Parts result;
  request.kind == "revolve" ? occ::revolve(face, 0, 0, 0, 0, 1, 0, -pi / 2, result)
                            : occ::extrude(face, 0, 0, scale * request.sizes.at("thickness") / 2, result);
  std::erase_if(result, [](const auto& part) { return part.first != 3; });
  return result;
}

/// Removes all that does not bound one volume, and returns how many loose faces there were.
int keep_only(int volume) {
  int loose = 0;
  for (int dimension = 3; dimension >= 0; --dimension) {
    Parts others;
    for (const int tag : tags_of(dimension)) {
      std::vector<int> above;
      std::vector<int> below;
      gmsh::model::getAdjacencies(dimension, tag, above, below);
      if (above.empty() && (dimension < 3 || tag != volume)) others.emplace_back(dimension, tag);
    }
    if (dimension == 2) loose = count(others);
    gmsh::model::removeEntities(others, true);
  }
  return loose;
}

}  // namespace

std::vector<int> tags_of(int dimension) {
  Parts parts;
  gmsh::model::getEntities(parts, dimension);
  std::vector<int> tags;
  for (const auto& part : parts) tags.push_back(part.second);
  return tags;
}

std::string take_error() {
  std::vector<std::string> log;
  gmsh::logger::get(log);
  gmsh::logger::stop();
  gmsh::logger::start();
  const auto error = std::ranges::find_if(log, [](const std::string& line) { return line.starts_with("Error"); });
  return error == log.end() ? "" : std::string(trim(error->substr(error->find(':') + 1)));
}

Shape read_step(const std::string& path, int body) {
  Shape shape{1e-3};
  gmsh::option::setString("Geometry.OCCTargetUnit", "MM");
  Parts parts;
  occ::importShapes(path, parts, false, "step");
  occ::synchronize();
  if (!take_error().empty()) throw InputError("it is not a readable STEP file; export it again");
  const std::vector<int> volumes = tags_of(3);
  if (volumes.empty()) {
    throw InputError("it holds {}; export the part as a solid",
                     tags_of(2).empty() ? "no solid" : "only surfaces, which enclose no solid");
  }
  if (body > count(volumes)) throw InputError("‹body› {} is not from 1 to {}", body, volumes.size());
  for (int i = 0; i < count(volumes) && body == 0 && volumes.size() > 1; ++i) {
    double volume = 0;
    Bounds box;
    occ::getMass(3, volumes[i], volume);
    occ::getBoundingBox(3, volumes[i], box.low.x, box.low.y, box.low.z, box.high.x, box.high.y, box.high.z);
    shape.bodies += fmt::format("{}", volume * std::pow(shape.unit, 3));
    for (const Point corner : {shape.unit * box.low, shape.unit * box.high})
      shape.bodies += fmt::format(" {} {} {}", corner.x, corner.y, corner.z);
    shape.bodies += '\n';
  }
  if (!shape.bodies.empty()) return shape;
  if (const int loose = keep_only(volumes[std::max(body, 1) - 1]); loose > 0)
    warn(fmt::format("{} faces that bound no solid are left out", loose));
  return shape;
}

Shape build_shape(const CadRequest& request) {
  const double scale = model_size / request.sizes.at("extent");
  const auto bar = request.kind == "keyseat" ? keyseat : cross_hole;
  Parts parts = request.kind == "keyseat" || request.kind == "cross-hole" ? bar(request, scale) : swept(request, scale);
  // A sweep starts on its mirrors already.
  Point low{-2 * model_size, -2 * model_size, -2 * model_size};
  bool is_cut = false;
  for (const Mirror& mirror : request.mirrors) {
    if (!request.profile.empty() && mirror.position == 0) continue;
    low.*axes.at(mirror.axis) = scale * mirror.position;
    is_cut = true;
  }
  if (is_cut) {
    std::vector<Parts> children;
    const Parts box{{3, occ::addBox(low.x, low.y, low.z, 4 * model_size, 4 * model_size, 4 * model_size)}};
    occ::intersect(Parts(parts), box, parts, children);
  }
  occ::synchronize();
  if (const std::string error = take_error(); !error.empty() || parts.size() != 1)
    throw ComputeError("OpenCASCADE cannot build this solid{}", error.empty() ? "" : ": " + error);
  keep_only(parts[0].second);
  return {1 / scale};
}

}  // namespace notchkit::solid
