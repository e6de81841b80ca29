#include "waveform/projection.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>
#include <utility>

#include <gsfdb/inspiral_models.hpp>

#include "inspiral/requirements.hpp"

namespace gsfdb::detail {
namespace {

using Complex = std::complex<double>;
using Rows = std::vector<Projection::Row>;
using std::numbers::pi;

/// In Gpc: the luminosity distance of the redshift 40, before the first stars.
constexpr double farthest_source = 500;

constexpr auto factorials = [] {
  std::array<double, 171> table{1};
  for (std::size_t n = 1; n < table.size(); ++n) table[n] = table[n - 1] * static_cast<double>(n);
  return table;
}();

double parity(int n) { return n % 2 == 0 ? 1 : -1; }

double power(double x, int n) {
  double result = 1;
  while (n-- > 0) result *= x;
  return result;
}

/// Adds weight times h_lm to h_plus - i h_cross, using h_(l,-m) = (-1)^l conj(h_lm).
void add(Rows& rows, MultipoleIndex index, Complex weight) {
  const int m = std::abs(index.m);
  auto row = std::ranges::lower_bound(rows, m, {}, &Projection::Row::m);
  if (row == rows.end() || row->m != m) row = rows.insert(row, {m, {}});
  auto share = std::ranges::lower_bound(row->shares, index.l, {}, &Projection::Share::l);
  if (share == row->shares.end() || share->l != index.l)
    share = row->shares.insert(share, {index.l, 0, 0});
  // h_l0 is its own mirror image, and taking half of each keeps that exact.
  const double own_part = index.m == 0 ? 0.5 : index.m > 0 ? 1 : 0;
  const Complex own = own_part * weight;
  const Complex mirrored = (1 - own_part) * parity(index.l) * std::conj(weight);
  share->plus += own + mirrored;
  share->cross += Complex(0, 1) * (own - mirrored);
}

/// The settings' multipoles, each once.
std::vector<MultipoleIndex> chosen_multipoles(const Model& model,
                                              const WaveformSettings& settings) {
  model.require_amplitudes();
  const int held = model.amplitude_l_max();
  if (settings.l_max.has_value() + settings.multipole.has_value() + !settings.multipoles.empty() >
      1) {
    throw std::domain_error(
        "give only one of a highest l, a single multipole and a list of multipoles");
  }
  std::vector<MultipoleIndex> chosen;
  for (const MultipoleIndex index :
       settings.multipole ? std::vector{*settings.multipole} : settings.multipoles) {
    require_within("in this database, the multipole's l", index.l, 2, held);
    require_within("the multipole's m", index.m, -index.l, index.l);
    if (std::ranges::find(chosen, index) == chosen.end()) chosen.push_back(index);
  }
  if (!chosen.empty()) return chosen;

  const int l_max = settings.l_max.value_or(held);
  require_within("in this database, the highest l", l_max, 2, held);
  for (int l = 2; l <= l_max; ++l) {
    for (int m = -l; m <= l; ++m) chosen.push_back({l, m});
  }
  return chosen;
}

std::array<std::pair<std::string, double>, 3> named_angles(const WaveformSettings& settings) {
  return {{{"inclination", settings.inclination},
           {"azimuth", settings.azimuth},
           {"polarization", settings.polarization}}};
}

}  // namespace

/// sqrt((2l + 1) / 4 pi) times Wigner's d^l_(m,2), from its finite sum.
double spin_weighted_harmonic(int l, int m, double theta) {
  const double c = std::cos(theta / 2);
  const double s = std::sin(theta / 2);
  const auto& f = factorials;
  double sum = 0;
  for (int k = std::max(0, m - 2); k <= std::min(l + m, l - 2); ++k) {
    sum += parity(k) * power(c, 2 * l + m - 2 - 2 * k) * power(s, 2 * k + 2 - m) /
           (f[l + m - k] * f[l - 2 - k] * f[k] * f[k + 2 - m]);
  }
  return sum * std::sqrt((2 * l + 1) / (4 * pi) * f[l + m] * f[l - m] * f[l + 2] * f[l - 2]);
}

// h_plus - i h_cross = exp(-2 i psi) times the sum of -2Y_lm h_lm.
Projection strain_projection(const Model& model, const WaveformSettings& settings) {
  if (settings.multipole) return multipole_projection(separate_multipoles(model, settings));
  const std::vector<MultipoleIndex> chosen = chosen_multipoles(model, settings);
  for (const auto& [name, angle] : named_angles(settings)) {
    if (std::abs(angle) < 1e15) continue;
    throw std::domain_error("the " + name + " " + number_text(angle) +
                            " is not an angle: it must be below 1e15 radians in size");
  }
  const double azimuth = std::arg(std::polar(1.0, settings.azimuth));
  const Complex turn = std::polar(1.0, -2 * settings.polarization);
  Rows rows;
  for (const auto [l, m] : chosen) {
    add(rows, {l, m},
        spin_weighted_harmonic(l, m, settings.inclination) * std::polar(1.0, m * azimuth) * turn);
  }
  return {{std::move(rows)}};
}

std::vector<MultipoleIndex> separate_multipoles(const Model& model,
                                                const WaveformSettings& settings) {
  if (settings.inclination != 0 || settings.azimuth != 0 || settings.polarization != 0) {
    throw std::domain_error("a multipole on its own takes no inclination, azimuth or polarization");
  }
  return chosen_multipoles(model, settings);
}

Projection multipole_projection(const std::vector<MultipoleIndex>& multipoles) {
  Projection projection;
  for (const MultipoleIndex index : multipoles) add(projection.channels.emplace_back(), index, 1);
  return projection;
}

double strain_scale(const WaveformSettings& settings) {
  const InspiralSettings& source = settings.inspiral;
  const double reduced = model_info(source.model).reduced_mass ? 1 / (1 + source.mass_ratio) : 1;
  if (!settings.distance) return reduced;
  if (!source.primary_mass) throw std::domain_error("a distance needs the two masses");
  require_within("the distance, in Gpc,", *settings.distance, 1e-100, 1e100);
  return reduced * source.mass_ratio * *source.primary_mass * solar_mass_seconds /
         (*settings.distance * gigaparsec_seconds);
}

std::vector<InspiralWarning> warnings_about_observer(const WaveformSettings& settings) {
  std::vector<InspiralWarning> warnings;
  if (std::abs(settings.inclination) > 2 * pi) {
    warnings.push_back(
        {InspiralWarning::Kind::angle, 0,
         "the inclination " + number_text(settings.inclination) +
             " is more than a turn, as if it were in degrees; it is taken in radians"});
  }
  if (settings.distance > farthest_source) {
    warnings.push_back({InspiralWarning::Kind::distance, 0,
                        "the distance " + number_text(settings.distance.value_or(0)) +
                            " is beyond the observable universe, as if it were in another unit; it "
                            "is taken in Gpc"});
  }
  return warnings;
}

}  // namespace gsfdb::detail
