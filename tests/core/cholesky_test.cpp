#include <notchkit/base/parallel.hpp>
#include <notchkit/linalg/frontal_cholesky.hpp>
#include <notchkit/linalg/min_cut.hpp>

#include <boost/test/unit_test.hpp>

#include <numeric>
#include <random>

using namespace notchkit;

namespace {

/// A chain of cells, each sharing half its unknowns with the next, so that fronts have any size that a test wants.
struct Chain {
  static constexpr int cells = 7;

  int size;
  std::vector<int> unknowns = {};
  std::vector<double> matrices = {};

  explicit Chain(int shared) : size(2 * shared) {
    std::mt19937 random(shared);
    std::uniform_real_distribution<double> entry(-1, 1);
    for (int cell = 0; cell < cells; ++cell) {
      for (int j = 0; j < size; ++j) {
        unknowns.push_back(cell * shared + j);
        for (int i = j; i < size; ++i) matrices.push_back(i == j ? size : entry(random));
      }
      std::shuffle(unknowns.end() - size, unknowns.end(), random);
    }
  }

  [[nodiscard]] int unknown_count() const { return (cells + 1) * size / 2; }

  [[nodiscard]] FrontalCholesky analysed() const {
    std::vector<Vec2> centres;
    std::vector<std::array<int, 3>> neighbours;
    for (int cell = 0; cell < cells; ++cell) {
      centres.push_back({1.0 * cell, 0});
      neighbours.push_back({cell - 1, cell + 1 < cells ? cell + 1 : -1, -1});
    }
    return {dissect(centres, neighbours, 1), unknowns, size, unknown_count()};
  }

  [[nodiscard]] std::vector<double> times(const std::vector<double>& x) const {
    std::vector<double> product(x.size());
    auto entry = matrices.begin();
    for (auto cell = unknowns.begin(); cell != unknowns.end(); cell += size) {
      for (int j = 0; j < size; ++j) {
        for (int i = j; i < size; ++i, ++entry) {
          product[cell[i]] += *entry * x[cell[j]];
          if (i > j) product[cell[j]] += *entry * x[cell[i]];
        }
      }
    }
    return product;
  }

  [[nodiscard]] std::vector<double> solved(std::vector<double> right_side) const {
    FrontalCholesky cholesky = analysed();
    BOOST_REQUIRE(cholesky.factorise(matrices.data()));
    cholesky.solve(right_side);
    return right_side;
  }
};

}  // namespace

BOOST_AUTO_TEST_SUITE(cholesky)

BOOST_AUTO_TEST_CASE(fronts_of_every_shape_are_solved) {
  for (const int shared : {1, 2, 3, 5, 7, 8, 9, 21, 42, 43, 63, 64, 65, 128, 131, 333}) {
    const Chain chain(shared);
    std::vector<double> exact(chain.unknown_count());
    for (int i = 0; i < count(exact); ++i) exact[i] = std::sin(i);
    const std::vector<double> x = chain.solved(chain.times(exact));
    BOOST_TEST(std::ranges::equal(x, exact, [](double a, double b) { return std::abs(a - b) < 1e-6; }), shared);
    set_thread_count(2);
    BOOST_TEST((chain.solved(chain.times(exact)) == x), shared);
    set_thread_count(1);
  }
}

BOOST_AUTO_TEST_CASE(an_indefinite_matrix_is_reported) {
  for (const int shared : {3, 100}) {
    Chain chain(shared);
    chain.matrices.back() = -10.0 * chain.size;
    BOOST_TEST(!chain.analysed().factorise(chain.matrices.data()));
  }
}

BOOST_AUTO_TEST_CASE(the_cut_through_a_strip_is_the_shortest_of_all) {
  constexpr int inner = 10;
  constexpr int cells = inner + 6;
  const auto length = [](const Strip& strip) {
    int sides = 0;
    for (int cell = 0; cell < cells; ++cell) {
      for (const int other : strip.neighbours[cell])
        sides += other > cell && strip.half[other] != strip.half[cell] ? 1 : 0;
    }
    return sides;
  };
  for (int seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    Strip strip{std::vector<std::array<int, 3>>(cells, {-1, -1, -1}), {}, inner};
    std::vector<int> order(cells);
    std::ranges::iota(order, 0);
    for (const int cell : order) strip.half.push_back(cell % 2);
    for (int k = 0; k < 3; ++k) {
      std::shuffle(order.begin(), order.end(), random);
      for (int i = 0; i < cells; i += 2) {
        if (std::ranges::count(strip.neighbours[order[i]], order[i + 1]) > 0) continue;
        strip.neighbours[order[i]].at(k) = order[i + 1];
        strip.neighbours[order[i + 1]].at(k) = order[i];
      }
    }
    int least = length(strip);
    for (unsigned halves = 0; halves < 1U << inner; ++halves) {
      for (int cell = 0; cell < inner; ++cell) strip.half[cell] = halves >> cell & 1U;
      least = std::min(least, length(strip));
    }
    shorten_cut(strip);
    BOOST_TEST(length(strip) == least, "seed " << seed);
  }
}

BOOST_AUTO_TEST_SUITE_END()
