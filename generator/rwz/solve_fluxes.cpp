// The adaptive sums over l, m and n of the Regge-Wheeler-Zerilli fluxes, and of their slopes in
// the spin.
#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <vector>

#include "generator/flux_sum.hpp"
#include "generator/numerics/harmonic_sum.hpp"
#include "generator/numerics/source_quadrature.hpp"
#include "generator/rwz/master_modes.hpp"
#include "generator/rwz/spinning_particle.hpp"
#include "generator/solve.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator {
namespace {

constexpr double round_off = std::numeric_limits<double>::epsilon();

/// The eccentric excess comes from modes of amplitude e, so below this it loses its digits.
double least_resolved_e(Orbit orbit) { return 2e-4 * std::min(1.0, gap(orbit)); }

/// What one lane of the currents adds to the sum: the mode's fluxes, or their slopes in the spin.
Fluxes term_of(const GeodesicParticle&, const RadiatingMode& mode,
               const MasterModes<GeodesicParticle>::Currents& currents, int lane) {
  return mode_fluxes(mode, currents.infinity[lane], currents.horizon[lane]);
}

Fluxes term_of(const SpinningParticle& particle, const RadiatingMode& mode,
               const MasterModes<SpinningParticle>::Currents& currents, int lane) {
  const auto& [infinity, horizon] = currents;
  Fluxes slopes = mode_fluxes(mode, infinity.slope()[lane], horizon.slope()[lane]);
  // The spin also changes the frequency, which is in the energy flux alone.
  add_fluxes(slopes,
             mode_fluxes({.l = mode.l, .omega = mode.omega}, infinity.value()[lane],
                         horizon.value()[lane]),
             particle.frequency_shift());
  return slopes;
}

/// About the size of the sum, over that of the Newtonian fluxes.
double relative_size(const GeodesicParticle&) { return 1; }
double relative_size(const SpinningParticle& particle) {
  return 4 * particle.geodesic().energy / particle.geodesic().angular_momentum;
}

/// Eq. (5.2) of Osburn et al. (2014), arXiv:1409.4419.
template <class Particle>
class FluxSum {
 public:
  FluxSum(Orbit orbit, const FluxSettings& settings)
      : orbit_(orbit),
        settings_(settings),
        quadrature_(orbit),
        particle_(quadrature_.trajectory()),
        mode_tolerance_(1e-4 * settings.tolerance),
        per_e2_(orbit.e >= least_resolved_e(orbit) / 2 ? 1 / (orbit.e * orbit.e) : 0),
        precision_(std::max(round_off, 1e-2 * settings.tolerance * (per_e2_ > 0 ? orbit.e : 1))) {
    // Peters and Mathews (1963) and Peters (1964), only to judge which modes matter.
    const double e2 = orbit.e * orbit.e;
    const double common =
        relative_size(particle_) * 6.4 * std::pow(1 - e2, 1.5) * std::pow(orbit.p, -3.5);
    energy_scale_ = common * (1 + 73 * e2 / 24 + 37 * e2 * e2 / 96) * std::pow(orbit.p, -1.5);
    angular_momentum_scale_ = common * (1 + 7 * e2 / 8);
  }

  Fluxes run() {
    constexpr int highest_l = 90;
    Fluxes total;
    double dropped = 0;
    double previous = std::numeric_limits<double>::infinity();
    // At high l only the m nearest to l radiate.
    int depth = 2;
    double precision = precision_;
    for (int l = 2;; ++l) {
      const int lowest_m = std::max(0, l - depth);
      const auto multipoles = parallel_map(l - lowest_m + 1, settings_.threads, [&](int k) {
        return multipole(l, lowest_m + k, precision);
      });
      Fluxes level;
      depth = 2;
      for (std::size_t k = 0; k < multipoles.size(); ++k) {
        add_fluxes(level, multipoles[k]);
        dropped += multipoles[k].error;
        if (share(multipoles[k]) > 10 * mode_tolerance_) {
          depth = std::max(depth, static_cast<int>(multipoles.size() - k) + 1);
        }
      }
      add_fluxes(total, level);

      const double ratio = std::min(level.energy / previous, 0.9);
      const double tail = ratio / (1 - ratio);
      previous = level.energy;
      // Fluxes are squares, so the amplitudes of a faint multipole need fewer digits.
      precision = precision_ / std::sqrt(std::clamp(share(level), settings_.tolerance, 1.0));
      if (l == highest_l || (l >= 4 && !(tail * share(level) > settings_.tolerance / 2))) {
        add_fluxes(total, level, tail);
        total.error = tail * share(level) / 2 + dropped + 3 * precision_ + 200 * round_off;
        return total;
      }
    }
  }

 private:
  double share(const Fluxes& part) const {
    return worst_of(std::abs(part.energy) / energy_scale_,
                    std::abs(part.angular_momentum) / angular_momentum_scale_,
                    0.1 * std::abs(part.eccentric_excess) / energy_scale_);
  }

  /// The n that a sum must cover, lest it end in the dip at omega = 0. The humps beyond the dip
  /// fade with e, and so does the reach towards them.
  std::pair<int, int> range(int l, int m) const {
    const auto [first, last] = quadrature_.stationary_range(m);
    const auto [first_hump, last_hump] = quadrature_.humps(l, m);
    const auto reach = [&](int distance) {
      return static_cast<int>(orbit_.e * std::max(0, distance));
    };
    return {first - reach(first - first_hump), last + reach(last_hump - last)};
  }

  /// Its `error` is the share of the total that the sum over n left out.
  Fluxes multipole(int l, int m, double precision) {
    const Trajectory<double>& trajectory = quadrature_.trajectory();
    MasterModes<Particle> modes(l, m, particle_);
    const double faintest = mode_tolerance_ * std::pow(orbit_.p, -2.5);
    Fluxes sum;
    std::vector<double> taper;
    const auto add_batch = [&](int first_n) {
      const Pack omega = quadrature_.frequencies(m, first_n);
      const Pack count = multiplicity(m, first_n);
      const auto& nodes =
          quadrature_.tapered_nodes(l, m, first_n, first_n + pack_size - 1, 0, precision, taper);
      const auto currents = modes.solve(omega, first_n, nodes, taper, precision, faintest);
      Pack sizes{};
      for (int k = 0; k < (orbit_.e == 0 ? 1 : pack_size); ++k) {
        const Fluxes mode =
            term_of(particle_, {l, m, omega[k], (first_n + k) * trajectory.omega_r() * per_e2_},
                    currents, k);
        add_fluxes(sum, mode, count[k]);
        sizes[k] = count[k] * share(mode) / mode_tolerance_;
      }
      return sizes;
    };
    if (orbit_.e == 0) {
      add_batch(0);
    } else {
      // The spectrum's tail is some 1 / (1 - e)^1.5 harmonics long.
      const double tail = 0.3 / std::pow(1 - orbit_.e, 1.5);
      const int quiet_modes = std::max(3, static_cast<int>(1.5 * tail));
      sum.error =
          sum_over_harmonics(m, range(l, m), add_batch, quiet_modes) * mode_tolerance_ * tail;
    }
    return sum;
  }

  Orbit orbit_;
  FluxSettings settings_;
  SourceQuadrature quadrature_;
  Particle particle_;
  double mode_tolerance_, per_e2_, precision_;
  double energy_scale_ = 0;
  double angular_momentum_scale_ = 0;
};

template <class Particle>
Fluxes sum_fluxes(Orbit orbit, const FluxSettings& settings) {
  require_solvable(orbit);
  require_valid_effort(settings.tolerance, settings.threads);
  Fluxes fluxes = FluxSum<Particle>(orbit, settings).run();
  if (const double near = least_resolved_e(orbit); orbit.e < near) {
    // The excess is a smooth function of e^2, so two nearby orbits give it.
    const auto excess = [&](double e) {
      return FluxSum<Particle>({orbit.p, e}, settings).run().eccentric_excess;
    };
    const double first = excess(near);
    const double ratio = orbit.e / near;
    fluxes.eccentric_excess = first + (excess(2 * near) - first) * (ratio * ratio - 1) / 3;
  }
  if (!std::isfinite(fluxes.energy + fluxes.eccentric_excess)) {
    throw std::runtime_error("the sum over modes is not finite");
  }
  return fluxes;
}

}  // namespace

Fluxes solve_fluxes(Orbit orbit, const FluxSettings& settings) {
  return sum_fluxes<GeodesicParticle>(orbit, settings);
}

Fluxes solve_spin_fluxes(Orbit orbit, const FluxSettings& settings) {
  return sum_fluxes<SpinningParticle>(orbit, settings);
}

}  // namespace gsfdb::generator
