// The tracker against its model, on seeded sequences of orbits.
#include <gsfdb/tracker.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <random>

#include "interp/opening/build_tables.hpp"
#include "numerics/worst.hpp"
#include "tests/interp/toy_force.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

const Model& shipped() {
  static const Model model(GSFDB_SOURCE_DIR "/data/gsfdb.sqlite");
  return model;
}

/// Bouts of slow drift and wobble, with wild trial steps. A bout starts anywhere, often on an edge
/// or at a tiny e, and goes at any pace.
class Wanderer {
 public:
  Wanderer(const Model& model, unsigned seed) : model_(model), random_(seed) {}

  void start_bout() {
    const Domain domain = model_.domain();
    const std::array es{0.0, domain.e_max, 1e-12, domain.e_max * std::pow(1e-5, unit())};
    const std::size_t choice = random_() % 10;
    const double e = choice < es.size() ? es[choice] : domain.e_max * unit();
    const double share = std::clamp(1.2 * unit() - 0.1, 0.0, 1.0);
    const double gap = domain.gap_min * std::pow((domain.p_max - 6) / domain.gap_min, share);
    orbit_ = confined({6 + 2 * e + gap, e});
    const double pace = 1e-4 * std::pow(1e-2, unit());
    step_ = {pace * gap * (2 * unit() - 1), pace * std::min(gap, 1.0) * (unit() - 0.5)};
  }

  Orbit next() {
    orbit_ = confined({orbit_.p + step_.p, orbit_.e + step_.e});
    const double wobble = unit() < 0.02 ? 3000 : 30;
    return confined({orbit_.p + wobble * (unit() - 0.5) * step_.p,
                     orbit_.e + wobble * (unit() - 0.5) * step_.e});
  }

  double unit() { return static_cast<double>(random_()) / std::mt19937::max(); }

 private:
  Orbit confined(Orbit orbit) const {
    const double e = std::clamp(orbit.e, 0.0, model_.domain().e_max);
    const auto [least, greatest] = model_.p_range(e);
    return {std::clamp(orbit.p, least, greatest), e};
  }

  const Model& model_;
  std::mt19937 random_;
  Orbit orbit_, step_;
};

struct Agreement {
  double force = 0;      ///< Relative to the force at that point.
  double component = 0;  ///< Relative to each component's largest value in the bout.
  double rates = 0;      ///< The same, for the rates.
  double estimate = 0;
  double local_share = 0;  ///< Of the calls, those that the model did not answer.
};

Agreement compare(const Model& model, ForceKind kind, int bouts) {
  constexpr int length = 300;
  Tracker tracker(model, kind);
  Wanderer wanderer(model, 26);
  Agreement worst;
  for (int bout = 0; bout < bouts; ++bout) {
    wanderer.start_bout();
    std::array<double, 6> misses{}, sizes{};
    for (int k = 0; k < length; ++k) {
      const Orbit orbit = wanderer.next();
      const double chi = 100 * (wanderer.unit() - 0.5);
      const Force a = tracker.force(orbit, chi);
      const Force b = model.force(orbit, chi, kind);
      const OsculatingRates c = tracker.rates(orbit, chi);
      const OsculatingRates d = model.rates(orbit, chi, kind);
      const std::array got{a.t, a.r, a.phi, c.dp_dt, c.de_dt, c.e_dchi0_dt};
      const std::array exact{b.t, b.r, b.phi, d.dp_dt, d.de_dt, d.e_dchi0_dt};
      for (std::size_t i = 0; i < got.size(); ++i) {
        misses[i] = worst_of(misses[i], std::abs(got[i] - exact[i]));
        sizes[i] = worst_of(sizes[i], std::abs(exact[i]));
      }
      const double r = orbit.p / (1 + orbit.e * std::cos(chi));
      for (const auto part : {&Force::conservative, &Force::dissipative}) {
        const ForceVector& x = a.*part;
        const ForceVector& y = b.*part;
        worst.force = worst_of(worst.force, std::hypot(x.t - y.t, x.r - y.r, r * (x.phi - y.phi)) /
                                                std::hypot(b.t, b.r, r * b.phi));
      }
      worst.estimate = worst_of(worst.estimate, std::abs(a.error / b.error - 1));
      worst.local_share += (a.r != b.r ? 1.0 : 0.0) / (bouts * length);
    }
    for (std::size_t i = 0; i < 3; ++i) {
      worst.component = worst_of(worst.component, misses[i] / sizes[i]);
      worst.rates = worst_of(worst.rates, misses[i + 3] / sizes[i + 3]);
    }
  }
  return worst;
}

void check_agreement(const Agreement& worst) {
  CAPTURE(worst.force * 1e9, worst.component * 1e9, worst.rates * 1e9);
  CHECK(worst.force < 1e-9);
  CHECK(worst.component < 1e-9);
  CHECK(worst.rates < 1e-9);
  CHECK(worst.estimate < 1e-3);
  // Else the test would compare the model with itself.
  CHECK(worst.local_share > 0.3);
}

/// Calls it until it has an expansion about this orbit.
void settle(Tracker& tracker, Orbit orbit) {
  for (int k = 0; k < 1000; ++k) tracker.force(orbit, 0);
}

}  // namespace

TEST_CASE("a tracker agrees with the shipped model on any sequence of orbits") {
  check_agreement(compare(shipped(), ForceKind::hybrid, 500));
  check_agreement(compare(shipped(), ForceKind::lorenz, 100));
}

TEST_CASE("a tracker agrees with a rough model too, with every instruction set") {
  const store::Chart chart = GENERATE(store::Chart{0.02, 100, 0.8}, store::Chart{3, 11, 0.01});
  const store::Contents contents = toy_contents(chart, {5, 4}, {5, 4}, 1e-4);
  for (const detail::Kernels& kernels : detail::supported_kernels()) {
    CAPTURE(kernels.name, chart.gap_min);
    check_agreement(
        compare(Model(detail::build_tables(contents, "", kernels)), ForceKind::hybrid, 60));
  }
}

TEST_CASE("a tracker refuses what its model refuses, just past an edge that it has followed") {
  const Model& model = shipped();
  const Domain domain = model.domain();
  const double inner = model.p_range(0.3).first;
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const std::vector<std::pair<Orbit, Orbit>> edges{
      {{10, 0}, {10, -1e-300}},
      {{10, domain.e_max}, {10, std::nextafter(domain.e_max, 1.0)}},
      {{domain.p_max, 0.3}, {std::nextafter(domain.p_max, 1e9), 0.3}},
      {{inner + 1e-12, 0.3}, {inner - 1e-12, 0.3}},
      {{10, 0.3}, {nan, 0.3}},
      {{10, 0.3}, {10, nan}}};
  Tracker tracker(model);
  for (const auto& edge : edges) {
    const Orbit inside = edge.first;
    const Orbit outside = edge.second;
    settle(tracker, inside);
    const double before = tracker.force(inside, 1).r;
    for (int repeat = 0; repeat < 2; ++repeat) {
      CHECK_THROWS_WITH(tracker.force(outside, 1), Contains("outside the database's range"));
      CHECK_THROWS_AS(tracker.rates(outside, 1), std::domain_error);
    }
    CHECK_THROWS_WITH(tracker.force(inside, nan), Contains("chi = nan"));
    CHECK(tracker.force(inside, 1e300).r == model.force(inside, 1e300).r);
    CHECK(tracker.force(inside, 1).r == before);
  }
}

TEST_CASE("a tracker keeps its expansion through a trial step, and so does a copy") {
  Tracker tracker(shipped());
  settle(tracker, {10, 0.5});
  const Orbit near{10.0002, 0.50001};
  const double before = tracker.force(near, 1).r;
  REQUIRE(before != shipped().force(near, 1).r);
  CHECK(tracker.force({30, 0.1}, 1).r == shipped().force({30, 0.1}, 1).r);
  Tracker copy(shipped(), ForceKind::lorenz);
  copy = tracker;
  CHECK(tracker.force(near, 1).r == before);
  settle(tracker, {12, 0.2});
  CHECK(copy.force(near, 1).r == before);
}

}  // namespace gsfdb::testing
