#include "inspiral/rates/post_adiabatic/terms.hpp"

#include <algorithm>
#include <cmath>

#include "inspiral/rates/post_adiabatic/action_rates.hpp"
#include "inspiral/rates/post_adiabatic/second_order_flux.hpp"
#include "numerics/chebyshev_surface.hpp"
#include "orbit/frequencies.hpp"

namespace gsfdb::detail {
namespace {

/// From further losses of the actions, in the sense of `rates_from_losses`.
Corrections from_losses(Orbit orbit, AveragedRates adiabatic, double angular, double radial,
                        double frequency_shift) {
  const AveragedRates added = rates_from_losses(orbit, angular, radial);
  return {.p = added.dp_dt / adiabatic.dp_dt,
          .e = added.dlne_dt / adiabatic.dp_dt,
          .phi = frequency_shift};
}

/// delta L holds the redshift's slopes, so its own slope would magnify the interpolation's ripples
/// to a tenth of the whole term near the edges. This fit leaves them out.
class SmoothDeltaL {
 public:
  explicit SmoothDeltaL(const Model& model)
      : square_(
            {model.domain().gap_min + offset, model.domain().p_max + offset, model.domain().e_max}),
        scaled_([&](double x, double y) {
          const auto [p, e] = square_.orbit({x, y});
          const Orbit orbit = confined(model.domain(), {p - offset, e});
          return binding(model, orbit).delta_angular_momentum * std::sqrt(orbit.p);
        }) {}

  /// Its rate, where the orbit changes at these rates.
  double rate(const Model& model, Orbit orbit, AveragedRates rates) const {
    const double de_dt = orbit.e * rates.dlne_dt;
    const double time =
        small_length(model, orbit, 1e-5) / (std::abs(rates.dp_dt) + 2 * std::abs(de_dt));
    const auto after = [&](double t) {
      const Orbit moved{orbit.p + t * rates.dp_dt, orbit.e + t * de_dt};
      const auto [x, y] = square_.place({moved.p + offset, moved.e});
      return scaled_(x, y) / std::sqrt(moved.p);
    };
    return (after(time) - after(-time)) / (2 * time);
  }

 private:
  /// delta L is nearly regular at the separatrix, so the fit is in the logarithm of the gap plus
  /// this.
  static constexpr double offset = 0.2;

  Square square_;
  ChebyshevSurface<22, 14> scaled_;
};

/// The further loss of E0 - Omega_phi L0 with spin is Omega_r G_r1 + per_energy Edot + per_momentum
/// Ldot.
struct SpinLoss {
  explicit SpinLoss(Orbit orbit) : geodesic(orbit_constants(orbit)) {
    const Binding shifts = spin_shifts(orbit);
    const double l = geodesic.angular_momentum;
    per_energy = shifts.delta_ln_omega - geodesic.energy / l + geodesic.omega_phi / 2;
    per_momentum = shifts.delta_energy / l;
  }

  OrbitConstants geodesic;
  double per_energy, per_momentum;
};

}  // namespace

Corrections self_force_terms(const Model& model, Orbit orbit) {
  const Binding shifts = binding(model, orbit);
  const FluxTerms g = second_order_fluxes(orbit, shifts);
  const Fluxes fluxes = model.fluxes(orbit);
  const AveragedRates adiabatic = model.averages(orbit);
  const double delta_l_rate =
      model.cached<SmoothDeltaL>([&] { return SmoothDeltaL(model); }).rate(model, orbit, adiabatic);
  // It is L + nu delta L that the flux carries away, so L loses the growth of delta L too.
  return from_losses(orbit, adiabatic, fluxes.angular_momentum * g.angular + delta_l_rate,
                     fluxes.eccentric_excess * g.radial, shifts.delta_ln_omega);
}

Corrections uncertain_terms(const Model& model, Orbit orbit) {
  const FluxTerms g = uncertain_term(orbit);
  const Fluxes fluxes = model.fluxes(orbit);
  return from_losses(orbit, model.averages(orbit), fluxes.angular_momentum * g.angular,
                     fluxes.eccentric_excess * g.radial, 0);
}

Binding spin_shifts(Orbit orbit) {
  const OrbitConstants geodesic = orbit_constants(orbit);
  const double energy = geodesic.energy;
  const double l = geodesic.angular_momentum;
  return {-(1 - energy * energy) / (2 * l), energy / 2,
          1.5 / (l * geodesic_clocks(orbit).u0.value())};
}

Corrections spin_terms(const Model& model, Orbit orbit) {
  const Fluxes fluxes = model.fluxes(orbit);
  const Fluxes slopes = model.spin_fluxes(orbit);
  // With Edot = Omega_phi Ldot + e^2 excess, the factor of Ldot is of order e^2. At this least e,
  // it keeps six digits, and is within 1e-6 of its limit.
  const double e = std::max(orbit.e, 1e-4 * std::min(1.0, std::sqrt(gap(orbit))));
  const SpinLoss near({orbit.p, e});
  const double per_ldot = (near.per_energy * near.geodesic.omega_phi + near.per_momentum) / (e * e);
  const double radial = slopes.eccentric_excess + near.per_energy * fluxes.eccentric_excess +
                        per_ldot * fluxes.angular_momentum;
  return from_losses(orbit, model.averages(orbit), slopes.angular_momentum - fluxes.energy / 2,
                     radial, spin_shifts(orbit).delta_ln_omega);
}

}  // namespace gsfdb::detail
