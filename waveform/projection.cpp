#include "waveform/projection.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <stdexcept>
#include <string>
#include <utility>

#include "inspiral/requirements.hpp"
#include "orbit/multipole_series.hpp"

namespace gsfdb::detail {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

double parity(int n) { return n % 2 == 0 ? 1 : -1; }

double factorial(int n) { return std::tgamma(n + 1.0); }

void require_direction(const WaveformSettings& settings) {
  // The slack admits pi as people round it.
  if (!(0 <= settings.inclination && settings.inclination < pi + 1e-3)) {
    throw std::domain_error("the inclination " + number_text(settings.inclination) +
                            " is outside [0, pi]: it is in radians");
  }
  if (!(std::abs(settings.azimuth) < 1e15)) {
    throw std::domain_error("the azimuth " + number_text(settings.azimuth) +
                            " is not an angle: it must be below 1e15 radians in size");
  }
}

const MultipoleSeries& series_of(const Multipoles& multipoles, int l, int m) {
  return multipoles.series[l * (l + 1) / 2 - 3 + m];
}

/// Pads a series with zeros, so that it runs from -reach to reach at least.
void widen(MultipoleSeries& series, int reach) {
  const int more = std::max(0, reach + series.first_k);
  series.coefficients.insert(series.coefficients.begin(), more, 0.0);
  series.first_k -= more;
  series.coefficients.resize(1 - 2 * series.first_k);
}

}  // namespace

/// sqrt((2l + 1) / 4 pi) times Wigner's d^l_(m,2), from its finite sum.
double spin_weighted_harmonic(int l, int m, double theta) {
  const double c = std::cos(theta / 2);
  const double s = std::sin(theta / 2);
  double sum = 0;
  for (int k = std::max(0, m - 2); k <= std::min(l + m, l - 2); ++k) {
    sum += parity(k) * std::pow(c, 2 * l + m - 2 - 2 * k) * std::pow(s, 2 * k + 2 - m) /
           (factorial(l + m - k) * factorial(l - 2 - k) * factorial(k) * factorial(k + 2 - m));
  }
  return sum * std::sqrt((2 * l + 1) / (4 * pi) * factorial(l + m) * factorial(l - m) *
                         factorial(l + 2) * factorial(l - 2));
}

// The weights follow from h_plus - i h_cross = sum of -2Y_lm h_lm, and h_(l,-m) = (-1)^l
// conj(h_lm).
Projection::Projection(const Model& model, const WaveformSettings& settings) : model_(model) {
  model.require_amplitudes();
  const int held = model.amplitude_l_max();

  if (settings.multipole) {
    if (settings.l_max || settings.inclination != 0 || settings.azimuth != 0) {
      throw std::domain_error("a single multipole takes no inclination, azimuth or highest l");
    }
    const auto [l, m] = *settings.multipole;
    require_within("in this database, the multipole's l", l, 2, held);
    require_within("the multipole's m", m, -l, l);
    l_max_ = l;
    const double sign = m < 0 ? parity(l) : 1;
    terms_.push_back({l, std::abs(m), {sign, Complex(0, m < 0 ? -sign : sign)}});
    return;
  }

  require_direction(settings);
  l_max_ = settings.l_max.value_or(held);
  require_within("in this database, the highest l", l_max_, 2, held);
  const double azimuth = std::arg(std::polar(1.0, settings.azimuth));
  for (int m = 0; m <= l_max_; ++m) {
    const Complex turn = std::polar(m == 0 ? 0.5 : 1.0, m * azimuth);
    for (int l = std::max(2, m); l <= l_max_; ++l) {
      const double own = spin_weighted_harmonic(l, m, settings.inclination);
      const double mirrored = parity(l) * spin_weighted_harmonic(l, -m, settings.inclination);
      terms_.push_back({l, m, {(own + mirrored) * turn, Complex(0, own - mirrored) * turn}});
    }
  }
}

Polarizations Projection::at(Orbit orbit) const {
  const Multipoles multipoles = model_.multipoles(orbit, l_max_);
  Polarizations result;
  for (int side = 0; side < 2; ++side) {
    result[side].error = multipoles.error;
    std::vector<MultipoleSeries>& sums = result[side].series;
    for (const Term& term : terms_) {
      if (sums.empty() || sums.back().m != term.m) sums.push_back({l_max_, term.m, 0, {}});
      const MultipoleSeries& part = series_of(multipoles, term.l, term.m);
      const int count = static_cast<int>(part.coefficients.size());
      MultipoleSeries& sum = sums.back();
      widen(sum, std::max(-part.first_k, part.first_k + count - 1));
      for (int j = 0; j < count; ++j) {
        sum.coefficients[part.first_k - sum.first_k + j] +=
            term.weights[side] * part.coefficients[j];
      }
    }
  }
  return result;
}

double Projection::bandwidth(Orbit orbit, double share) const {
  const OrbitConstants constants = orbit_constants(orbit);
  std::vector<std::pair<double, double>> spectrum;  // Frequencies, with their powers.
  double total = 0;
  for (const Multipoles& polarization : at(orbit)) {
    for (const ModeAmplitude& mode : to_amplitudes(orbit, polarization).modes) {
      // At m = 0 the series is real. Any other has only half its power in its real part.
      const double power = std::norm(mode.value) * (mode.m == 0 ? 1 : 0.5);
      spectrum.emplace_back(std::abs(mode.m * constants.omega_phi + mode.n * constants.omega_r),
                            power);
      total += power;
    }
  }
  std::ranges::sort(spectrum, std::greater{});
  double above = 0;
  for (const auto& [frequency, power] : spectrum) {
    above += power;
    if (above > share * total) return frequency;
  }
  return 0;
}

}  // namespace gsfdb::detail
