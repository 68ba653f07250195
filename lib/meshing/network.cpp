#include <notchkit/meshing/network.hpp>

#include <boost/math/tools/roots.hpp>

namespace notchkit {
namespace {

/// A gap is closed only if it is at most this share of both pieces, so that small features stay as they are.
constexpr double largest_relative_gap = 1e-3;
/// Pieces with the same ends are one if their middles agree to this share of their length.
constexpr double same_course = 1e-4;
/// Pieces that meet at a smaller angle run along each other, and do not cross.
constexpr double least_crossing_angle = 1e-4;
/// In the search for crossings, a curved piece is followed in this many steps.
constexpr int crossing_samples = 64;

bool overlap(const Box& a, const Box& b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/// The points at which `walked` passes from one side of `other` to the other, or of its continuation.
std::vector<Vec2> side_changes(const Piece& walked, const Piece& other) {
  const auto side = [&](double s) {
    const double t = other.fraction_of(walked.at(s));
    return cross(other.velocity(t), walked.at(s) - other.at(t));
  };
  std::vector<Vec2> points;
  const int steps = walked.is_curved() || other.is_curved() ? crossing_samples : 1;
  for (int i = 0; i < steps; ++i) {
    const double low = 1.0 * i / steps;
    const double high = (i + 1.0) / steps;
    if ((side(low) < 0) == (side(high) < 0)) continue;
    const double s =
        boost::math::tools::bisect(side, low, high, [](double a, double b) { return b - a < 1e-15; }).first;
    const Vec2 way = unit(other.velocity(other.fraction_of(walked.at(s))));
    if (std::abs(cross(unit(walked.velocity(s)), way)) > least_crossing_angle) points.push_back(walked.at(s));
  }
  return points;
}

class Network {
 public:
  explicit Network(double tolerance) : tolerance_(tolerance) {}

  void append(const Strand& strand) {
    strands_.push_back(strand);
    boxes_.push_back(strand.piece.bounds().widened(tolerance_));
  }

  /// Adds a contour, or a slit for `none`, joined to all that is there.
  void weave(std::vector<Piece> pieces, int contour) {
    for (Piece& piece : pieces) {
      const double reach = reach_of(piece);
      piece = piece.moved_to(attach(piece.from, reach), attach(piece.to, reach));
    }
    // Neighbours of unlike length may have judged their common end differently.
    for (int i = contour == none ? 1 : 0; i < count(pieces); ++i) {
      const Vec2 joint = pieces[(i + count(pieces) - 1) % count(pieces)].to;
      pieces[i] = pieces[i].moved_to(joint, pieces[i].to);
    }
    std::vector<Piece> parts;
    for (const Piece& piece : pieces) {
      split_where_crossed(piece);
      std::ranges::copy(cut_at_vertices(piece), std::back_inserter(parts));
    }
    for (const Piece& part : parts) merge(part, contour);
  }

  [[nodiscard]] const std::vector<Strand>& strands() const { return strands_; }

 private:
  [[nodiscard]] double reach_of(const Piece& piece) const {
    return std::min(tolerance_, largest_relative_gap * piece.length());
  }

  [[nodiscard]] std::vector<int> near(const Box& box) const {
    std::vector<int> found;
    for (int i = 0; i < count(boxes_); ++i) {
      if (overlap(box, boxes_[i])) found.push_back(i);
    }
    return found;
  }

  /// The vertex within reach of a point. A strand that passes by is split to make one. Otherwise the point itself.
  Vec2 attach(Vec2 point, double reach) {
    const std::vector<int> candidates = near({point, point});
    const auto is_close = [&](int i, Vec2 other) {
      return norm(other - point) <= std::min(reach, reach_of(strands_[i].piece));
    };
    for (const int i : candidates) {
      for (const Vec2 end : {strands_[i].piece.from, strands_[i].piece.to}) {
        if (is_close(i, end)) return end;
      }
    }
    for (const int i : candidates) {
      Strand rest = strands_[i];
      const double s = rest.piece.fraction_of(point);
      if (!(s > 0 && s < 1 && is_close(i, rest.piece.at(s)))) continue;
      strands_[i].piece = rest.piece.part(0, s);
      rest.piece = rest.piece.part(s, 1);
      append(rest);
      return rest.piece.from;
    }
    return point;
  }

  void split_where_crossed(const Piece& piece) {
    const double reach = reach_of(piece);
    for (const int i : near(piece.bounds())) {
      const Piece other = strands_[i].piece;
      const bool is_shorter = piece.length() < other.length();
      for (const Vec2 point : side_changes(is_shorter ? piece : other, is_shorter ? other : piece)) {
        if (piece.distance_to(point) <= reach && other.distance_to(point) <= reach) attach(point, reach);
      }
    }
  }

  [[nodiscard]] std::vector<Piece> cut_at_vertices(const Piece& piece) const {
    std::map<double, Vec2> stops{{0, piece.from}, {1, piece.to}};
    for (const int i : near(piece.bounds())) {
      const Piece& other = strands_[i].piece;
      for (const Vec2 end : {other.from, other.to}) {
        if (end != piece.from && end != piece.to &&
            piece.distance_to(end) <= std::min(reach_of(piece), reach_of(other)))
          stops.emplace(std::clamp(piece.fraction_of(end), 0.0, 1.0), end);
      }
    }
    std::vector<Piece> parts;
    for (auto a = stops.begin(), b = std::next(a); b != stops.end(); a = b++)
      parts.push_back(piece.part(a->first, b->first).moved_to(a->second, b->second));
    return parts;
  }

  void merge(const Piece& piece, int contour) {
    const std::vector<int> candidates = near({piece.from, piece.from});
    const auto twin = std::ranges::find_if(candidates, [&](int i) {
      const Piece& other = strands_[i].piece;
      return std::minmax(other.from, other.to) == std::minmax(piece.from, piece.to) &&
             other.distance_to(piece.at(0.5)) <= same_course * piece.length();
    });
    if (twin == candidates.end()) append({piece, {}});
    Strand& strand = twin == candidates.end() ? strands_.back() : strands_[*twin];
    if (contour != none) {
      strand.contours.push_back(contour);
    } else {
      strand.is_slit = true;
      strand.piece.name = piece.name;
    }
  }

  double tolerance_;
  std::vector<Strand> strands_;
  std::vector<Box> boxes_;  // one around each strand
};

}  // namespace

std::vector<Strand> network_of(const Outline& outline) {
  Network network(typed_precision * outline.bounds().extent());
  for (int c = 0; c < count(outline.contours); ++c) {
    if (outline.is_inclusion(c)) continue;
    for (const Piece& piece : outline.contours[c].pieces) network.append({piece, {c}});
  }
  for (int c = 0; c < count(outline.contours); ++c) {
    if (outline.is_inclusion(c)) network.weave(outline.contours[c].pieces, c);
  }
  for (const std::vector<Piece>& slit : outline.slits) network.weave(slit, none);
  std::vector<Strand> strands = network.strands();
  std::ranges::stable_sort(strands, {}, [&](const Strand& strand) {
    return strand.contours.empty() ? count(outline.contours) : strand.contours[0];
  });
  return strands;
}

}  // namespace notchkit
