// The osculating model where it takes its force from a local expansion.
#include <gsfdb/inspiral.hpp>

#include "tests/inspiral/shipped.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {

TEST_CASE("the osculating model's expansion of the force leaves its track as it was") {
  const Orbit start = GENERATE(Orbit{8, 0.3}, Orbit{9, 0});
  InspiralSettings settings{.start = start, .mass_ratio = 1e-5, .duration = 1e5, .samples = 2};
  settings.distant_time = GENERATE(false, true);
  // The first tolerance is the tightest that allows an expansion.
  settings.tolerance = 1e-8;
  const InspiralPoint expanded = evolve(shipped(), settings).last;
  settings.tolerance = 0.999999e-8;
  const InspiralPoint plain = evolve(shipped(), settings).last;
  CHECK_THAT(expanded.p - start.p, WithinRel(plain.p - start.p, 1e-9));
  CHECK_THAT(expanded.e, WithinAbs(plain.e, 1e-11));
  CHECK_THAT(expanded.phi, WithinAbs(plain.phi, 1e-7));
}

TEST_CASE("osculating rows are the same in any order, though the expansion is renewed") {
  // Enough steps to thin the checkpoints, so that a row repeats the steps since one.
  const InspiralSettings settings{
      .start = {8, 0.3}, .mass_ratio = 1e-5, .duration = 1e6, .samples = 2000};
  Trajectory trajectory(shipped(), settings);
  std::vector<InspiralPoint> forwards(trajectory.size());
  trajectory.read(0, forwards);
  int different = 0;
  for (std::size_t k = forwards.size(); k-- > 0;) {
    InspiralPoint row;
    trajectory.read(k, {&row, 1});
    if (row.p != forwards[k].p || row.e != forwards[k].e || row.phi != forwards[k].phi) ++different;
  }
  CHECK(different == 0);
}

}  // namespace gsfdb::testing
