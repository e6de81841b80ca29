// The averaged equations and the change of elements, as users call them.
#include <gsfdb/averaging.hpp>

#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

#include "inspiral/averaging/change_of_elements.hpp"
#include "inspiral/averaging/oscillation.hpp"
#include "inspiral/edges.hpp"
#include "inspiral/rates/averaged_force/higher_orders.hpp"
#include "inspiral/requirements.hpp"
#include "numerics/bracketed_root.hpp"
#include "numerics/worst.hpp"

namespace gsfdb {
namespace detail {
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
  Offsets(const MeanEquations& equations, const InspiralPoint& mean, bool refined) {
    const Model& model = equations.model();
    const Orbit orbit = confined(model.domain(), {mean.p, mean.e});
    const CycleGrid grid = CycleGrid::fine(orbit);
    strength_ = equations.strength(orbit);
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
/// by the implicit midpoint rule. p and e move only as strongly as they oscillate.
struct Bridge {
  Bridge(const MeanEquations& equations, const InspiralPoint& a, const InspiralPoint& b) {
    const Orbit middle = confined(equations.model().domain(), {(a.p + b.p) / 2, (a.e + b.e) / 2});
    const double strength = equations.strength(middle);
    const double share = strength > 0 ? strength / equations.mass_ratio() : 0;
    rates = equations.rates(middle);
    rates.dp_dt *= share;
    rates.dlne_dt *= share;
  }

  InspiralPoint carry(const InspiralPoint& x, double time) const {
    return {x.t, x.p + time * rates.dp_dt, x.e * std::exp(time * rates.dlne_dt),
            x.chi + time * rates.dchi_dt, x.phi + time * rates.dphi_dt};
  }

  MeanRates rates;
};

double within_a_turn(double phase) { return std::atan2(std::sin(phase), std::cos(phase)); }

InspiralPoint to_osculating(const MeanEquations& equations, const InspiralPoint& mean) {
  using std::numbers::pi;
  const double anomaly = within_a_turn(mean.chi);
  InspiralPoint at_theta = mean;
  Quantities u{};
  iterate([&](bool refined) {
    const Offsets offsets(equations, at_theta, refined);
    const Bridge bridge(equations, at_theta, mean);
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

MeanEquations checked_equations(const Model& model, double mass_ratio, bool distant_time = false) {
  require_within("the mass ratio mu/M", mass_ratio, 0, inspiral_limits::mass_ratio_max);
  return {model, mass_ratio, true, distant_time};
}

}  // namespace

InspiralPoint to_mean(const MeanEquations& equations, const InspiralPoint& osculating) {
  const double chi = within_a_turn(osculating.chi);
  InspiralPoint at_theta = osculating;
  double lead = 0;  // theta - chi.
  Quantities u{};
  iterate([&](bool refined) {
    u = Offsets(equations, at_theta, refined).at(chi + lead);
    const std::complex<double> vector =
        osculating.e - std::complex(u[of::e], -u[of::turn]) * std::polar(1.0, lead);
    const double change = worst_of(std::abs(osculating.p - u[of::p] - at_theta.p),
                                   std::abs(vector - std::polar(at_theta.e, lead)));
    lead = std::arg(vector);
    at_theta = {osculating.t, osculating.p - u[of::p], std::abs(vector), osculating.chi + lead,
                osculating.phi - u[of::phi]};
    return change;
  });
  const MeanEquations lorenz = equations.in_lorenz_time();
  InspiralPoint mean = at_theta;
  for (int round = 0; round < 8; ++round)
    mean = Bridge(lorenz, at_theta, mean).carry(at_theta, u[of::t]);
  return mean;
}

}  // namespace detail

MeanRates mean_rates(const Model& model, Orbit mean, double mass_ratio, bool distant_time) {
  return detail::checked_equations(model, mass_ratio, distant_time).rates(mean);
}

InspiralPoint mean_elements(const Model& model, const InspiralPoint& osculating,
                            double mass_ratio) {
  detail::require_point(model, osculating);
  return detail::to_mean(detail::checked_equations(model, mass_ratio), osculating);
}

InspiralPoint osculating_elements(const Model& model, const InspiralPoint& mean,
                                  double mass_ratio) {
  detail::require_point(model, mean);
  return detail::to_osculating(detail::checked_equations(model, mass_ratio), mean);
}

double periapsis_advance(const Model& model, double p) {
  const double alpha = model.alpha({p, 0});
  // On the inner edge this moves p a little, and the large terms below cancel only at the same p.
  const Orbit orbit = detail::confined(model.domain(), {p, detail::nearly_circular});
  const detail::Corrections b = detail::first_order_corrections(model, orbit);
  // The relative shifts of the two frequencies at fixed p, on a distant observer's clock.
  const double radial = -b.t - alpha;
  const double azimuthal = radial + b.phi;
  return 2 * (1 - 6 / orbit.p) * (radial - azimuthal) + 4 / orbit.p * (1 + azimuthal);
}

}  // namespace gsfdb
