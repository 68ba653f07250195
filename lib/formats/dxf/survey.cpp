#include <notchkit/formats/dxf/survey.hpp>

#include <notchkit/base/text.hpp>
#include <notchkit/formats/dxf/box_index.hpp>
#include <notchkit/formats/dxf/cutting.hpp>
#include <notchkit/formats/dxf/healing.hpp>

#include <fmt/core.h>

namespace notchkit {
namespace {

/// Lines that differ by less, in radians, have one direction.
constexpr double same_direction = 1e-3;
/// Lines whose ends miss each other by less than this share of their length were meant to meet.
constexpr double near_miss = 0.05;

bool is_straight(const Chain& chain) {
  const Vec2 way = unit(chain.back().to - chain.front().from);
  return std::ranges::all_of(chain, [&](const Piece& piece) {
    return !piece.is_curved() && norm(unit(piece.to - piece.from) - way) < same_direction;
  });
}

std::string open_fault(const Piece& first, const Piece& last) {
  return fmt::format(
      "the contour is open: it ends at {} on layer '{}' and at {} on layer '{}'; close it with solid lines",
      drawn_at(first.from), first.name, drawn_at(last.to), last.name);
}

class Surveyor {
 public:
  Surveyor(const std::vector<Piece>& drawn, double extent, const std::optional<ShaftAxis>& axis, Account& account)
      : cutting_(cut_apart(drawn, extent)),
        axis_(axis),
        graph_(cutting_.pieces, axis ? axis->points_on(cutting_.pieces, extent) : std::set<Vec2>()) {
    remove_specks(graph_, widest_gap * extent, true, account);
    for (int i = 0; i < count(cutting_.pieces); ++i) {
      for (const Vec2 end : {cutting_.pieces[i].from, cutting_.pieces[i].to}) {
        if (graph_.has(i) && graph_.is_loose(end)) ++loose_ends_[cutting_.sources[i]];
      }
    }
    walks_ = graph_.walks();
    graph_.prune();
  }
  Surveyor(const Surveyor&) = delete;
  Surveyor& operator=(const Surveyor&) = delete;
  ~Surveyor() = default;

  /// The drawn lines that make a contour branch, and run on beyond it: centre lines and extension lines. Each comes
  /// with the number of its loose ends.
  [[nodiscard]] std::map<int, int> passing_lines() const {
    std::map<int, int> lines;
    for (int i = 0; i < count(cutting_.pieces); ++i) {
      const Piece& piece = cutting_.pieces[i];
      const auto loose = loose_ends_.find(cutting_.sources[i]);
      if (graph_.has(i) && !piece.is_curved() && loose != loose_ends_.end() &&
          (graph_.is_junction(piece.from) || graph_.is_junction(piece.to)))
        lines.insert(*loose);
    }
    return lines;
  }

  Survey finish() {
    add_dangling();
    if (axis_) remove_spokes(*axis_);
    const std::vector<Walk> walks = graph_.walks();
    std::map<int, const Walk*> by_member;
    for (const Walk& walk : walks) {
      for (const int i : walk.members) by_member[i] = &walk;
    }
    for (const std::vector<int>& part : graph_.parts()) {
      const Walk& walk = *by_member.at(part[0]);
      if (walk.members.size() < part.size()) {
        add_branching(part);
      } else {
        add_walk(walk);
      }
    }
    std::ranges::stable_sort(survey_.contours, {}, [](const Trace& contour) { return contour.pieces[0].from; });
    return std::move(survey_);
  }

 private:
  [[nodiscard]] Trace trace_of(const std::vector<int>& members, const std::string& fault) const {
    Trace trace{{}, {}, {}, fault};
    for (const int i : members) {
      trace.pieces.push_back(cutting_.pieces[i]);
      trace.sources.push_back(cutting_.sources[i]);
    }
    trace.box = box_around(trace.pieces);
    return trace;
  }

  [[nodiscard]] bool is_spoke(const Chain& chain) const {
    return axis_ && is_straight(chain) && (graph_.is_anchor(chain.front().from) || graph_.is_anchor(chain.back().to)) &&
           std::abs(dot(unit(chain[0].to - chain[0].from), axis_->way)) < same_direction;
  }

  void add_dangling() {
    std::set<int> sides;  // the drawn pieces of which a part is left
    for (int i = 0; i < count(cutting_.pieces); ++i) {
      if (graph_.has(i)) sides.insert(cutting_.sources[i]);
    }
    for (const Walk& walk : walks_) {
      if (graph_.has(walk.members[0])) continue;
      const Piece line{walk.chain[0].name, walk.start(), walk.end()};
      if (is_spoke(walk.chain)) {
        survey_.spokes.push_back(line);
      } else if (is_straight(walk.chain)) {
        survey_.strays.push_back({line, count(walk.members) == 1 && sides.contains(cutting_.sources[walk.members[0]])});
      } else {
        survey_.flaws.push_back(trace_of(walk.members, open_fault(walk.chain.front(), walk.chain.back())));
      }
    }
  }

  /// A flat end also runs from the axis outwards, but the contour does not branch where it stops.
  void remove_spokes(const ShaftAxis& axis) {
    for (const Walk& walk : graph_.walks()) {
      if (!is_spoke(walk.chain)) continue;
      const Vec2 outer = graph_.is_anchor(walk.start()) ? walk.end() : walk.start();
      if (!graph_.is_junction(outer)) continue;
      graph_.remove(walk);
      survey_.spokes.push_back({walk.chain[0].name, axis.foot_of(outer), outer});
    }
  }

  void add_walk(const Walk& walk) {
    Trace contour = trace_of(walk.members, "");
    contour.pieces = walk.chain;
    contour.is_on_axis = walk.start() != walk.end();
    if (contour.is_on_axis) contour.pieces.push_back({"axis", walk.end(), walk.start()});
    survey_.contours.push_back(std::move(contour));
  }

  void add_branching(const std::vector<int>& part) {
    std::set<Vec2> junctions;
    for (const int i : part) {
      for (const Vec2 end : {graph_.piece(i).from, graph_.piece(i).to}) {
        if (graph_.is_junction(end)) junctions.insert(end);
      }
    }
    const Vec2 first = *junctions.begin();
    std::set<std::string> layers;
    for (const int i : graph_.at(first)) layers.insert("'" + graph_.piece(i).name + "'");
    survey_.flaws.push_back(
        trace_of(part, fmt::format("the contour crosses itself or branches at {}, on layer {}; trim it there{}",
                                   drawn_at(first), join({layers.begin(), layers.end()}, " and "),
                                   count(layers) > 1 ? ", or choose the body's layers with ‹layers›" : "")));
  }

  Cutting cutting_;
  std::optional<ShaftAxis> axis_;
  PieceGraph graph_;
  std::map<int, int> loose_ends_;  // by source
  std::vector<Walk> walks_;        // before the graph was pruned
  Survey survey_;
};

/// Three or more lines that nearly meet are a contour with wide gaps.
void add_gapped_contours(Survey& survey) {
  std::vector<Piece> lines;
  std::vector<double> reaches;
  for (const Stray& stray : survey.strays) {
    lines.push_back(stray.line);
    reaches.push_back(near_miss * stray.line.length());
  }
  std::vector<Piece> joined = lines;
  unify_ends(joined, reaches);
  const PieceGraph drawn(lines);
  for (const Walk& walk : PieceGraph(joined).walks()) {
    if (count(walk.members) < 3 || is_straight(walk.chain)) continue;
    Trace flaw;
    for (const int i : walk.members) flaw.pieces.push_back(lines[i]);
    if (!std::ranges::all_of(flaw.pieces,
                             [&](const Piece& p) { return drawn.is_loose(p.from) || drawn.is_loose(p.to); }))
      continue;
    flaw.box = box_around(flaw.pieces);
    flaw.fault =
        fmt::format("the contour is open: the lines near {} on layer '{}' do not meet; close it with solid lines",
                    drawn_at(walk.chain[0].to), flaw.layer());
    survey.flaws.push_back(flaw);
  }
}

}  // namespace

std::string Trace::place() const { return fmt::format("through {} on layer '{}'", drawn_at(pieces[0].from), layer()); }

Survey survey_of(std::vector<Piece> pieces, double extent, const std::optional<ShaftAxis>& axis, Account& account) {
  if (axis) pieces = axis->cut(pieces, extent, account);
  Account first_account = account;
  Surveyor first(pieces, extent, axis, first_account);
  const std::map<int, int> passing = first.passing_lines();
  Survey survey;
  if (passing.empty()) {
    survey = first.finish();
    account = first_account;
  } else {
    std::vector<Piece> others;
    std::vector<int> sources;
    for (int i = 0; i < count(pieces); ++i) {
      if (passing.contains(i)) continue;
      others.push_back(pieces[i]);
      sources.push_back(i);
    }
    survey = Surveyor(others, extent, axis, account).finish();
    for (std::vector<Trace>* traces : {&survey.contours, &survey.flaws}) {
      for (Trace& trace : *traces)
        std::ranges::transform(trace.sources, trace.sources.begin(), [&](int i) { return sources[i]; });
    }
  }
  add_gapped_contours(survey);
  for (const auto& [i, loose_ends] : passing) survey.strays.push_back({pieces[i], loose_ends == 2});
  return survey;
}

}  // namespace notchkit
