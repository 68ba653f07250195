#include <notchkit/formats/dxf/bodies.hpp>

namespace notchkit {
namespace {

/// Areas that agree to this share are those of copies.
constexpr double same_area = 1e-6;

std::vector<Box> contour_boxes(const std::vector<Trace>& contours) {
  std::vector<Box> boxes(contours.size());
  std::ranges::transform(contours, boxes.begin(), &Trace::box);
  return boxes;
}

}  // namespace

Interior DrawnBody::material() const {
  std::vector contours{&boundary->pieces};
  for (const Trace* hole : holes) contours.push_back(&hole->pieces);
  return Interior(contours);
}

ContourTree::ContourTree(const std::vector<Trace>& contours)
    : contours_(&contours), index_(contour_boxes(contours)), children_(contours.size()) {
  for (const Trace& contour : contours) areas_.push_back(area_within(contour.pieces));
  for (int i = 0; i < count(contours); ++i) {
    const int parent = parents_.emplace_back(innermost_around(contours[i].pieces[0].at(0.5), areas_[i]));
    if (parent != none) children_[parent].push_back(i);
  }
}

int ContourTree::innermost_around(Vec2 point, double least_area) const {
  std::vector<int> candidates = index_.near(point, 0);
  std::erase_if(candidates, [&](int i) { return areas_[i] <= least_area; });
  std::ranges::stable_sort(candidates, {}, [&](int i) { return areas_[i]; });
  for (const int i : candidates) {
    if (interiors_.try_emplace(i, std::vector{&(*contours_)[i].pieces}).first->second.contains(point)) return i;
  }
  return none;
}

DrawnBody ContourTree::body_of(int contour) const {
  DrawnBody body{.boundary = &(*contours_)[contour], .area = areas_[contour]};
  std::vector<int> deeper;
  for (const int i : children_[contour]) {
    const Trace& child = (*contours_)[i];
    (child.is_on_axis ? body.features : body.holes).push_back(&child);
    if (!child.is_on_axis) body.area -= areas_[i];
    deeper.insert(deeper.end(), children_[i].begin(), children_[i].end());
  }
  for (int k = 0; k < count(deeper); ++k) {
    const int i = deeper[k];
    ((*contours_)[i].is_on_axis ? body.features : body.islands).push_back(&(*contours_)[i]);
    deeper.insert(deeper.end(), children_[i].begin(), children_[i].end());
  }
  return body;
}

std::vector<DrawnBody> ContourTree::bodies() const {
  std::vector<DrawnBody> all;
  for (int i = 0; i < count(parents_); ++i) {
    if (parents_[i] == none) all.push_back(body_of(i));
  }
  std::ranges::stable_sort(all, std::greater(), &DrawnBody::area);
  for (auto first = all.begin(); first != all.end();) {
    const auto last =
        std::find_if(first + 1, all.end(), [&](const DrawnBody& b) { return b.area < first->area * (1 - same_area); });
    std::ranges::stable_sort(first, last, {}, [](const DrawnBody& body) { return body.boundary->box.low; });
    first = last;
  }
  return all;
}

std::optional<DrawnBody> ContourTree::body_at(Vec2 point, bool in_frame) const {
  std::vector<int> around;
  for (int i = innermost_around(point, 0); i != none; i = parents_[i]) {
    if (parents_[i] == none || !(*contours_)[i].is_on_axis) around.push_back(i);
  }
  if (around.empty()) return std::nullopt;
  return body_of(around[in_frame || count(around) % 2 == 1 ? 0 : 1]);
}

}  // namespace notchkit
