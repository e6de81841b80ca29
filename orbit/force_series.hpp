// The force along one orbit as a Fourier series in chi; see `Harmonic` for its definition.
#pragma once

#include <span>

#include <gsfdb/orbit.hpp>

namespace gsfdb {

/// The force at `chi`, with its `error` left at zero.
Force force_from_harmonics(Orbit orbit, std::span<const Harmonic> harmonics, double chi);

/// The force error of `trial`: the largest error of each of Ft_cons, Ft_diss, Fr_cons and Fr_diss
/// over the orbit, divided by that part's largest magnitude, and the worst of these. Parts that
/// vanish are left out.
double force_error(Orbit orbit, std::span<const Harmonic> trial, std::span<const Harmonic> truth);

/// The flux error of `trial`: the worse relative error of the two total fluxes.
double flux_error(const Fluxes& trial, const Fluxes& truth);

/// Mean rates at which the force removes E and L, in the units of `Fluxes`.
struct Dissipation {
  double work = 0;
  double torque = 0;
};

/// Eqs. (2.40), (2.41) and (5.5) of Osburn et al. (2014), arXiv:1409.4419.
Dissipation mean_dissipation(Orbit orbit, std::span<const Harmonic> harmonics);

/// Turns a Lorenz force into the hybrid one, whose averages equal `fluxes`, by replacing the mean
/// of the torque and the coefficient of sin(chi) in r^2 F^r. Needs at least four harmonics.
/// It does the job of Eqs. (5.6) to (5.8), and keeps the force orthogonal to u.
void impose_fluxes(Orbit orbit, const Fluxes& fluxes, std::span<Harmonic> harmonics);

}  // namespace gsfdb
