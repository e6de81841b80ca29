#include "inspiral/averaging/oscillation.hpp"

#include <algorithm>
#include <cmath>

#include "inspiral/edges.hpp"
#include "numerics/angle.hpp"
#include "orbit/osculating_basis.hpp"

namespace gsfdb::detail {
namespace {

Samples slopes(Samples nearby, const Samples& here, double distance) {
  for (std::size_t k = 0; k < here.size(); ++k) {
    for (int i = 0; i < of::count; ++i) nearby[k][i] = (nearby[k][i] - here[k][i]) * (1 / distance);
  }
  return nearby;
}

}  // namespace

Oscillation::Oscillation(const Model& model, const CycleGrid& grid, Orbit mean)
    : model_(model),
      grid_(grid),
      mean_(mean),
      rates_(grid.rates(&model, mean)),
      integrals_(grid.integrate(rates_)) {
  const auto [orbit, distance] = neighbour(integrals_.mean);
  const Integrals nearby = grid.integrate(grid.rates(&model, orbit));
  leading_.u = grid.oscillations(integrals_);
  leading_.drift = slopes(grid.oscillations(nearby), leading_.u, distance);
  mean_drift_ = slopes({nearby.mean}, {integrals_.mean}, distance).front();
}

std::pair<Orbit, double> Oscillation::neighbour(const Quantities& flow) const {
  const auto moved = [&](double distance) {
    return Orbit{mean_.p + distance * flow[of::p], mean_.e + distance * flow[of::e]};
  };
  // Backwards, unless that leaves the domain. The step leaves digits for a difference of
  // differences.
  double distance = 3e-5 * gap(mean_) / integrals_.mean[of::p];
  if (outer_clearance(model_.domain(), moved(distance)).first < 0) distance = -distance;
  return {confined(model_.domain(), moved(distance)), distance};
}

Samples Oscillation::displaced_rates(const Samples& u, double q, bool elements) const {
  const Domain domain = model_.domain();
  // The equations hold a little way past the force's domain.
  const Domain wider{domain.gap_min / 4, 2 * domain.p_max, (1 + domain.e_max) / 2};
  Samples rates(u.size());
  for (int k = 0; k < grid_.size(); ++k) {
    const double along = mean_.e + q * u[k][of::e];
    const double back = q * u[k][of::turn];
    const Orbit orbit =
        confined(wider, {mean_.p + q * u[k][of::p], std::sqrt(along * along + back * back)});
    const double lag = angle_of(back, along);
    const double chi = grid_[k].chi - lag;
    const OsculatingBasis basis(orbit, cos_sin(chi));
    rates[k] = {basis.dt_dchi, basis.dphi_dchi};
    if (!elements) continue;

    const Force force = model_.force(confined(domain, orbit), chi);
    const auto [dp, de, turn] = basis.rates(basis.dt_dchi * force.r, basis.dt_dchi * force.phi);
    const auto [cosine, sine] = cos_sin(lag);
    rates[k][of::p] = dp;
    rates[k][of::e] = de * cosine - turn * sine;
    rates[k][of::turn] = turn * cosine + de * sine;
  }
  return rates;
}

double Oscillation::lag_rate(const Quantities& mean, double q) const {
  // Below this e, round-off hides n. What it multiplies then has no effect on the phase.
  return mean_.e > 1e-9 ? std::clamp(q * mean[of::turn] / mean_.e, -0.5, 0.5) : 0;
}

Integrals Oscillation::improve(const Approximation& known, double q, bool elements) const {
  Samples rates = displaced_rates(known.u, q, elements);
  const double n = lag_rate(elements ? grid_.mean(rates) : integrals_.mean, q);
  const double inverse_pace = 1 / (1 - n);
  for (int k = 0; k < grid_.size(); ++k) {
    rates[k][of::e] += n * known.u[k][of::turn];
    rates[k][of::turn] -= n * known.u[k][of::e];
    for (int i = 0; i < of::count; ++i) {
      rates[k][i] = (rates[k][i] - q * known.drift[k][i]) * inverse_pace;
    }
  }
  return grid_.integrate(std::move(rates));
}

Integrals Oscillation::refined(double q) const {
  const Integrals second = improve(leading_, q);
  const auto [orbit, distance] = neighbour(second.mean);
  const Oscillation nearby(model_, grid_, orbit);
  Approximation known{grid_.oscillations(second), {}};
  // Those mean rates are per unit theta, and D is per unit psi.
  known.drift = slopes(grid_.oscillations(nearby.improve(nearby.leading_, q)), known.u,
                       distance / (1 - lag_rate(integrals_.mean, q)));
  return improve(known, q);
}

Quantities Oscillation::mean_rates(double q, int order) const {
  const Samples u = grid_.oscillations(order == 2 ? improve(leading_, q) : refined(q));
  Quantities mean = grid_.mean(displaced_rates(u, q, true));
  const double pace = 1 - lag_rate(mean, q);
  for (double& rate : mean) rate /= pace;
  return mean;
}

// The mean elements and phases are those of the particle's own time, which is u_t ahead of the mean
// time at theta. Expanding about it gives the terms with D.
Samples Oscillation::phase_shifts(double q) const {
  const Integrals next = improve(leading_, q, false);
  Samples shifts = grid_.oscillations(next);
  const double period = integrals_.mean[of::t];  // Over 2 pi.
  const double omega_phi = integrals_.mean[of::phi] / period;
  const double period_drift = q * mean_drift_[of::t] / period;
  const double omega_phi_drift = (q * mean_drift_[of::phi] / period - omega_phi * period_drift);
  const double period_change = next.mean[of::t] / period - 1;
  const double omega_phi_change = next.mean[of::phi] / next.mean[of::t] - omega_phi;
  for (int k = 0; k < grid_.size(); ++k) {
    const double ahead = leading_.u[k][of::t];
    const double psi_ahead = ahead / period;
    const auto first_order = [&](int i) {
      return shifts[k][i] - leading_.u[k][i] - psi_ahead * q * leading_.drift[k][i];
    };
    const double delay =
        first_order(of::t) + ahead * (period_drift * psi_ahead / 2 - period_change);
    const double chi = -delay / rates_[k][of::t];
    const double phi = first_order(of::phi) - omega_phi * first_order(of::t) +
                       ahead * (omega_phi_drift * psi_ahead / 2 - omega_phi_change) +
                       (rates_[k][of::phi] - omega_phi * rates_[k][of::t]) * chi;
    shifts[k] = {chi, phi};
  }
  return shifts;
}

}  // namespace gsfdb::detail
