#include <notchkit/formats/dxf/dxf_document.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/formats/dxf/dxf_screen.hpp>
#include <notchkit/formats/dxf/spline.hpp>

#include <dxflib/dl_creationadapter.h>
#include <dxflib/dl_dxf.h>

#include <memory>
#include <sstream>

namespace notchkit {
namespace {

/// A slope out of the plane that shortens the top view by less than 1e-6.
constexpr double largest_tilt = 1e-3;

constexpr unsigned closed_flag = 1;
constexpr unsigned frozen_flag = 1;
constexpr unsigned external_flag = 4;
constexpr unsigned polyline_3d_flag = 8;
constexpr unsigned polyline_surface_flags = 16 | 64;

bool has(int flags, unsigned flag) { return (static_cast<unsigned>(flags) & flag) != 0; }

/// The points of a polyline or spline, which arrive after the entity itself.
struct Points {
  std::vector<Vec2> places;
  std::vector<double> values;  // bulges or weights
  std::vector<double> knots;
  std::vector<Vec2> fit_points;
};

std::vector<Piece> polyline_pieces(const Points& points, bool is_closed) {
  std::vector<Piece> pieces;
  const int total = count(points.places);
  for (int i = 0; i < (is_closed ? total : total - 1); ++i)
    std::ranges::copy(bulged_pieces(points.places[i], points.places[(i + 1) % total], points.values[i]),
                      std::back_inserter(pieces));
  return pieces;
}

class Collector : public DL_CreationAdapter {
 public:
  Collector(DxfDocument& document, Account& account)
      : document_(&document), account_(&account), entities_(&document.entities) {}

  void setVariableInt(const std::string& key, int value, int /*code*/) override {
    if (key == "$INSUNITS") document_->unit_code = value;
  }
  void addLinetype(const DL_LinetypeData& data) override { document_->dashes[lower(data.name)] = data.numberOfDashes; }
  void addLayer(const DL_LayerData& data) override {
    document_->layers[lower(data.name)] = {data.name, lower(attributes.getLinetype()),
                                           data.off || attributes.getColor() < 0, has(data.flags, frozen_flag)};
  }
  void addBlock(const DL_BlockData& data) override {
    Block& block = document_->blocks[lower(data.name)] = {{data.bpx, data.bpy}, has(data.flags, external_flag)};
    entities_ = &block.entities;
  }
  void endBlock() override { entities_ = &document_->entities; }

  void addPoint(const DL_PointData& data) override { add().point = {data.x, data.y}; }
  void addLine(const DL_LineData& data) override {
    add().draw = [=] { return bulged_pieces({data.x1, data.y1}, {data.x2, data.y2}, 0); };
    follow({data.x1, data.y1}, data.z1);
    follow({data.x2, data.y2}, data.z2);
  }
  void addArc(const DL_ArcData& data) override { add_arc({data.cx, data.cy}, data.radius, data.angle1, data.angle2); }
  void addCircle(const DL_CircleData& data) override { add_arc({data.cx, data.cy}, data.radius, 0, 360); }

  // An ellipse is given in world coordinates, so a flipped normal only makes it run clockwise.
  void addEllipse(const DL_EllipseData& data) override {
    Entity& entity = add();
    const Ellipse ellipse{{data.cx, data.cy}, {data.mx, data.my}, std::abs(data.ratio)};
    const bool is_flipped = own_plane(ellipse.centre).linear.determinant() < 0;
    entity.draw = [=] {
      return is_flipped ? arc_pieces(ellipse, -degrees(data.angle2), -degrees(data.angle1))
                        : arc_pieces(ellipse, degrees(data.angle1), degrees(data.angle2));
    };
  }

  void addPolyline(const DL_PolylineData& data) override {
    Entity& entity = add();
    if (has(data.flags, polyline_surface_flags)) {
      account_->warn(
          "object", fmt::format("a mesh of faces on layer '{}' is left out; draw its outline if it belongs to the body",
                                excerpt(entity.layer)));
      return;
    }
    const Affine plane = has(data.flags, polyline_3d_flag) ? Affine() : own_plane({});
    entity.draw = [=, points = points_] {
      return all_mapped(polyline_pieces(*points, has(data.flags, closed_flag)), plane);
    };
  }
  void addVertex(const DL_VertexData& data) override { add_to_points({data.x, data.y}, data.z, data.bulge); }

  void addSpline(const DL_SplineData& data) override {
    Entity& entity = add();
    entity.draw = [=, points = points_] {
      if (!points->places.empty())
        return spline_pieces({static_cast<int>(data.degree), points->knots, points->places, points->values});
      return spline_pieces(spline_through(points->fit_points, {data.tangentStartX, data.tangentStartY},
                                          {data.tangentEndX, data.tangentEndY}, has(data.flags, closed_flag)));
    };
  }
  void addControlPoint(const DL_ControlPointData& data) override { add_to_points({data.x, data.y}, data.z, data.w); }
  void addKnot(const DL_KnotData& data) override { points_->knots.push_back(data.k); }
  void addFitPoint(const DL_FitPointData& data) override {
    points_->fit_points.push_back({data.x, data.y});
    follow({data.x, data.y}, data.z);
  }

  void addInsert(const DL_InsertData& data) override {
    Entity& entity = add();
    const Vec2 way = direction(data.angle);
    const Affine frame = own_plane({data.ipx, data.ipy}).after({{way, turn_left(way)}, {data.ipx, data.ipy}});
    entity.insert = {data.name,
                     frame.after({{{data.sx, 0}, {0, data.sy}}}),
                     std::max(1, data.cols),
                     std::max(1, data.rows),
                     {frame.turn({data.colSp, 0}), frame.turn({0, data.rowSp})}};
  }

 private:
  static std::vector<Piece> all_mapped(std::vector<Piece> pieces, const Affine& map) {
    for (Piece& piece : pieces) piece = mapped(piece, map);
    return pieces;
  }

  Entity& add() {
    points_ = std::make_shared<Points>();
    last_.reset();
    return entities_->emplace_back(Entity{attributes.getLayer(), lower(attributes.getLinetype())});
  }

  /// The map from the newest entity's own coordinates. With the normal −z, their x axis is the world's −x.
  Affine own_plane(Vec2 place) {
    std::array<double, 3> normal{};
    getExtrusion()->getDirection(normal.data());
    if (std::hypot(normal[0], normal[1]) > largest_tilt * std::abs(normal[2])) entities_->back().tilted_at = place;
    return {{{normal[2] < 0 ? -1.0 : 1.0, 0}, {0, 1}}};
  }

  /// Notes a point of the newest entity that rises from the one before.
  void follow(Vec2 point, double z) {
    if (last_ && std::abs(z - last_->second) > largest_tilt * norm(point - last_->first) && point != last_->first)
      entities_->back().tilted_at = point;
    last_ = {point, z};
  }

  void add_arc(Vec2 centre, double radius, double start, double end) {
    Entity& entity = add();
    if (radius == 0) {
      account_->leave_out("speck", "");
      return;
    }
    entity.draw = [=, plane = own_plane(centre)] {
      return all_mapped(arc_pieces(circle(centre, std::abs(radius)), start, end), plane);
    };
  }

  void add_to_points(Vec2 place, double z, double value) {
    points_->places.push_back(place);
    points_->values.push_back(value);
    follow(place, z);
  }

  DxfDocument* document_;
  Account* account_;
  std::vector<Entity>* entities_;
  std::shared_ptr<Points> points_;
  std::optional<std::pair<Vec2, double>> last_;
};

}  // namespace

DxfDocument parse_dxf(std::string_view bytes, Account& account) {
  std::istringstream text(screen_dxf(bytes, account));
  DxfDocument document;
  Collector collector(document, account);
  DL_Dxf().in(text, &collector);
  return document;
}

}  // namespace notchkit
