#include "inspiral/rates/post_adiabatic/terms.hpp"

#include <algorithm>
#include <cmath>

#include "inspiral/rates/post_adiabatic/action_rates.hpp"
#include "inspiral/rates/post_adiabatic/second_order_flux.hpp"
#include "orbit/frequencies.hpp"

namespace gsfdb::detail {
namespace {

/// From further losses of the actions, in the sense of `rates_from_losses`.
Corrections from_losses(const Model& model, Orbit orbit, double angular, double radial,
                        double frequency_shift) {
  const AveragedRates added = rates_from_losses(orbit, angular, radial);
  const double dp_dt = model.averages(orbit).dp_dt;
  return {.p = added.dp_dt / dp_dt, .e = added.dlne_dt / dp_dt, .phi = frequency_shift};
}

/// d(delta L)/dt along the adiabatic inspiral, per unit nu, by a central difference. On an edge it
/// is that of an orbit just inside.
double delta_l_rate(const Model& model, Orbit orbit) {
  const double step = small_length(model, orbit, 3e-6);
  const Orbit centre = clear_of_edges(model.domain(), orbit, 0, 2 * step);
  const AveragedRates rates = model.averages(centre);
  const double de_dt = centre.e * rates.dlne_dt;
  const double time = step / (std::abs(rates.dp_dt) + 2 * std::abs(de_dt));
  const auto after = [&](double t) {
    return binding(model, {centre.p + t * rates.dp_dt, centre.e + t * de_dt})
        .delta_angular_momentum;
  };
  return (after(time) - after(-time)) / (2 * time);
}

}  // namespace

Corrections self_force_terms(const Model& model, Orbit orbit) {
  const Binding shifts = binding(model, orbit);
  const FluxTerms g = second_order_fluxes(orbit, shifts);
  const Fluxes fluxes = model.fluxes(orbit);
  // It is L + nu delta L that the flux carries away, so L loses the growth of delta L too.
  return from_losses(model, orbit, fluxes.angular_momentum * g.angular + delta_l_rate(model, orbit),
                     fluxes.eccentric_excess * g.radial, shifts.delta_ln_omega);
}

Corrections uncertain_terms(const Model& model, Orbit orbit) {
  const FluxTerms g = uncertain_term(orbit);
  const Fluxes fluxes = model.fluxes(orbit);
  return from_losses(model, orbit, fluxes.angular_momentum * g.angular,
                     fluxes.eccentric_excess * g.radial, 0);
}

Binding spin_shifts(Orbit orbit) {
  const OrbitConstants geodesic = orbit_constants(orbit);
  const double energy = geodesic.energy;
  const double l = geodesic.angular_momentum;
  return {-(1 - energy * energy) / (2 * l), energy / 2,
          1.5 / (l * geodesic_clocks(orbit).u0.value())};
}

}  // namespace gsfdb::detail
