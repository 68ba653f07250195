#pragma once

#include <notchkit/formats/dxf/account.hpp>
#include <notchkit/formats/dxf/figures.hpp>

#include <functional>
#include <string_view>

namespace notchkit {

/// Copies of a block, in a grid.
struct Insert {
  std::string block;
  Affine place;  // of the first copy, from the block's base point
  int columns = 1;
  int rows = 1;
  Jacobian steps = {};
};

struct Entity {
  std::string layer;
  std::string linetype;
  /// A curve. It is drawn on demand, so that one that is left out can do no harm.
  std::function<std::vector<Piece>()> draw = {};
  std::optional<Vec2> point = std::nullopt;
  std::optional<Insert> insert = std::nullopt;
  std::optional<Vec2> tilted_at = std::nullopt;  // set if it is not parallel to the xy plane
};

struct Block {
  Vec2 base;
  bool is_external = false;
  std::vector<Entity> entities = {};
};

struct Layer {
  std::string name;
  std::string linetype;
  bool is_off = false;     // hides what is on it
  bool is_frozen = false;  // also hides the blocks that are inserted on it
};

/// What a DXF file holds, in its own units. Keys are names in lower case.
struct DxfDocument {
  int unit_code = 0;
  std::map<std::string, Layer> layers;
  std::map<std::string, int> dashes;  // by line type: the dashes, dots and gaps of its pattern
  std::map<std::string, Block> blocks;
  std::vector<Entity> entities;
};

DxfDocument parse_dxf(std::string_view bytes, Account& account);

}  // namespace notchkit
