#include "inspiral/averaging/change_of_elements.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

#include "inspiral/averaging/oscillation.hpp"
#include "inspiral/edges.hpp"
#include "numerics/bracketed_root.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::detail {
namespace {

/// Calls `improve(refined)`, which returns how far it moved the elements, until they have settled.
/// Each round gains a factor of the order of the corrections.
template <class Improve>
void iterate(const Improve& improve) {
  constexpr double settled = 3e-15;
  double before = improve(false);
  for (int round = 0; round < 30; ++round) {
    const double change = improve(true);
    // The next change would be smaller by the same factor. One that is no smaller is round-off.
    if (change * change <= settled * before || (round > 1 && change >= before)) return;
    before = change;
  }
}

/// The u of oscillation.hpp about one mean orbit, at any theta.
class Offsets {
 public:
  /// The leading order alone is ten times as cheap.
  Offsets(const RateSource& source, const InspiralPoint& mean, bool refined) {
    const Model& model = source.model();
    const Orbit orbit = confined(model.domain(), {mean.p, mean.e});
    const CycleGrid grid = CycleGrid::fine(orbit);
    strength_ = source.force_strength(orbit);
    stretch_ = grid.stretch();
    integrals_ = refined && strength_ > 0
                     ? Oscillation(model, grid, orbit).refined(strength_)
                     : grid.integrate(grid.rates(strength_ > 0 ? &model : nullptr, orbit));
  }

  Quantities at(double theta) const {
    const double w_lead = anomaly_lead(theta, 1 / stretch_);
    Quantities u = integrals_.periodic.at(theta + w_lead);
    for (int i = 0; i < of::count; ++i) {
      u[i] = (u[i] + integrals_.mean[i] * w_lead) * (i < of::p ? 1 : strength_);
    }
    return u;
  }

 private:
  double strength_, stretch_;
  Integrals integrals_;
};

/// The rates that carry the mean elements between the mean time at theta and the particle's own,
/// by the implicit midpoint rule.
struct Bridge {
  Bridge(const RateSource& source, const InspiralPoint& a, const InspiralPoint& b)
      : rates(source.drift_within_cycle(
            confined(source.model().domain(), {(a.p + b.p) / 2, (a.e + b.e) / 2}))) {}

  InspiralPoint carry(const InspiralPoint& x, double time) const {
    return {x.t, x.p + time * rates.dp_dt, x.e * std::exp(time * rates.dlne_dt),
            x.chi + time * rates.dchi_dt, x.phi + time * rates.dphi_dt};
  }

  MeanRates rates;
};

double within_a_turn(double phase) { return std::atan2(std::sin(phase), std::cos(phase)); }

}  // namespace

InspiralPoint to_osculating(const RateSource& source, const InspiralPoint& mean) {
  using std::numbers::pi;
  const double anomaly = within_a_turn(mean.chi);
  InspiralPoint at_theta = mean;
  Quantities u{};
  iterate([&](bool refined) {
    const Offsets offsets(source, at_theta, refined);
    const Bridge bridge(source, at_theta, mean);
    u = offsets.at(bracketed_root(
        [&](double theta) {
          return theta + offsets.at(theta)[of::t] * bridge.rates.dchi_dt - anomaly;
        },
        anomaly - 2 * pi, anomaly + 2 * pi));
    const InspiralPoint before = std::exchange(at_theta, bridge.carry(mean, -u[of::t]));
    return worst_of(std::abs(at_theta.p - before.p), std::abs(at_theta.e - before.e));
  });
  at_theta.p += u[of::p];
  at_theta.phi += u[of::phi];
  add_to_eccentricity(at_theta, u[of::e], u[of::turn]);
  return at_theta;
}

InspiralPoint to_mean(const RateSource& source, const InspiralPoint& osculating) {
  const double chi = within_a_turn(osculating.chi);
  InspiralPoint at_theta = osculating;
  double lead = 0;  // theta - chi.
  Quantities u{};
  iterate([&](bool refined) {
    u = Offsets(source, at_theta, refined).at(chi + lead);
    const std::complex<double> vector =
        osculating.e - std::complex(u[of::e], -u[of::turn]) * std::polar(1.0, lead);
    const double change = worst_of(std::abs(osculating.p - u[of::p] - at_theta.p),
                                   std::abs(vector - std::polar(at_theta.e, lead)));
    lead = std::arg(vector);
    at_theta = {osculating.t, osculating.p - u[of::p], std::abs(vector), osculating.chi + lead,
                osculating.phi - u[of::phi]};
    return change;
  });
  InspiralPoint mean = at_theta;
  for (int round = 0; round < 8; ++round)
    mean = Bridge(source, at_theta, mean).carry(at_theta, u[of::t]);
  return mean;
}

}  // namespace gsfdb::detail
