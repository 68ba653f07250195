#include <notchkit/formats/dxf/box_index.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/formats/dxf/account.hpp>

#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace notchkit {
namespace {

namespace geometry = boost::geometry;
using TreeBox = geometry::model::box<geometry::model::point<double, 2, geometry::cs::cartesian>>;
using TreeEntry = std::pair<TreeBox, int>;

constexpr int usual_found = 100;
constexpr int most_excess = 4'000'000;

TreeBox tree_box(const Box& box) { return {{box.low.x, box.low.y}, {box.high.x, box.high.y}}; }

template <class Item, class ToBox>
std::vector<Box> boxes_of(const std::vector<Item>& items, const ToBox& to_box) {
  std::vector<Box> boxes(items.size());
  std::ranges::transform(items, boxes.begin(), to_box);
  return boxes;
}

}  // namespace

struct BoxIndex::Tree {
  geometry::index::rtree<TreeEntry, geometry::index::linear<16>> entries;
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
  std::vector<TreeEntry> entries;
  entries.reserve(boxes.size());
  for (const Box& box : boxes) entries.emplace_back(tree_box(box), count(entries));
  tree_ = std::make_shared<const Tree>(Tree{{entries.begin(), entries.end()}});
}

BoxIndex::BoxIndex(const std::vector<Piece>& pieces) : BoxIndex(boxes_of(pieces, &Piece::bounds)) {}

BoxIndex::BoxIndex(const std::vector<Vec2>& points)
    : BoxIndex(boxes_of(points, [](Vec2 point) { return Box{point, point}; })) {}

void refuse_crowd(Vec2 place) {
  throw InputError("too many curves cross or crowd each other, as near {}; choose the body's layers with ‹layers›",
                   drawn_at(place));
}

std::vector<int> BoxIndex::meeting(const Box& box) const {
  std::vector<TreeEntry> entries;
  tree_->entries.query(geometry::index::intersects(tree_box(box)), std::back_inserter(entries));
  excess_ += count(entries) - usual_found;
  if (excess_ > most_excess) refuse_crowd(lerp(box.low, box.high, 0.5));
  std::vector<int> found(entries.size());
  std::ranges::transform(entries, found.begin(), &TreeEntry::second);
  std::ranges::sort(found);
  return found;
}

}  // namespace notchkit
