// gsfdb inspiral, as a user runs it.

#include <gsfdb/averaging.hpp>
#include <gsfdb/inspiral.hpp>
#include <gsfdb/inspiral_models.hpp>
#include <gsfdb/post_adiabatic.hpp>

#include "numerics/number_text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace gsfdb::testing {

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

TEST_CASE("the command takes masses, years and a step in seconds") {
  const std::string binary = "inspiral --e 0.4 --primary-mass 1e6 --secondary-mass 10 --years 1 ";
  const std::vector<Row> rows =
      gsfdb_rows(binary + "--end-at-edge --step 864000 --model adiabatic --phi 2");
  REQUIRE(rows.size() == 37);
  CHECK_THAT(rows[0].at("p"), WithinAbs(9.553446, 1e-6));
  CHECK(rows[0].at("phi") == 2);
  CHECK(rows[36].at("t_seconds") == 36 * 864000);
  CHECK_THAT(rows[1].at("t"), WithinRel(864000 / 4.925490947641267, 1e-14));

  InspiralSettings settings = binary_settings(1e6, 10, TimeUnit::years);
  settings.start = {10, 0.4};
  settings.duration = 1;
  settings.model = InspiralModel::averaged;
  settings.elements = InspiralElements::mean;
  const Row last = gsfdb_rows(binary + "--p 10 --model averaged --elements mean").back();
  CHECK(last.at("t_seconds") == year_seconds);
  CHECK(last.at("phi") == evolve(Model(), settings).last.phi);
}

TEST_CASE("the command streams its rows, and warns before a long table") {
  // Three billion rows would not fit in memory.
  const Outcome outcome = run_shell(
      "\"$GSFDB\" inspiral --p 9 --e 0.4 --primary-mass 1e6 --secondary-mass 10 --years 1 "
      "--step 0.007 --model averaged --format csv | head -n 3");
  CHECK_THAT(outcome.out,
             StartsWith("t,p,e,chi,phi,t_seconds\n0,9,0.4,0,0,0\n") && EndsWith(",0.007\n"));
  CHECK_THAT(outcome.err, Contains("averaging fails") && Contains("gap_min"));
}

TEST_CASE("an orbit may be named by its constants or by its frequencies") {
  const auto named = [](Orbit orbit, bool by_frequencies) {
    const OrbitConstants c = orbit_constants(orbit);
    return by_frequencies
               ? " --omega-r " + number_text(c.omega_r) + " --omega-phi " + number_text(c.omega_phi)
               : " --energy " + number_text(c.energy) + " --angular-momentum " +
                     number_text(c.angular_momentum);
  };
  const std::string inspiral = "inspiral --mass-ratio 1e-5 --duration 1";
  CHECK_THAT(gsfdb_rows(inspiral + named({10, 0.3}, GENERATE(false, true)))[0].at("e"),
             WithinAbs(0.3, 1e-10));
  const std::vector<Row> twins = gsfdb_rows("query --show orbit" + named({6.3, 0.05}, true));
  REQUIRE(twins.size() == 2);
  CHECK_THAT(twins[0].at("Omega_r"), WithinRel(twins[1].at("Omega_r"), 1e-12));
  CHECK(twins[1].at("e") - twins[0].at("e") > 0.01);
  CHECK_THAT(run_gsfdb(inspiral + named({6.3, 0.05}, true)).err, Contains("two orbits"));
}

TEST_CASE("query serves the periapsis advance and the mean rates") {
  const Model model;
  CHECK(gsfdb_rows("query --p 20 --show precession") ==
        std::vector{Row{{"p", 20}, {"e", 0}, {"rho", periapsis_advance(model, 20)}}});
  const Outcome eccentric = run_gsfdb("query --p 20 --e 0.1 --show precession");
  CHECK(eccentric.status == 2);
  CHECK_THAT(eccentric.err, Contains("e must be 0"));
  const std::string rates = "query --p 9 --e 0.2 --show mean-rates";
  CHECK(gsfdb_rows(rates + " --mass-ratio 1e-4 --distant-time")[0].at("dphi_dt") ==
        mean_rates(model, {9, 0.2}, 1e-4, true).dphi_dt);
  CHECK(run_gsfdb(rates).status == 2);
}

TEST_CASE("the command offers every model of the list, and says what their phases are worth") {
  const std::string help = run_gsfdb(GENERATE("inspiral --help", "waveform --help")).out;
  CHECK_THAT(help, Contains("20.9 rad ahead") && Contains("2.1 rad"));
  for (const InspiralModelInfo& info : inspiral_models()) {
    CHECK_THAT(help, Contains(std::string(info.summary)));
  }
}

TEST_CASE("the command passes on the post-adiabatic settings, and prints the phase's error") {
  const Model model;
  const InspiralSettings settings{.start = {10, 0.4},
                                  .mass_ratio = 1e-5,
                                  .model = InspiralModel::post_adiabatic,
                                  .secondary_spin = -0.7,
                                  .second_order_shift = 2};
  const std::string source =
      " --mass-ratio 1e-5 --model post-adiabatic --secondary-spin -0.7 --second-order-shift 2";
  const std::string inspiral = "inspiral --p 10 --e 0.4" + source;
  CHECK(gsfdb_rows(inspiral).back().at("phi") == evolve(model, settings).last.phi);

  const auto error_in = [](const std::string& text) {
    return std::stod(text.substr(text.find("fluxes, is ") + 11));
  };
  const double error = phase_error(model, settings);
  CHECK_THAT(error_in(run_gsfdb(inspiral).out), WithinRel(error, 0.05));
  CHECK_THAT(error_in(run_gsfdb(inspiral + " --format csv").err), WithinRel(error, 0.05));

  const MeanRates rates = mean_rates(model, settings.start, settings);
  const Row printed = gsfdb_rows("query --p 10 --e 0.4 --show mean-rates" + source).at(0);
  CHECK(printed.at("dp_dt") == rates.dp_dt);
  CHECK(printed.at("dphi_dt") == rates.dphi_dt);

  // The frequencies of a start are this model's own.
  const Row start = gsfdb_rows("inspiral --duration 1 --omega-r " + number_text(rates.dchi_dt) +
                               " --omega-phi " + number_text(rates.dphi_dt) + source)
                        .at(0);
  CHECK_THAT(start.at("p"), WithinAbs(10, 1e-9));
  CHECK_THAT(start.at("e"), WithinAbs(0.4, 1e-9));
}

TEST_CASE("the command runs a part of the force, with a step in units of M") {
  const std::vector<Row> rows = gsfdb_rows(
      "inspiral --p 10 --e 0.3 --mass-ratio 1e-3 --parts conservative --duration 500 --step 250");
  REQUIRE(rows.size() == 3);
  CHECK(rows[1].at("t") == 250);
  CHECK(rows[2].at("phi") == evolve(Model(), {.start = {10, 0.3},
                                              .mass_ratio = 1e-3,
                                              .duration = 500,
                                              .parts = ForceParts::conservative})
                                 .last.phi);
}

TEST_CASE("query serves the binding shifts and the spin fluxes") {
  const Model model;
  const Binding shifts = binding(model, {9, 0.2});
  CHECK(gsfdb_rows("query --p 9 --e 0.2 --show binding") ==
        std::vector{Row{{"p", 9},
                        {"e", 0.2},
                        {"delta_E", shifts.delta_energy},
                        {"delta_L", shifts.delta_angular_momentum},
                        {"delta_ln_Omega", shifts.delta_ln_omega}}});
  CHECK(gsfdb_rows("query --p 9 --e 0.2 --show spin-fluxes").at(0).at("Ldot_hor") ==
        model.spin_fluxes({9, 0.2}).angular_momentum_horizon);
}

TEST_CASE("a setting that does not apply is refused with its name") {
  const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
      {"inspiral --mass-ratio 1e-3 --model averaged --secondary-spin 0.5", "spin"},
      {"inspiral --mass-ratio 1e-3 --second-order-shift 1", "shift"},
      {"inspiral --mass-ratio 1e-3 --model adiabatic --parts dissipative", "parts"},
      {"inspiral --mass-ratio 1e-3 --parts conservative", "duration"},
      {"query --show mean-rates --mass-ratio 1e-3 --model osculating", "post-adiabatic"},
      {"query --show mean-rates --mass-ratio 1e-3 --secondary-spin 1", "spin"},
      {"query --show binding --secondary-spin 1", "--secondary-spin"},
  }));
  CAPTURE(arguments);
  const Outcome outcome = run_gsfdb(arguments + " --p 10 --e 0.3");
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK_THAT(outcome.err, Contains(cause));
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

TEST_CASE("the command refuses bad arguments with status 2") {
  for (const std::string arguments :
       {"--p 6 --e 0.3 --mass-ratio 1e-3", "--p 10 --e 0.3 --mass-ratio -1", "--p 10 --e 0.3",
        "--p 10 --e 0.3 --mass-ratio 1e-12", "--e 0.3 --mass-ratio 1e-3",
        "--p 10 --e 0.3 --mass-ratio 1e-3 --years 1", "--p 10 --e 0.3 --primary-mass 1e6",
        "--p 10 --e 0.3 --primary-mass 10 --secondary-mass 1e6",
        "--p 10 --e 0.3 --primary-mass 1e6 --secondary-mass 1e3 --step 10 --samples 3",
        "--p 10 --e 0.3 --primary-mass 1e6 --secondary-mass 1e3 --years 1 --duration 1",
        "--p 10 --e 0.3 --mass-ratio 1e-3 --duration 1 --end-at-edge",
        "--e 0.3 --mass-ratio 1e-3 --end-at-edge",
        "--p 10 --e 0.3 --mass-ratio 1e-3 --elements mean"}) {
    const Outcome outcome = run_gsfdb("inspiral " + arguments);
    CAPTURE(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
  }
}

}  // namespace gsfdb::testing
