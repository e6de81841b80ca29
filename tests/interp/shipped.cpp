// The shipped database against values that had no part in making it.
#include <gsfdb/model.hpp>

#include <array>
#include <cmath>
#include <complex>
#include <map>
#include <random>
#include <set>

#include "interp/opening/build_tables.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/reference.hpp"

namespace gsfdb::testing {
namespace {

const Model& shipped() {
  static const Model model(GSFDB_SOURCE_DIR "/data/gsfdb.sqlite");
  return model;
}

// The worst cases that docs/accuracy.md publishes.
double force_bar(Orbit orbit) { return gap(orbit) >= 0.3 && orbit.e <= 0.8 ? 1.7e-6 : 2.6e-6; }
constexpr double flux_bar = 2.5e-11;
constexpr double alpha_bar = 1.7e-9;
constexpr double redshift_bar = 2.4e-8;
constexpr double amplitude_bar = 2.5e-5;
constexpr double spin_flux_bar = 1e-5;

}  // namespace

TEST_CASE("the shipped database covers the promised domain") {
  for (const Orbit orbit : {Orbit{6.02, 0}, {6.62, 0.3}, {7.82, 0.9}, {200, 0}, {200, 0.9}}) {
    CHECK(shipped().contains(orbit));
  }
}

TEST_CASE("the shipped force agrees with all of the paper's tables") {
  std::set<std::pair<double, double>> orbits;
  const std::vector<Row> rows = reference_table("paper_forces.tsv");
  for (const Row& row : rows) orbits.emplace(row.at("p"), row.at("e"));
  CHECK(2 * rows.size() == 320);
  for (const auto& [p, e] : orbits) {
    const Orbit orbit{p, e};
    for (const ForceKind kind : {ForceKind::lorenz, ForceKind::hybrid}) {
      CAPTURE(orbit.p, orbit.e, kind);
      CHECK(paper_force_miss(orbit, shipped().along(orbit, kind), force_bar(orbit)) < 1);
    }
  }
}

TEST_CASE("the shipped force, fluxes and alpha meet their bars on the reference orbits") {
  std::vector<Row> rows = reference_table("orbits.tsv");
  for (const Row& row : reference_table("outer_orbits.tsv")) rows.push_back(row);
  CHECK(rows.size() == 16);
  for (const Row& row : rows) {
    const Orbit orbit = orbit_of(row);
    CAPTURE(orbit.p, orbit.e);
    for (const ForceKind kind : {ForceKind::lorenz, ForceKind::hybrid}) {
      const double error = reference_force_error(orbit, shipped().along(orbit, kind));
      CHECK(error < force_bar(orbit));
      CHECK(error < shipped().force_error(orbit));
    }
    const Fluxes served = shipped().fluxes(orbit);
    const double error =
        flux_error(served, {.energy = row.at("Edot_inf") + row.at("Edot_hor"),
                            .angular_momentum = row.at("Ldot_inf") + row.at("Ldot_hor")});
    CHECK(error < flux_bar);
    CHECK(error < served.error + row.at("flux_error"));
    CHECK_THAT(served.energy_horizon, WithinAbs(row.at("Edot_hor"), flux_bar * served.energy));
    CHECK_THAT(served.angular_momentum_horizon,
               WithinAbs(row.at("Ldot_hor"), flux_bar * served.angular_momentum));
    CHECK_THAT(shipped().alpha(orbit), WithinRel(row.at("alpha"), alpha_bar));
  }
}

TEST_CASE("no recorded measurement passes its estimate, or the published worst case") {
  const std::vector<Row> rows =
      csv_rows(read_file(GSFDB_SOURCE_DIR "/docs/figures/verification.csv"));
  for (const Row& row : rows) {
    CAPTURE(row.at("p"), row.at("e"));
    const Orbit orbit = orbit_of(row);
    CHECK(row.at("force_error") < std::min(force_bar(orbit), shipped().force_error(orbit)));
    CHECK(row.at("flux_error") < std::min(flux_bar, shipped().fluxes(orbit).error));
    CHECK(row.at("alpha_error") < alpha_bar);
    CHECK(row.at("redshift_error") < std::min(redshift_bar, shipped().redshift(orbit).error));
    CHECK(row.at("amplitude_error") < std::min(amplitude_bar, shipped().amplitude_error(orbit)));
  }
  CHECK(rows.size() > 200);
}

TEST_CASE("the force's estimate covers the harmonics that fade out between the nodes") {
  store::Contents contents = store::read_contents(shipped().database());
  contents.dropped_factor = 0;
  const Model whole(detail::build_tables(std::move(contents)));
  // The worst of 8,000 random orbits.
  for (const Orbit orbit : {Orbit{7.844, 0.893}, {14.695, 0.753}, {7.794, 0.858}}) {
    CAPTURE(orbit.p, orbit.e);
    const double lost = force_error(orbit, shipped().harmonics(orbit), whole.harmonics(orbit));
    CHECK(lost > 1e-6);
    CHECK(lost < shipped().force_error(orbit));
  }
}

TEST_CASE("the shipped fluxes have the faint humps of the spectrum, and claim no wider error") {
  // From gsfdb solve --show fluxes --tol 1e-13. Without the humps it is off by 3e-11.
  const Fluxes served = shipped().fluxes({28, 0.9});
  CHECK(served.error < 2e-11);
  CHECK_THAT(served.energy, WithinRel(1.267181556604237e-07, served.error));
}

TEST_CASE("the shipped spin fluxes agree with a separate solver") {
  const std::vector<Row> rows = reference_table("spin_fluxes.tsv");
  CHECK(rows.size() == 7);
  for (const Row& row : rows) {
    CAPTURE(row.at("p"), row.at("e"));
    const Fluxes served = shipped().spin_fluxes(orbit_of(row));
    CHECK_THAT(served.energy_infinity, WithinRel(row.at("Edot_inf"), spin_flux_bar));
    CHECK_THAT(served.energy_horizon, WithinRel(row.at("Edot_hor"), 2e-5));
    CHECK_THAT(served.angular_momentum_infinity, WithinRel(row.at("Ldot_inf"), spin_flux_bar));
    CHECK_THAT(served.angular_momentum_horizon, WithinRel(row.at("Ldot_hor"), 2e-5));
  }
}

TEST_CASE("the shipped spin fluxes are even in e") {
  const double p = GENERATE(6.021, 6.3, 10.0, 200.0);
  const double e = 1e-5 * (p - 6) / (p - 4);
  for (const auto part : {&Fluxes::energy, &Fluxes::angular_momentum, &Fluxes::eccentric_excess}) {
    const auto change = [&](double to) {
      return shipped().spin_fluxes({p, to}).*part / shipped().spin_fluxes({p, 0}).*part - 1;
    };
    // A term in e would only double. The allowance is for round-off.
    CHECK_THAT(change(2 * e), WithinAbs(4 * change(e), 3e-14));
  }
}

TEST_CASE("the shipped redshift agrees with the post-Newtonian series up to e = 0.9") {
  const std::vector<Row> rows = reference_table("post_newtonian_redshifts.tsv");
  CHECK(rows.size() == 9);
  for (const Row& row : rows) {
    CAPTURE(row.at("p"), row.at("e"));
    CHECK_THAT(shipped().redshift(orbit_of(row)).u1, WithinRel(row.at("U1"), 1e-9));
  }
}

TEST_CASE("the shipped redshift agrees with published values, and with the separate solver") {
  int compared = 0;
  const auto check = [&](Orbit orbit, double u1, double its_error) {
    CAPTURE(orbit.p, orbit.e);
    const Redshift served = shipped().redshift(orbit);
    CHECK_THAT(served.u1, WithinRel(u1, std::min(redshift_bar, served.error) + its_error));
    ++compared;
  };
  for (const Row& row : reference_table("circular_redshifts.tsv")) {
    if (row.at("r0") <= 200) check({row.at("r0"), 0}, row.at("U1"), 0);
  }
  for (const Row& row : reference_table("redshifts.tsv")) {
    check(orbit_of(row), row.at("U1"), row.at("error"));
    CHECK_THAT(shipped().redshift(orbit_of(row)).u0, WithinRel(row.at("U0"), 1e-11));
  }
  CHECK(compared == 24);
}

TEST_CASE("the shipped amplitudes agree with a Teukolsky code") {
  using Modes = std::map<std::array<int, 3>, std::complex<double>>;
  std::map<std::pair<double, double>, Modes> orbits;
  for (const Row& row : reference_table("waveform_modes.tsv")) {
    const auto index = [&](const char* name) { return static_cast<int>(row.at(name)); };
    orbits[{row.at("p"), row.at("e")}][{index("l"), index("m"), index("n")}] = {row.at("re"),
                                                                                row.at("im")};
  }
  CHECK(orbits.size() == 7);
  for (auto& [elements, misses] : orbits) {
    const Orbit orbit{elements.first, elements.second};
    const auto size = [](const Modes& modes) {
      double sum = 0;
      for (const auto& mode : modes) sum += std::norm(mode.second);
      return std::sqrt(sum);
    };
    const double whole = size(misses);
    const Amplitudes served = shipped().amplitudes(orbit, misses.rbegin()->first[0]);
    for (const auto& mode : served.modes) misses[{mode.l, mode.m, mode.n}] -= mode.value;
    CAPTURE(orbit.p, orbit.e);
    CHECK(size(misses) / whole < std::min(amplitude_bar, served.error));
  }
}

TEST_CASE("on circular orbits the shipped fluxes and alpha agree with published values") {
  for (const Row& row : reference_table("circular_fluxes.tsv")) {
    const double r = row.at("r0");
    CAPTURE(r);
    const Fluxes served = shipped().fluxes({r, 0});
    CHECK_THAT(served.energy_infinity, WithinRel(row.at("Edot_inf"), flux_bar));
    CHECK_THAT(served.energy_horizon, WithinRel(row.at("Edot_hor"), 1e-6));
    CHECK_THAT(served.angular_momentum,
               WithinRel(std::pow(r, 1.5) * (row.at("Edot_inf") + row.at("Edot_hor")), flux_bar));
    CHECK_THAT(shipped().alpha({r, 0}), WithinRel(1 / std::sqrt(r * (r - 3)), alpha_bar));
  }
}

TEST_CASE("the shipped hybrid force has the served fluxes as its averages") {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> unit;
  for (int k = 0; k < 200; ++k) {
    const double e = 0.9 * unit(random);
    const Orbit orbit{6 + 2 * e + 0.02 * std::pow(9600, unit(random)), e};
    CAPTURE(orbit.p, orbit.e);
    const Dissipation mean = mean_dissipation(orbit, shipped().harmonics(orbit));
    CHECK_THAT(mean.work, WithinRel(shipped().fluxes(orbit).energy, 1e-11));
    CHECK_THAT(mean.torque, WithinRel(shipped().fluxes(orbit).angular_momentum, 1e-11));
  }
}

TEST_CASE("at e = 0 every shipped harmonic from the second on vanishes faster than e") {
  for (int k = 0; k <= 200; ++k) {
    const double p = 6 + 0.021 * std::pow(9200, k / 200.0);
    const std::vector<Harmonic> harmonics = shipped().harmonics({p, 1e-30});
    double largest = 0;
    for (std::size_t n = 2; n < harmonics.size(); ++n) {
      largest = worst_of(largest, std::abs(harmonics[n].radial_cons / harmonics[1].radial_cons));
    }
    CAPTURE(p);
    CHECK(largest < 1e-13);
  }
}

TEST_CASE("far out, the shipped rates approach those of Peters") {
  // Peters (1964), at e = 0. The first relativistic corrections are a few times 1/p.
  const AveragedRates rates = shipped().averages({100, 1e-8});
  CHECK_THAT(rates.dp_dt, WithinRel(-64.0 / 5 * 1e-6, 0.05));
  CHECK_THAT(rates.dlne_dt, WithinRel(-304.0 / 15 * 1e-8, 0.05));
}

}  // namespace gsfdb::testing
