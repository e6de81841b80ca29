// gsfdb inspiral, as a user runs it.

#include <gsfdb/inspiral.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace gsfdb::testing {

using gsfdb::testing::Contains;

TEST_CASE("the command prints the library's track exactly") {
  const std::vector<Row> rows = gsfdb_rows(
      "inspiral --p 10 --e 0.3 --mass-ratio 1e-3 --chi -1 --duration -500 --samples 3 "
      "--distant-time --tol 1e-9");
  const Inspiral track = evolve(Model(), {.start = {10, 0.3},
                                          .mass_ratio = 1e-3,
                                          .chi = -1,
                                          .duration = -500,
                                          .samples = 3,
                                          .distant_time = true,
                                          .tolerance = 1e-9});
  REQUIRE(rows.size() == 3);
  for (int k = 0; k < 3; ++k) {
    const InspiralPoint& x = track.points[k];
    CHECK(rows[k] == Row{{"t", -250 * k}, {"p", x.p}, {"e", x.e}, {"chi", x.chi}, {"phi", x.phi}});
  }
}

TEST_CASE("a run that ends on an edge is done, and names the edge") {
  const std::string start = "inspiral --p 10 --e 0 --mass-ratio 1e-7 --model adiabatic";
  const Outcome forwards = run_gsfdb(start);
  CHECK(forwards.status == 0);
  CHECK_THAT(forwards.err, Contains("gap_min"));
  const Outcome backwards = run_gsfdb(start + " --duration -inf");
  CHECK(backwards.status == 0);
  CHECK_THAT(backwards.err, Contains("p_max"));
}

TEST_CASE("the command refuses bad arguments with status 2, and its help says what is lacking") {
  for (const std::string arguments :
       {"--p 6 --e 0.3 --mass-ratio 1e-3", "--p 10 --e 0.3 --mass-ratio -1", "--p 10 --e 0.3",
        "--p 10 --e 0.3 --mass-ratio 1e-12"}) {
    const Outcome outcome = run_gsfdb("inspiral " + arguments);
    CAPTURE(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
  }
  CHECK_THAT(run_gsfdb("inspiral --help").out, Contains("second-order fluxes"));
}

}  // namespace gsfdb::testing
