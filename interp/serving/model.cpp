// The public face of the tables: it checks every argument, then hands over.
#include <gsfdb/model.hpp>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <new>
#include <stdexcept>
#include <string>

#include "interp/serving/adiabatic_motion.hpp"
#include "interp/serving/tables.hpp"
#include "numerics/cos_sin.hpp"
#include "numerics/number_text.hpp"
#include "orbit/multipole_series.hpp"

namespace gsfdb {
namespace {

/// A computed bound as a user would write it: 6.62, not 6.619999999999999.
std::string bound_text(double value) {
  std::array<char, 32> text{};
  char* end = text.data() + text.size();
  return {text.data(), std::to_chars(text.data(), end, value, std::chars_format::general, 15).ptr};
}

double least_p(Domain domain, double e) { return 6 + 2 * e + domain.gap_min; }

bool contains_e(Domain domain, double e) { return 0 <= e && e <= domain.e_max; }

/// The slack admits the inner edge rounded to 15 digits, and the round-off of its sum.
bool clears_separatrix(Domain domain, Orbit orbit) {
  constexpr double slack = 32 * std::numeric_limits<double>::epsilon();
  return orbit.p >= least_p(domain, orbit.e) * (1 - slack);
}

bool inside(Domain domain, Orbit orbit) {
  return contains_e(domain, orbit.e) && clears_separatrix(domain, orbit) && orbit.p <= domain.p_max;
}

void require_e(Domain domain, double e) {
  if (contains_e(domain, e)) return;
  std::string cause = "it is not a number";
  if (e < 0) cause = "an eccentricity cannot be negative";
  if (e > 0) cause = "it lies past the edge e_max";
  if (e >= 1) cause += ", and the orbit is unbound";
  throw std::domain_error("e = " + number_text(e) + " is outside the database's range [0, " +
                          number_text(domain.e_max) + "]: " + cause);
}

[[noreturn]] void refuse(Domain domain, Orbit orbit) {
  require_e(domain, orbit.e);
  std::string cause = "it is not a number";
  if (orbit.p > domain.p_max) {
    cause = "it lies past the outer edge p_max";
  } else if (gap(orbit) > 0) {
    cause = "it lies past the inner edge, " + number_text(domain.gap_min) +
            " above the separatrix p = 6 + 2e";
  } else if (gap(orbit) <= 0) {
    cause = "the orbit is unstable, being at or below the separatrix p = 6 + 2e";
  }
  throw std::domain_error("p = " + number_text(orbit.p) + " is outside the database's range [" +
                          bound_text(least_p(domain, orbit.e)) + ", " + number_text(domain.p_max) +
                          "] at e = " + number_text(orbit.e) + ": " + cause +
                          " (p is in units of M, with G = c = 1)");
}

/// The orbit, if it lies in the domain, with e = -0.0 made 0.
Orbit checked(const detail::Tables& tables, Orbit orbit) {
  if (!inside(tables.domain, orbit)) refuse(tables.domain, orbit);
  return {orbit.p, std::abs(orbit.e)};
}

/// Takes the whole turns out of a huge phase.
double reduced_phase(double chi) {
  if (!std::isfinite(chi)) {
    throw std::domain_error("chi = " + number_text(chi) +
                            " is not a phase: it must be finite, in radians");
  }
  return std::atan2(std::sin(chi), std::cos(chi));
}

/// Being apart, it leaves the usual path a plain jump.
[[gnu::noinline]] Force force_at_far_phase(const detail::OrbitSeries& series, double chi) {
  return series.force_at(series, reduced_phase(chi));
}

}  // namespace

OrbitForce::OrbitForce(const detail::Tables& tables, Orbit orbit, ForceKind kind) {
  static_assert(sizeof(detail::OrbitSeries) <= sizeof storage_);
  const Orbit accepted = checked(tables, orbit);
  const detail::ForceTable& table = *tables.force;
  table.kernels->fill_series(table, accepted, kind, *new (storage_.data()) detail::OrbitSeries);
}

Force OrbitForce::operator()(double chi) const {
  const auto& series = *std::launder(reinterpret_cast<const detail::OrbitSeries*>(storage_.data()));
  return (is_moderate_angle(chi) ? series.force_at : force_at_far_phase)(series, chi);
}

const void* Model::find_or_make(const void* key,
                                const std::function<std::shared_ptr<const void>()>& make) const {
  return tables_->cache.get(key, make);
}

Model::Model(std::shared_ptr<const detail::Tables> tables) noexcept : tables_(std::move(tables)) {}

const std::filesystem::path& Model::database() const noexcept { return tables_->source; }

Domain Model::domain() const noexcept { return tables_->domain; }

std::pair<double, double> Model::p_range(double e) const {
  require_e(domain(), e);
  return {least_p(domain(), e), domain().p_max};
}

bool Model::contains(Orbit orbit) const noexcept { return inside(domain(), orbit); }

Force Model::force(Orbit orbit, double chi, ForceKind kind) const {
  return along(orbit, kind)(chi);
}

OrbitForce Model::along(Orbit orbit, ForceKind kind) const { return {*tables_, orbit, kind}; }

ForceDerivatives Model::derivatives(Orbit orbit, double chi, ForceKind kind) const {
  const Orbit accepted = checked(*tables_, orbit);
  const double phase = is_moderate_angle(chi) ? chi : reduced_phase(chi);
  alignas(64) detail::OrbitSeries series;
  const detail::ForceTable& table = *tables_->force;
  const detail::ChartPoint point = table.kernels->fill_series(table, accepted, kind, series);
  return table.kernels->force_slopes(table, accepted, phase, kind, series, point);
}

std::vector<Harmonic> Model::harmonics(Orbit orbit, ForceKind kind) const {
  return tables_->force->harmonics(checked(*tables_, orbit), kind);
}

double Model::force_error(Orbit orbit) const {
  return tables_->force->error(checked(*tables_, orbit));
}

Fluxes Model::fluxes(Orbit orbit) const {
  return tables_->fluxes->fluxes(checked(*tables_, orbit));
}

double Model::alpha(Orbit orbit) const {
  return tables_->time_means->alpha(checked(*tables_, orbit));
}

OrbitConstants Model::constants(Orbit orbit) const {
  return orbit_constants(checked(*tables_, orbit));
}

OsculatingRates Model::rates(Orbit orbit, double chi, ForceKind kind) const {
  const Force total = force(orbit, chi, kind);
  return osculating_rates(orbit, chi, {total.t, total.r, total.phi});
}

detail::AdiabaticMotion detail::adiabatic_motion(const Model& model, Orbit orbit) {
  const Orbit accepted = checked(model.tables(), orbit);
  const OrbitConstants geodesic = orbit_constants(accepted);
  return {geodesic,
          averaged_rates(accepted, geodesic, model.tables().fluxes->secular_change(accepted))};
}

AveragedRates Model::averages(Orbit orbit) const {
  return detail::adiabatic_motion(*this, orbit).adiabatic;
}

bool Model::has_redshift() const noexcept { return tables_->has_redshift; }

Redshift Model::redshift(Orbit orbit) const { return redshift_derivatives(orbit).value; }

RedshiftDerivatives Model::redshift_derivatives(Orbit orbit) const {
  if (!has_redshift()) {
    throw std::runtime_error(database().string() +
                             " holds no redshift. `gsfdb build` makes a database that does, and "
                             "`gsfdb solve --show redshift` computes one orbit");
  }
  return tables_->time_means->redshift(checked(*tables_, orbit));
}

bool Model::has_spin_fluxes() const noexcept { return tables_->has_spin_fluxes; }

void Model::require_spin_fluxes() const {
  if (has_spin_fluxes()) return;
  throw std::runtime_error(
      database().string() +
      " holds no spin fluxes. This makes a copy that does: gsfdb build --db spin.sqlite " +
      (has_redshift() ? "" : "--no-redshift ") + "--reuse " + database().string());
}

Fluxes Model::spin_fluxes(Orbit orbit) const {
  require_spin_fluxes();
  const Orbit accepted = checked(*tables_, orbit);
  return tables_->spin_fluxes->slopes(accepted, tables_->fluxes->fluxes(accepted));
}

int Model::amplitude_l_max() const noexcept { return tables_->amplitude_l_max; }

void Model::require_amplitudes() const {
  if (amplitude_l_max() > 0) return;
  throw std::runtime_error(database().string() +
                           " holds no waveform amplitudes. This makes a copy that does: gsfdb "
                           "build --db amplitudes.sqlite --no-redshift --reuse " +
                           database().string());
}

double Model::amplitude_error(Orbit orbit) const {
  require_amplitudes();
  const Orbit accepted = checked(*tables_, orbit);
  return tables_->amplitudes->error(accepted);
}

Multipoles Model::multipoles(Orbit orbit, int l_max) const {
  require_amplitudes();
  if (l_max < 2 || l_max > amplitude_l_max()) {
    throw std::domain_error("lmax = " + std::to_string(l_max) +
                            " is outside the database's range [2, " +
                            std::to_string(amplitude_l_max()) + "]");
  }
  const Orbit accepted = checked(*tables_, orbit);
  return tables_->amplitudes->at(accepted, l_max);
}

Amplitudes Model::amplitudes(Orbit orbit, int l_max) const {
  return to_amplitudes(orbit, multipoles(orbit, l_max));
}

}  // namespace gsfdb
