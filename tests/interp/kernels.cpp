// The pieces of the fast path, each against a plain version of itself.
#include <cmath>
#include <random>

#include "interp/opening/build_tables.hpp"
#include "interp/splines/spline_loops.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"
#include "tests/interp/toy_force.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {

using namespace detail;

TEST_CASE("the locator agrees with the chart, even at tiny eccentricities") {
  const store::Chart chart = GENERATE(store::Chart{0.02, 100, 0.8}, store::Chart{1e-4, 1e6, 0.99},
                                      store::Chart{3, 9.5, 1e-3});
  const Locator locate(chart);
  std::mt19937 random(2);
  std::uniform_real_distribution<double> unit;
  double worst = 0;
  for (int k = 0; k < 10000; ++k) {
    const double e = chart.e_max * unit(random) * (k % 4 == 0 ? std::pow(1e-200, unit(random)) : 1);
    const Orbit orbit{6 + 2 * e + chart.gap_at(k % 100 / 99.0), e};
    const ChartPoint point = locate(orbit);
    worst = worst_of(worst, std::abs(point.x - chart.x(gap(orbit))),
                     std::abs(point.y / chart.y(gap(orbit), e) - 1));
  }
  CHECK(worst < 3e-15);
}

TEST_CASE("every instruction set blends a cropped stack as a plain sum does") {
  // The depth takes every value that a database can ask for, and jumps between rows.
  const SplineAxis<quartic> x{8};
  const SplineAxis<quartic> y{130};
  const int most = store::max_harmonics / 2;
  std::vector<int> depths;
  for (int i = 0; i < x.knots(); ++i) {
    for (int j = 0; j < y.knots(); ++j)
      depths.push_back(std::clamp((j - 3) / (1 + i / 3), 1, most));
  }
  const auto coefficient = [&](int i, int j, int lane) {
    return lane / 8 < depths[i * y.knots() + j] ? std::sin(i + 0.3 * j * j + lane) : 0;
  };
  SplineStack stack(x, y, depths);
  for (int i = 0; i < x.knots(); ++i) {
    for (int j = 0; j < y.knots(); ++j) {
      for (int lane = 0; lane < 8 * depths[i * y.knots() + j]; ++lane) {
        stack.at(lane / 8, i, j)[lane % 8] = coefficient(i, j, lane);
      }
    }
  }

  const auto along_x = PortableLoops::weights<quartic>(0.3);
  const auto along_y = PortableLoops::weights<quartic>(0.8);
  for (int column = 0; column < y.cells; ++column) {
    for (const int row : {0, 1 + column % 7}) {
      std::vector<double> expected(8 * most);
      for (int lane = 0; lane < 8 * most; ++lane) {
        for (int k = 0; k < (quartic + 1) * (quartic + 1); ++k) {
          const auto [i, j] = std::div(k, quartic + 1);
          expected[lane] += along_x[i] * along_y[j] * coefficient(row + i, column + j, lane);
        }
      }
      for (const Kernels& kernels : supported_kernels()) {
        CAPTURE(kernels.name, row, column);
        std::vector<double> blended(8 * most);
        kernels.blend(stack.view({row, column, 0, 0}), along_x, along_y, blended.data());
        double worst = 0;
        for (int lane = 0; lane < 8 * most; ++lane)
          worst = worst_of(worst, std::abs(blended[lane] - expected[lane]));
        REQUIRE(worst < 1e-14);
      }
    }
  }
}

TEST_CASE("every instruction set sums series of any length") {
  const int count = GENERATE(1, 4, 6, 7, 11, 254, store::max_harmonics);
  store::Contents contents = toy_contents({0.5, 20, 0.5}, {3, 3}, {3, 3}, 1e-3);
  for (store::ForceNode& node : contents.forces) {
    node.error = 0;
    node.harmonics.resize(count);
    for (int n = 1; n < count; ++n) node.harmonics[n].radial_cons += 0.01 / n;
  }
  const Orbit orbit{10, 0.3};
  for (const Kernels& kernels : supported_kernels()) {
    const Model model(build_tables(contents, "", kernels));
    const std::vector<Harmonic> harmonics = model.harmonics(orbit);
    CHECK(std::ssize(harmonics) >= count);
    // The last two phases are beyond the inline cosine's range.
    for (const double chi : {0.0, 1e-3, 1.0, 3.14, -77.0, 3e7, -1e300}) {
      CAPTURE(kernels.name, count, chi);
      const Force force = model.force(orbit, chi);
      const Force expected = force_from_harmonics(orbit, harmonics, chi);
      CHECK_THAT(force.r, WithinAbs(expected.r, 1e-13 * expected.r));
      CHECK_THAT(force.t, WithinAbs(expected.t, 1e-13 * expected.r));
      CHECK(model.along(orbit)(chi).t == force.t);
    }
  }
}

}  // namespace gsfdb::testing
