// The interpolation, on a toy force whose exact value is known everywhere.
#include <gsfdb/model.hpp>
#include <gsfdb/tracker.hpp>

#include <array>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <new>
#include <numbers>
#include <random>
#include <sstream>
#include <thread>

#include "interp/opening/build_tables.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"
#include "orbit/geodesic.hpp"
#include "tests/interp/toy_force.hpp"
#include "tests/support/catch.hpp"

namespace {
thread_local long allocations = 0;
}

void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size + 1)) return memory;
  throw std::bad_alloc();
}
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size + 1);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace gsfdb::testing {
namespace {

using std::numbers::pi;

constexpr store::Chart chart{.gap_min = 0.02, .p_max = 100, .e_max = 0.8};

const store::Contents& full_contents() {
  static const store::Contents contents = toy_contents(chart, {40, 24}, {48, 32}, 1e-9);
  return contents;
}

const Model& full_model() {
  static const Model model(detail::build_tables(full_contents()));
  return model;
}

/// The corners, then seeded orbits that are even in the chart.
std::vector<Orbit> test_orbits(int count) {
  std::vector<Orbit> orbits{{6.02 + 2e-4, 1e-4}, {7.62, 0.8}, {100, 1e-4}, {100, 0.8}};
  std::mt19937 random(7);
  std::uniform_real_distribution<double> unit;
  while (std::ssize(orbits) < count) {
    const double x = 0.995 * unit(random);
    orbits.push_back(chart.orbit(x, unit(random)));
  }
  return orbits;
}

double distance(const ForceVector& a, const ForceVector& b) {
  return std::hypot(a.t - b.t, a.r - b.r, a.phi - b.phi);
}
ForceVector total(const Force& force) { return {force.t, force.r, force.phi}; }

}  // namespace

TEST_CASE("between the nodes the model follows the exact force, fluxes and alpha") {
  const Model& model = full_model();
  for (const Orbit orbit : test_orbits(100)) {
    CAPTURE(orbit.p, orbit.e);
    const store::ForceNode exact = toy_force(orbit);
    const double bar = gap(orbit) < 0.3 ? 1e-5 : 1e-6;
    for (const ForceKind kind : {ForceKind::lorenz, ForceKind::hybrid}) {
      CHECK(force_error(orbit, model.harmonics(orbit, kind), exact.harmonics) < bar);
    }
    CHECK_THAT(model.alpha(orbit), WithinRel(exact.alpha, 1e-8));
    const Fluxes served = model.fluxes(orbit);
    const Fluxes fluxes = toy_fluxes(orbit);
    CHECK(flux_error(served, fluxes) < 1e-9);
    CHECK_THAT(served.energy_horizon, WithinRel(fluxes.energy_horizon, 1e-8));
    CHECK_THAT(served.angular_momentum_infinity, WithinRel(fluxes.angular_momentum_infinity, 1e-9));
  }
}

TEST_CASE("a dipole grid follows a kink that the force grid cannot") {
  const bool along_e = GENERATE(false, true);
  const auto kink = [&](Orbit orbit) {
    const double u = (along_e ? chart.y(gap(orbit), orbit.e) : chart.x(gap(orbit))) - 0.53;
    return Harmonic{.radial_cons = 0.1 * u * std::abs(u)};
  };
  const auto kinked = [&](Orbit orbit, std::vector<Harmonic> harmonics) {
    harmonics[0].radial_cons += kink(orbit).radial_cons;
    return harmonics;
  };
  const auto worst_error = [&](store::GridShape factor) {
    store::Contents contents = full_contents();
    contents.dipole_factor = factor;
    for (int index = 0; index < contents.force_shape.size(); ++index) {
      auto& harmonics = contents.forces[index].harmonics;
      harmonics = kinked(node_orbit(chart, contents.force_shape, index), harmonics);
    }
    const store::GridShape dense = dipole_shape(contents.force_shape, factor);
    for (int index = 0; index < dense.size(); ++index) {
      contents.dipoles.push_back({{kink(node_orbit(chart, dense, index))}});
    }
    const Model model(detail::build_tables(contents));
    double worst = 0;
    for (int k = 0; k < 20; ++k) {
      const double u = 0.48 + 0.005 * k;
      const Orbit orbit = along_e ? chart.orbit(0.4, u) : chart.orbit(u, 0.4);
      const double error = force_error(orbit, model.harmonics(orbit, ForceKind::lorenz),
                                       kinked(orbit, toy_force(orbit).harmonics));
      CAPTURE(along_e, factor.along_p, factor.along_e);
      CHECK(error < 3 * model.force_error(orbit));
      worst = worst_of(worst, error);
    }
    return worst;
  };
  const double without = worst_error({1, 1});
  CHECK(worst_error({along_e ? 1 : 3, along_e ? 3 : 1}) < without / 4);
  CHECK(worst_error({3, 5}) < without / 4);
}

TEST_CASE("dipole nodes that end at different harmonics do not roughen the force") {
  // Every fifth node is cut short, as in format 1, so that the others' harmonic 4 is of no use.
  store::Contents contents = toy_contents(chart, {8, 6}, {10, 8}, 1e-8);
  const Model plain(detail::build_tables(contents));
  contents.dipole_factor = {3, 3};
  contents.dipoles.assign(9 * contents.forces.size(), {{{}, {}, {}, {}, {.torque_diss = 1e-4}}});
  for (std::size_t index = 0; index < contents.dipoles.size(); index += 5) {
    contents.dipoles[index].harmonics = {{}, {}, {.radial_cons = 1e-30}};
  }
  const Orbit orbit{9, 0.5};
  CHECK(force_error(orbit, Model(detail::build_tables(contents)).harmonics(orbit),
                    plain.harmonics(orbit)) < 1e-8);
}

TEST_CASE("the flux estimate holds beside a resonance, where Ldot is not smooth") {
  const auto fluxes_at = [](Orbit orbit) {
    const OrbitConstants constants = orbit_constants(orbit);
    const double omega = constants.omega_phi - 2 * constants.omega_r;
    const double x = omega / std::hypot(omega, 0.01);
    Fluxes fluxes = toy_fluxes(orbit);
    const double factor = 1 + 1e-5 * std::pow(x, 5) * std::abs(x);
    for (double* part :
         std::array{&fluxes.energy, &fluxes.angular_momentum, &fluxes.eccentric_excess})
      *part *= factor;
    return fluxes;
  };
  store::Contents contents = toy_contents(chart, {4, 3}, {GENERATE(50, 54, 57), 40}, 1e-3);
  for (int index = 0; index < contents.flux_shape.size(); ++index) {
    contents.fluxes[index] = fluxes_at(node_orbit(chart, contents.flux_shape, index));
  }
  const Model model(detail::build_tables(contents));
  for (int k = 0; k < 40; ++k) {
    const Orbit orbit{7.9 + 0.03 * k, 0.7};
    const Fluxes served = model.fluxes(orbit);
    CAPTURE(orbit.p);
    CHECK(flux_error(served, fluxes_at(orbit)) < served.error);
  }
}

TEST_CASE("the error estimates are never below a third of the true errors, on any grid") {
  const std::vector<Orbit> orbits = test_orbits(60);
  for (const store::GridShape shape :
       {store::GridShape{2, 2}, {4, 3}, {6, 6}, {8, 6}, {5, 16}, {24, 4}, {16, 12}, {40, 24}}) {
    const Model model(detail::build_tables(toy_contents(chart, shape, shape, 1e-7)));
    for (const Orbit orbit : orbits) {
      CAPTURE(shape.along_p, shape.along_e, orbit.p, orbit.e);
      const std::vector<Harmonic> exact = toy_force(orbit).harmonics;
      for (const ForceKind kind : {ForceKind::lorenz, ForceKind::hybrid}) {
        CHECK(force_error(orbit, model.harmonics(orbit, kind), exact) <
              3 * model.force_error(orbit));
      }
      const Fluxes served = model.fluxes(orbit);
      CHECK(flux_error(served, toy_fluxes(orbit)) < 3 * served.error);
    }
  }
  CHECK(full_model().force_error({10, 0.5}) < 1e-6);
  CHECK(full_model().fluxes({10, 0.5}).error < 1e-9);
}

TEST_CASE("a denser grid for the dipole resolves what the force grid cannot") {
  // A ripple along x, too fine for the force grid, stands in for the dipole's kinks.
  const auto ripple = [](Orbit orbit) { return 1e-3 * std::sin(50 * chart.x(gap(orbit))); };
  store::Contents contents = toy_contents(chart, {20, 14}, {24, 16}, 1e-8);
  for (int index = 0; index < contents.force_shape.size(); ++index) {
    contents.forces[index].harmonics[0].radial_cons +=
        ripple(node_orbit(chart, contents.force_shape, index));
  }
  const Model without(detail::build_tables(contents));
  contents.dipole_factor = {3, 1};
  const store::GridShape dense = dipole_shape(contents.force_shape, {3, 1});
  for (int index = 0; index < dense.size(); ++index) {
    contents.dipoles.push_back({{{.radial_cons = ripple(node_orbit(chart, dense, index))}}});
  }
  const Model with(detail::build_tables(contents));

  const Orbit orbit{12, 0.3};
  std::vector<Harmonic> exact = toy_force(orbit).harmonics;
  exact[0].radial_cons += ripple(orbit);
  CHECK(force_error(orbit, without.harmonics(orbit), exact) > 1e-4);
  CHECK(force_error(orbit, with.harmonics(orbit), exact) < 1e-5);
}

TEST_CASE("the hybrid force is orthogonal to u, and its averages are the served fluxes") {
  // On so coarse a grid the interpolated Lorenz force is far from balancing the fluxes.
  const Model coarse(detail::build_tables(toy_contents(chart, {5, 4}, {12, 8}, 1e-5)));
  for (const Model& model : {coarse, full_model()}) {
    for (const Orbit orbit : test_orbits(40)) {
      CAPTURE(orbit.p, orbit.e);
      const Geodesic geodesic(orbit.p, orbit.e);
      const OrbitForce along = model.along(orbit);
      const int points = 300;
      const double weight = model.constants(orbit).omega_r / points;
      double work = 0;
      double torque = 0;
      double worst_overlap = 0;
      for (int k = 0; k < points; ++k) {
        const double chi = 2 * pi * k / points;
        const auto x = geodesic.at(chi);
        const Force force = along(chi);
        const double radial = x.u_r * force.r / x.f;
        const double azimuthal = geodesic.angular_momentum * force.phi;
        worst_overlap =
            worst_of(worst_overlap, std::abs(radial + azimuthal - geodesic.energy * force.t) /
                                        (std::abs(radial) + std::abs(azimuthal)));
        work -= weight * x.f * force.dissipative.t * x.dtau_dchi;
        torque -= weight * x.r * x.r * force.dissipative.phi * x.dtau_dchi;
      }
      CHECK(worst_overlap < 1e-12);
      CHECK_THAT(work, WithinRel(model.fluxes(orbit).energy, 1e-11));
      CHECK_THAT(torque, WithinRel(model.fluxes(orbit).angular_momentum, 1e-11));
    }
  }
  const Orbit orbit{10, 0.5};
  const Dissipation lorenz = mean_dissipation(orbit, coarse.harmonics(orbit, ForceKind::lorenz));
  CHECK(std::abs(lorenz.work / coarse.fluxes(orbit).energy - 1) > 1e-5);
}

TEST_CASE("imposing fluxes on a series sets its averages") {
  for (const Orbit orbit : {Orbit{10, 0}, {7.7, 0.8}, {40, 0.3}}) {
    std::vector<Harmonic> harmonics = toy_force(orbit).harmonics;
    Fluxes fluxes{.angular_momentum = 1e-3, .eccentric_excess = 2e-5};
    fluxes.energy = orbit_constants(orbit).omega_phi * 1e-3 + orbit.e * orbit.e * 2e-5;
    impose_fluxes(orbit, fluxes, harmonics);
    CHECK_THAT(mean_dissipation(orbit, harmonics).work, WithinRel(fluxes.energy, 1e-12));
    CHECK_THAT(mean_dissipation(orbit, harmonics).torque, WithinRel(1e-3, 1e-12));
  }
}

TEST_CASE("the averaged rates are the time averages of the osculating ones") {
  const Model& model = full_model();
  for (const Orbit orbit : {Orbit{10, 0.5}, {6.7, 0.3}, {7.7, 0.8}, {80, 0.01}}) {
    CAPTURE(orbit.p, orbit.e);
    const Geodesic geodesic(orbit.p, orbit.e);
    const int points = 500;
    double dp_dt = 0;
    double de_dt = 0;
    for (int k = 0; k < points; ++k) {
      const double chi = 2 * pi * k / points;
      const double weight = geodesic.at(chi).dt_dchi * model.constants(orbit).omega_r / points;
      dp_dt += weight * model.rates(orbit, chi).dp_dt;
      de_dt += weight * model.rates(orbit, chi).de_dt;
    }
    CHECK_THAT(model.averages(orbit).dp_dt, WithinRel(dp_dt, 1e-9));
    CHECK_THAT(model.averages(orbit).dlne_dt, WithinRel(de_dt / orbit.e, 1e-8));
  }
}

TEST_CASE("everything is finite and continuous at e = 0") {
  const Model& model = full_model();
  const double p = GENERATE(6.03, 10.0, 100.0);
  const double e = GENERATE(-0.0, 5e-324, 1e-300, 1e-12);
  CAPTURE(p, e);
  const Force circular = model.force({p, 0}, 0);
  CHECK(circular.conservative.t == 0);
  CHECK(circular.dissipative.r == 0);
  CHECK_THAT(model.force({p, e}, 1).t, WithinRel(circular.t, 1e-6));
  CHECK_THAT(model.force({p, e}, 1).r, WithinRel(circular.r, 1e-9));
  CHECK_THAT(model.rates({p, e}, 1).de_dt, WithinRel(model.rates({p, 0}, 1).de_dt, 1e-8));
  CHECK_THAT(model.derivatives({p, e}, 1).d_de.r,
             WithinRel(model.derivatives({p, 0}, 1).d_de.r, 1e-8));
  CHECK_THAT(model.averages({p, e}).dlne_dt, WithinRel(model.averages({p, 0}).dlne_dt, 1e-9));
}

TEST_CASE("nearly circular orbits keep their digits") {
  const Model& model = full_model();
  CHECK_THAT(model.averages({10, 1e-8}).dlne_dt, WithinRel(model.averages({10, 0}).dlne_dt, 1e-12));
  // The parts that go as e, and the second harmonic, which goes as e^2.
  const Force small = model.force({10, 1e-5}, pi / 2);
  const Force tiny = model.force({10, 1e-100}, pi / 2);
  CHECK_THAT(tiny.dissipative.r / 1e-100, WithinRel(small.dissipative.r / 1e-5, 1e-6));
  CHECK_THAT(tiny.conservative.t / 1e-100, WithinRel(small.conservative.t / 1e-5, 1e-6));
  CHECK_THAT(model.harmonics({10, 1e-8})[2].torque_diss / 1e-16,
             WithinRel(toy_force({10, 1e-3}).harmonics[2].torque_diss / 1e-6, 1e-3));
}

TEST_CASE("the derivatives agree with differences") {
  const Model& model = full_model();
  const ForceKind kind = GENERATE(ForceKind::hybrid, ForceKind::lorenz);
  for (const Orbit orbit : {Orbit{10, 0.5}, {6.7, 0.3}, {7.7, 0.79}, {80, 0.01}}) {
    CAPTURE(orbit.p, orbit.e);
    const double chi = 0.7;
    const auto difference = [&](double dp, double de, double dchi) {
      const Force a = model.force({orbit.p + dp, orbit.e + de}, chi + dchi, kind);
      const Force b = model.force({orbit.p - dp, orbit.e - de}, chi - dchi, kind);
      const double step = 2 * (dp + de + dchi);
      return ForceVector{(a.t - b.t) / step, (a.r - b.r) / step, (a.phi - b.phi) / step};
    };
    const ForceDerivatives d = model.derivatives(orbit, chi, kind);
    CHECK(distance(total(d.value), total(model.force(orbit, chi, kind))) == 0);
    CHECK(distance(d.d_dp, difference(1e-5, 0, 0)) < 1e-7 * distance(d.d_dp, {}));
    CHECK(distance(d.d_de, difference(0, 1e-5, 0)) < 1e-7 * distance(d.d_de, {}));
    CHECK(distance(d.d_dchi, difference(0, 0, 1e-5)) < 1e-7 * distance(d.d_dchi, {}));
  }
}

TEST_CASE("a dropped harmonic fades out with three continuous derivatives") {
  const Model& model = full_model();
  double without = 0.2;
  double with = 0.6;
  const std::size_t n = model.harmonics({10, with}).size() - 1;
  REQUIRE(model.harmonics({10, without}).size() <= n);
  for (int step = 0; step < 50; ++step) {
    const double e = (without + with) / 2;
    (model.harmonics({10, e}).size() > n ? with : without) = e;
  }
  // It rises from the seam as the fourth power of the distance.
  const auto amplitude = [&](double beyond) {
    return model.harmonics({10, with + beyond}).at(n).torque_diss;
  };
  CHECK_THAT(amplitude(2e-5) / amplitude(1e-5), WithinRel(16.0, 1e-2));
}

TEST_CASE("the third derivative has no jump from cell to cell") {
  // The fourth difference over h^4 stays bounded as h shrinks, but would grow as 1/h at a jump.
  // A coarse grid has the roughest splines, and the line crosses many cells and dropped harmonics.
  const Model model(detail::build_tables(toy_contents(chart, {8, 6}, {8, 6}, 1e-4)));
  const auto fourth_derivative = [&](double h) {
    std::vector<double> values;
    for (int k = 0; k * h < 0.6; ++k) {
      values.push_back(model.force({9 + 2 * k * h, 0.7 - k * h}, 0.4).t);
    }
    for (int order = 0; order < 4; ++order) {
      for (std::size_t k = 0; k + 1 < values.size(); ++k) {
        values[k] = (values[k + 1] - values[k]) / h;
      }
      values.pop_back();
    }
    double largest = 0;
    for (const double value : values) largest = worst_of(largest, std::abs(value));
    return largest;
  };
  CHECK(fourth_derivative(5e-4) < 1.3 * fourth_derivative(2e-3));
}

TEST_CASE("the force along an orbit outlives its model, and works at any address") {
  const Orbit orbit{10, 0.5};
  const OrbitForce along = Model(detail::build_tables(full_contents())).along(orbit);
  CHECK(along(1).t == full_model().force(orbit, 1).t);
  // GCC 12 leaves a discarded result misaligned, so the kernels must not assume otherwise.
  STATIC_REQUIRE(alignof(detail::OrbitSeries) == alignof(double));
  CHECK_NOTHROW(full_model().along(orbit));
}

TEST_CASE("a query allocates nothing once its table is built") {
  const Model& model = full_model();
  const Orbit orbit{7.7, 0.8};
  REQUIRE(std::isfinite(model.force({10, 0.1}, 0).r + model.alpha({10, 0.1})));
  const long before = allocations;
  const double sum = model.force(orbit, 1).r + model.along(orbit)(2).r +
                     model.derivatives(orbit, 1).d_dp.r + model.rates(orbit, 1).dp_dt +
                     model.fluxes(orbit).energy + model.averages(orbit).dp_dt + model.alpha(orbit);
  const long after = allocations;
  CHECK(after == before);
  CHECK(std::isfinite(sum));
  CHECK_FALSE(model.harmonics(orbit).empty());
  CHECK(allocations > after);
}

TEST_CASE("a tracker allocates nothing after it is made") {
  Tracker tracker(Model(detail::build_tables(toy_contents(chart, {8, 6}, {8, 6}, 1e-4))));
  const long before = allocations;
  double sum = 0;
  for (int k = 0; k < 20'000; ++k) {
    const Orbit orbit{12 - 1e-5 * k, 0.1 + 0.07 * std::floor(k / 2000.0)};
    sum += tracker.force(orbit, k).r + tracker.rates(orbit, k).dp_dt;
  }
  const long after = allocations;
  CHECK(after == before);
  CHECK(std::isfinite(sum));
}

TEST_CASE("every instruction set gives the same force") {
  for (const detail::Kernels& kernels : detail::supported_kernels()) {
    const Model model(detail::build_tables(full_contents(), "", kernels));
    for (const Orbit orbit : test_orbits(20)) {
      CAPTURE(kernels.name, orbit.p, orbit.e);
      const ForceVector expected =
          total(force_from_harmonics(orbit, full_model().harmonics(orbit), -20.3));
      CHECK(distance(total(model.force(orbit, -20.3)), expected) < 1e-12 * distance(expected, {}));
    }
  }
}

TEST_CASE("threads that share a model get the serial results bit for bit") {
  const Model& model = full_model();
  const std::vector<Orbit> orbits = test_orbits(5000);
  const auto evaluate = [&](std::vector<double>& results) {
    for (const Orbit orbit : orbits) results.push_back(model.force(orbit, orbit.p).t);
  };
  std::vector<std::vector<double>> results(4);
  evaluate(results[0]);
  std::array<std::thread, 3> threads;
  for (int k = 1; k < 4; ++k) threads[k - 1] = std::thread([&, k] { evaluate(results[k]); });
  for (std::thread& thread : threads) thread.join();
  for (int k = 1; k < 4; ++k) CHECK((results[k] == results[0]));
}

TEST_CASE("the edges are accepted as they are typed or reported") {
  const Model& model = full_model();
  for (int k = 0; k <= 800; ++k) {
    const double e = k / 1000.0;
    const auto [least, greatest] = model.p_range(e);
    for (const double p : {least, greatest, (6020 + 2 * k) / 1000.0}) {
      CAPTURE(p, e);
      REQUIRE(model.contains({p, e}));
      REQUIRE(std::isfinite(model.force({p, e}, 1).r));
    }
    REQUIRE_FALSE(model.contains({least - 1e-12, e}));
  }
  const double e = 0.1234567890123457;
  std::ostringstream rounded;
  rounded.precision(15);
  rounded << model.p_range(e).first;
  CHECK_THROWS_WITH(model.alpha({6.25, e}), Contains("[" + rounded.str() + ", 100]"));
  CHECK(model.contains({std::stod(rounded.str()), e}));
}

TEST_CASE("a refusal names the value and the edge, and leaves the model as it was") {
  const Model& model = full_model();
  const double before = model.force({10, 0.5}, 1).r;
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const std::vector<std::pair<Orbit, std::string>> refusals{
      {{6.61, 0.3}, "p = 6.61 is outside the database's range [6.62, 100] at e = 0.3"},
      {{6.61, 0.3}, "inner edge"},
      {{6.5, 0.4}, "below the separatrix"},
      {{100.5, 0.3}, "p_max"},
      {{1.5e10, 0.3}, "p is in units of M"},
      {{10, 0.81}, "e = 0.81 is outside the database's range [0, 0.8]"},
      {{10, 1.5}, "unbound"},
      {{10, -1e-300}, "negative"},
      {{nan, 0.3}, "not a number"},
      {{10, nan}, "not a number"}};
  for (const auto& refusal : refusals) {
    const Orbit orbit = refusal.first;
    CHECK_FALSE(model.contains(orbit));
    CHECK_THROWS_WITH(model.force(orbit, 0), Contains(refusal.second));
    CHECK_THROWS_AS(model.derivatives(orbit, 0), std::domain_error);
    CHECK_THROWS_AS(model.harmonics(orbit), std::domain_error);
    CHECK_THROWS_AS(model.force_error(orbit), std::domain_error);
    CHECK_THROWS_AS(model.fluxes(orbit), std::domain_error);
    CHECK_THROWS_AS(model.alpha(orbit), std::domain_error);
    CHECK_THROWS_AS(model.constants(orbit), std::domain_error);
    CHECK_THROWS_AS(model.averages(orbit), std::domain_error);
  }
  CHECK_THROWS_WITH(model.force({10, 0.5}, nan), Contains("chi = nan"));
  CHECK_THROWS_AS(model.p_range(0.9), std::domain_error);
  CHECK_THROWS_WITH(Model("no-such-file.sqlite"), Contains("no-such-file.sqlite"));
  CHECK_THAT(model.force({10, 0.5}, 1).r, WithinAbs(before, 0));
}

}  // namespace gsfdb::testing
