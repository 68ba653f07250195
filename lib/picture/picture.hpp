#pragma once

#include <notchkit/picture/page.hpp>
#include <notchkit/picture/raster.hpp>
#include <notchkit/problem/setting.hpp>

namespace notchkit {

/// A window round the first model's peak.
struct Zoom {
  std::optional<double> radius;  // by default that of the inset
};

struct PictureOptions {
  std::optional<std::string> quantity;
  std::optional<int> pixels;  // along the longer side
  // Either is shown in place of the whole body and its inset.
  std::optional<Box> window = std::nullopt;
  std::optional<Zoom> zoom = std::nullopt;
};

/// A quantity of each solution, on one scale.
Page field_picture(const Setting& setting, const Field& field, const PictureOptions& options);

/// The numbers behind one solution's picture, for a figure that others draw.
struct QuantityMap {
  Raster whole;
  Raster inset;
  double low = 0;  // the ends of its colour scale
  double high = 0;
  bool is_singular = false;
};

/// A map for each solution. The inset is by default that of the first one's picture.
std::vector<QuantityMap> field_maps(const Setting& setting, const Field& field, const std::string& quantity,
                                    std::optional<Box> inset, int pixels);

/// The cells, with the names of boundaries and regions.
Page mesh_picture(const Field& field, const PictureOptions& options);

}  // namespace notchkit
