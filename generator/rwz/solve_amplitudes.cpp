// The waveform amplitudes: which n each multipole needs, and what the rest would add.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "generator/amplitudes.hpp"
#include "generator/numerics/source_quadrature.hpp"
#include "generator/rwz/master_modes.hpp"
#include "generator/solve.hpp"

namespace gsfdb::generator {
namespace {

constexpr double round_off = std::numeric_limits<double>::epsilon();

/// A_lmn / C_lmn, from h_+ - i h_x = sum sqrt((l+2)!/(l-2)!) (Psi_even - i Psi_odd) -2Y_lm / (2 D).
std::complex<double> strain_factor(int l, int m) {
  const double size = 0.5 * std::sqrt((l + 2.0) * (l + 1) * l * (l - 1));
  return (l + m) % 2 == 0 ? std::complex<double>(size, 0) : std::complex<double>(0, -size);
}

/// Sums of squares over some modes: of the amplitudes, and of their numerical errors.
struct Squares {
  double amplitude = 0;
  double noise = 0;
};

struct ComputedMode {
  ModeAmplitude mode;
  double noise = 0;
};

template <class Iterator>
Squares sum_squares(Iterator first, std::ptrdiff_t count) {
  return std::accumulate(first, first + count, Squares{}, [](Squares sum, const ComputedMode& x) {
    return Squares{sum.amplitude + std::norm(x.mode.value), sum.noise + x.noise * x.noise};
  });
}

struct Spectrum {
  std::vector<ModeAmplitude> modes;
  double squared_error = 0;
};

class SpectrumSolver {
 public:
  /// The tolerance is shared evenly among `multipoles` spectra.
  SpectrumSolver(Orbit orbit, double tolerance, int multipoles)
      : orbit_(orbit), tolerance_(tolerance), quadrature_(orbit) {
    const double periapsis_rate = quadrature_.periapsis_rate();
    // Fewer than four modes could be a chance zero of the spectrum.
    window_ = std::max(4, static_cast<int>(periapsis_rate));
    // The quadrupole formula gives |A_22| near 6.3 / r, and the mean of 1 / r is (1 - e^2) / p.
    const double least_norm = 4 * (1 - orbit.e * orbit.e) / orbit.p;
    allowance_ = std::pow(0.3 * tolerance * least_norm, 2) / multipoles;
    // The terms that cancel in a source integral are up to p times the quadrupole.
    precision_ = std::max(round_off, 1e-3 * tolerance / (orbit.p * periapsis_rate));
  }

  Spectrum solve(int l, int m) {
    MasterModes master(l, m, GeodesicParticle(quadrature_.trajectory()));
    if (orbit_.e == 0) {
      if (m == 0) return {};
      const ComputedMode only = batch(master, l, m, 0)[0];
      return {{only.mode}, only.noise * only.noise};
    }

    const auto [first_hump, last_hump] = quadrature_.humps(l, m);
    std::deque<ComputedMode> modes;
    int low = m == 0 ? 1 : first_hump;
    int high = low;
    const auto extend_upwards = [&] {
      for (const ComputedMode& mode : batch(master, l, m, high)) modes.push_back(mode);
      high += pack_size;
    };
    while (high <= last_hump || std::ssize(modes) < window_) extend_upwards();

    // A faint multipole hardly counts in the amplitude error, but its own power should be right
    // too. The power weighs the tails up, by omega^2, which the factor 1e-3 covers.
    const double allowance = std::min(
        allowance_, 1e-3 * tolerance_ * sum_squares(modes.begin(), std::ssize(modes)).amplitude);
    while (is_loud(modes.rbegin(), allowance)) extend_upwards();
    while (m > 0 && is_loud(modes.begin(), allowance)) {
      low -= pack_size;
      const auto more = batch(master, l, m, low);
      modes.insert(modes.begin(), more.begin(), more.end());
    }
    return trimmed(modes, allowance);
  }

 private:
  /// Past the humps, what lies beyond a window holds less than this many times its sum of squares.
  static constexpr double tail_factor = 4;

  /// Whether the modes beyond this end could matter. It is false for a NaN, which ends the sum.
  template <class Iterator>
  bool is_loud(Iterator end, double allowance) const {
    const Squares last = sum_squares(end, window_);
    return tail_factor * last.amplitude > allowance / 8 && last.amplitude > last.noise;
  }

  std::array<ComputedMode, pack_size> batch(MasterModes<GeodesicParticle>& master, int l, int m,
                                            int first_n) {
    const auto& nodes = quadrature_.nodes(
        quadrature_.node_count(l, m, first_n, first_n + pack_size - 1, 0, precision_));
    const auto waves =
        master.waves(quadrature_.frequencies(m, first_n), first_n, nodes, precision_);
    const std::complex<double> factor = strain_factor(l, m);
    std::array<ComputedMode, pack_size> modes;
    for (int k = 0; k < pack_size; ++k) {
      const int n = first_n + k;
      const std::complex<double> wave(waves.amplitude.re[k], waves.amplitude.im[k]);
      // The phase omega t of each node is rounded too.
      const double accuracy = 10 * precision_ + round_off * (50 + 5 * l + std::abs(n));
      modes[k] = {{l, m, n, factor * wave}, accuracy * std::abs(factor) * waves.uncancelled[k]};
    }
    return modes;
  }

  /// Drops the faintest modes from the ends while the allowance lasts, and adds n < 0 for m = 0.
  Spectrum trimmed(std::deque<ComputedMode>& modes, double allowance) const {
    const bool mirrored = modes.front().mode.m == 0;
    const double copies = mirrored ? 2 : 1;
    const double beyond =
        tail_factor * (sum_squares(modes.rbegin(), window_).amplitude +
                       (mirrored ? 0 : sum_squares(modes.begin(), window_).amplitude));
    const double noise = sum_squares(modes.begin(), std::ssize(modes)).noise;
    double dropped = 0;
    while (modes.size() > 1) {
      const double top = std::norm(modes.back().mode.value);
      const double bottom = std::norm(modes.front().mode.value);
      const bool from_top = mirrored || top < bottom;
      const double more = dropped + (from_top ? top : bottom);
      if (!(copies * more < allowance)) break;
      dropped = more;
      from_top ? modes.pop_back() : modes.pop_front();
    }

    Spectrum spectrum{.modes = {}, .squared_error = copies * (dropped + beyond + noise)};
    for (auto x = modes.rbegin(); mirrored && x != modes.rend(); ++x) {
      const auto& [l, m, n, value] = x->mode;
      spectrum.modes.push_back({l, m, -n, std::conj(l % 2 == 0 ? value : -value)});
    }
    for (const ComputedMode& x : modes) spectrum.modes.push_back(x.mode);
    return spectrum;
  }

  Orbit orbit_;
  double tolerance_;
  SourceQuadrature quadrature_;
  int window_ = 0;        ///< So many modes span about one e-fold of a tail, or more.
  double allowance_ = 0;  ///< The sum of squares that one spectrum may drop at most.
  double precision_ = 0;
};

}  // namespace

AmplitudeSolution solve_amplitudes(Orbit orbit, const AmplitudeSettings& settings) {
  require_solvable(orbit);
  require_valid_effort(settings.tolerance, settings.threads);
  if (settings.l_max < limits::amplitude_l_min || settings.l_max > limits::amplitude_l_max) {
    throw std::domain_error(fmt::format("lmax = {} is outside the solver's range [{}, {}]",
                                        settings.l_max, limits::amplitude_l_min,
                                        limits::amplitude_l_max));
  }
  std::vector<std::pair<int, int>> multipoles;
  for (int l = limits::amplitude_l_min; l <= settings.l_max; ++l) {
    for (int m = 0; m <= l; ++m) multipoles.emplace_back(l, m);
  }
  const int count = static_cast<int>(multipoles.size());
  SpectrumSolver solver(orbit, settings.tolerance, count);

  AmplitudeSolution solution;
  double squared_error = 0;
  double squared_size = 0;
  for (const Spectrum& spectrum : parallel_map(count, settings.threads, [&](int k) {
         return solver.solve(multipoles[k].first, multipoles[k].second);
       })) {
    solution.modes.insert(solution.modes.end(), spectrum.modes.begin(), spectrum.modes.end());
    for (const ModeAmplitude& mode : spectrum.modes) squared_size += std::norm(mode.value);
    squared_error += spectrum.squared_error;
  }
  if (!std::isfinite(squared_size + squared_error)) {
    throw std::runtime_error("an amplitude is not finite");
  }
  solution.error = std::sqrt(squared_error / squared_size);
  return solution;
}

}  // namespace gsfdb::generator
