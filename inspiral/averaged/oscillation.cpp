#include "inspiral/averaged/oscillation.hpp"

#include <algorithm>
#include <cmath>

#include "inspiral/angle.hpp"
#include "inspiral/edges.hpp"
#include "orbit/osculating_basis.hpp"

namespace gsfdb::detail {

Oscillation::Oscillation(const Model& model, const CycleGrid& grid, Orbit mean)
    : model_(model),
      grid_(grid),
      mean_(mean),
      rates_(grid.rates(&model, mean)),
      integrals_(grid.integrate(rates_)),
      leading_(grid.oscillations(integrals_)) {
  // A difference along the inspiral: backwards, unless that leaves the domain.
  const Quantities& flow = integrals_.mean;
  const auto moved = [&](double psi) {
    return Orbit{mean.p + psi * flow[of::p], mean.e + psi * flow[of::e]};
  };
  double psi = 1e-6 * gap(mean) / flow[of::p];
  if (outer_clearance(model.domain(), moved(psi)).first < 0) psi = -psi;
  const Integrals nearby = grid.integrate(grid.rates(&model, confined(model.domain(), moved(psi))));
  leading_drift_ = grid.oscillations(nearby);
  for (int i = 0; i < of::count; ++i) {
    mean_drift_[i] = (nearby.mean[i] - flow[i]) / psi;
    for (int k = 0; k < grid.size(); ++k) {
      leading_drift_[k][i] = (leading_drift_[k][i] - leading_[k][i]) / psi;
    }
  }
}

Samples Oscillation::displaced_rates(const Samples& u, double scale, bool elements) const {
  const Domain domain = model_.domain();
  // The equations hold a little way past the force's domain.
  const Domain wider{domain.gap_min / 4, 2 * domain.p_max, (1 + domain.e_max) / 2};
  Samples rates(u.size());
  for (int k = 0; k < grid_.size(); ++k) {
    const double along = mean_.e + scale * u[k][of::e];
    const double back = scale * u[k][of::turn];
    const Orbit orbit =
        confined(wider, {mean_.p + scale * u[k][of::p], std::sqrt(along * along + back * back)});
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

Samples Oscillation::next_rates(double q, bool elements) const {
  // Below this e, round-off hides n. What it multiplies then has no effect on the phase.
  const double n = mean_.e > 1e-9 ? q * integrals_.mean[of::turn] / mean_.e : 0;
  const double inverse_pace = 1 / (1 - std::clamp(n, -0.5, 0.5));
  Samples rates = displaced_rates(leading_, q, elements);
  for (int k = 0; k < grid_.size(); ++k) {
    rates[k][of::e] += n * leading_[k][of::turn];
    rates[k][of::turn] -= n * leading_[k][of::e];
    for (int i = 0; i < of::count; ++i) {
      rates[k][i] = (rates[k][i] - q * leading_drift_[k][i]) * inverse_pace;
    }
  }
  return rates;
}

Quantities Oscillation::mean_rates(double q) const {
  const Samples u = grid_.oscillations(grid_.integrate(next_rates(q)));
  Quantities mean = grid_.mean(displaced_rates(u, q, true));
  const double pace = 1 - q * mean[of::turn] / mean_.e;
  for (double& rate : mean) rate /= pace;
  return mean;
}

// The mean elements and phases are those of the particle's own time, which is u_t ahead of the mean
// time at theta. Expanding about it gives the terms with D.
Samples Oscillation::phase_shifts(double q) const {
  const Integrals next = grid_.integrate(next_rates(q, false));
  Samples shifts = grid_.oscillations(next);
  const double period = integrals_.mean[of::t];  // Over 2 pi.
  const double omega_phi = integrals_.mean[of::phi] / period;
  const double period_drift = q * mean_drift_[of::t] / period;
  const double omega_phi_drift = (q * mean_drift_[of::phi] / period - omega_phi * period_drift);
  const double period_change = next.mean[of::t] / period - 1;
  const double omega_phi_change = next.mean[of::phi] / next.mean[of::t] - omega_phi;
  for (int k = 0; k < grid_.size(); ++k) {
    const double ahead = leading_[k][of::t];
    const double psi_ahead = ahead / period;
    const auto first_order = [&](int i) {
      return shifts[k][i] - leading_[k][i] - psi_ahead * q * leading_drift_[k][i];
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
