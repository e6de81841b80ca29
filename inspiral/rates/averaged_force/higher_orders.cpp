#include "inspiral/rates/averaged_force/higher_orders.hpp"

#include <algorithm>
#include <cmath>

#include "inspiral/averaging/oscillation.hpp"
#include "inspiral/edges.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::detail {
namespace {

/// The change of the rates over (dp, de), from one side, with an error of third order.
Samples differences(const Model& model, const CycleGrid& grid, Orbit orbit, const Samples& rates,
                    double dp, double de) {
  const auto moved = [&](int steps) {
    return grid.rates(&model,
                      confined(model.domain(), {orbit.p + steps * dp, orbit.e + steps * de}));
  };
  Samples change = moved(1);
  const Samples far = moved(2);
  for (int k = 0; k < grid.size(); ++k) {
    for (int i = 0; i < of::count; ++i) {
      change[k][i] = 2 * (change[k][i] - rates[k][i]) - 0.5 * (far[k][i] - rates[k][i]);
    }
  }
  return change;
}

Corrections relative(const Quantities& terms, const Quantities& mean) {
  return {terms[of::p] / mean[of::p], terms[of::e] / mean[of::p], terms[of::t] / mean[of::t],
          terms[of::phi] / mean[of::phi]};
}

/// A higher order, which `difference(oscillation, q)` takes from the mean rates at small mass
/// ratios. At q, the elements swing by this share of the gap.
template <class Difference>
Corrections by_differences(const Model& model, Orbit orbit, double share,
                           const Difference& difference) {
  // The terms are even in e, and change on the scale of a quarter of the gap. So a floor on e costs
  // little. It keeps out the force's own error, which each derivative divides by e.
  const Domain domain = model.domain();
  const double e = std::hypot(orbit.e, std::min({25 * share * gap(orbit), 0.02, domain.e_max / 2}));
  const double swing = std::min(small_length(model, orbit, share), share);
  const double inner_e = std::min(e, domain.e_max - swing);
  const Orbit inside = confined({domain.gap_min + swing, domain.p_max - swing, inner_e},
                                {orbit.p + 2 * (inner_e - orbit.e), inner_e});
  const CycleGrid grid = CycleGrid::fine(inside, 0.5);
  const Oscillation oscillation(model, grid, inside);
  double largest = 0;
  for (const Quantities& y : oscillation.leading()) {
    largest = worst_of(largest, std::abs(y[of::p]) + 2 * std::hypot(y[of::e], y[of::turn]));
  }
  Quantities terms = difference(oscillation, 0.9 * swing / largest);
  terms[of::e] *= orbit.e / inside.e;
  return relative(terms, oscillation.integrals().mean);
}

}  // namespace

Corrections first_order_corrections(const Model& model, Orbit orbit) {
  const Domain domain = model.domain();
  const bool circular = orbit.e == 0;
  if (circular) orbit = confined(domain, {orbit.p, nearly_circular});
  const CycleGrid grid = CycleGrid::fine(orbit);
  const Samples rates = grid.rates(&model, orbit);
  const Integrals integrals = grid.integrate(rates);
  const Samples y = grid.oscillations(integrals);

  // Both differences lead into the domain. On the inner edge, that in e must follow the edge.
  const auto [p_least, p_greatest] = model.p_range(orbit.e);
  const double h = small_length(model, orbit, 1e-5);
  const bool inner_half = orbit.p - p_least < p_greatest - orbit.p;
  const double dp = inner_half ? h : -h;
  const double de = std::copysign(std::min(h, 1e-5), domain.e_max / 2 - orbit.e);
  const double slant = inner_half && de > 0 ? 2 * de : 0;
  const Samples along_p = differences(model, grid, orbit, rates, dp, 0);
  const Samples along_e = differences(model, grid, orbit, rates, slant, de);

  Samples terms(rates.size());
  for (int k = 0; k < grid.size(); ++k) {
    const double dchi0_dpsi = rates[k][of::turn] / orbit.e;
    const double e_steps = y[k][of::e] / de;
    const double p_steps = (y[k][of::p] - slant * e_steps) / dp;
    for (int i = 0; i < of::count; ++i) {
      terms[k][i] = rates[k][i] * dchi0_dpsi + along_p[k][i] * p_steps + along_e[k][i] * e_steps;
    }
  }
  Corrections b = relative(grid.mean(terms), integrals.mean);
  if (circular) b.e = 0;
  return b;
}

Corrections second_order_corrections(const Model& model, Orbit orbit) {
  return by_differences(model, orbit, 2e-4, [](const Oscillation& oscillation, double q) {
    const Quantities ahead = oscillation.mean_rates(q, 2);
    const Quantities behind = oscillation.mean_rates(-q, 2);
    Quantities terms = oscillation.integrals().mean;
    for (int i = 0; i < of::count; ++i)
      terms[i] = ((ahead[i] + behind[i]) / 2 - terms[i]) / (q * q);
    return terms;
  });
}

Corrections third_order_corrections(const Model& model, Orbit orbit) {
  return by_differences(model, orbit, 3e-3, [](const Oscillation& oscillation, double q) {
    // At a tenth of the mass ratio, the odd part of the rates is that of first order alone.
    Quantities terms{};
    for (const int sign : {1, -1}) {
      const Quantities far = oscillation.mean_rates(sign * q, 3);
      const Quantities near = oscillation.mean_rates(sign * q / 10, 2);
      for (int i = 0; i < of::count; ++i)
        terms[i] += sign * (far[i] - 10 * near[i]) / (2 * q * q * q);
    }
    return terms;
  });
}

}  // namespace gsfdb::detail
