// The orbit from which a model starts, given its constants or its frequencies.
#include <gsfdb/averaging.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include <gsfdb/find_orbit.hpp>

#include "inspiral/edges.hpp"
#include "inspiral/models.hpp"
#include "inspiral/settings.hpp"
#include "numerics/bracketed_root.hpp"
#include "numerics/number_text.hpp"

namespace gsfdb {
namespace {

using detail::RateSource;

/// The source of the settings' model, if its constants are not the geodesic's.
std::unique_ptr<RateSource> shifted_source(const Model& model, const InspiralSettings& settings) {
  if (!model_info(settings.model).second_order) return nullptr;
  detail::require_valid_equations(settings);
  return detail::rate_source(model, settings);
}

/// The orbit of this e^2 at which `excess(orbit)` vanishes, or else the nearest on an edge.
template <class Excess>
Orbit along_p(const Model& model, double e2, const Excess& excess) {
  const double e = std::min(std::sqrt(e2), model.domain().e_max);
  const auto [least, greatest] = model.p_range(e);
  return {bracketed_root([&](double p) { return excess(Orbit{p, e}); }, least, greatest), e};
}

/// A root in e^2, which is put on an end of its bracket where that is within round-off.
template <class Excess>
double along_e2(const Excess& excess, double least, double greatest) {
  for (const double end : {least, greatest}) {
    if (std::abs(excess(end)) < 5e-16) return end;
  }
  return bracketed_root(excess, least, greatest);
}

[[noreturn]] void refuse(const InspiralSettings& settings, const std::string& given) {
  throw std::domain_error("no orbit of the " + std::string(model_info(settings.model).name) +
                          " model within the database's domain has " + given +
                          " at mu/M = " + number_text(settings.mass_ratio));
}

}  // namespace

Orbit orbit_with_constants(const Model& model, const InspiralSettings& settings, double energy,
                           double angular_momentum) {
  const auto source = shifted_source(model, settings);
  if (!source) {
    return detail::without_round_off(model.domain(),
                                     orbit_with_constants(energy, angular_momentum));
  }
  // L rises with p at a fixed e, and E rises with e at a fixed L.
  const auto momentum_excess = [&](Orbit orbit) {
    return source->constants(orbit).angular_momentum / angular_momentum - 1;
  };
  const auto energy_excess = [&](double e2) {
    return source->constants(along_p(model, e2, momentum_excess)).energy - energy;
  };
  if (std::isfinite(energy) && std::isfinite(1 / angular_momentum + angular_momentum)) {
    const double e2 = along_e2(energy_excess, 0, std::pow(model.domain().e_max, 2));
    const Orbit orbit = along_p(model, e2, momentum_excess);
    if (std::abs(energy_excess(e2)) < 1e-12 && std::abs(momentum_excess(orbit)) < 1e-12)
      return orbit;
  }
  refuse(settings, "E = " + number_text(energy) + " and L = " + number_text(angular_momentum));
}

std::vector<Orbit> orbits_with_frequencies(const Model& model, const InspiralSettings& settings,
                                           double omega_r, double omega_phi) {
  const auto source = shifted_source(model, settings);
  const Domain domain = model.domain();
  std::vector<Orbit> found;
  if (!source) {
    found = orbits_with_frequencies(omega_r, omega_phi);
    for (Orbit& orbit : found) orbit = detail::without_round_off(domain, orbit);
    return found;
  }
  // The ratio of the frequencies is the geodesic's, and rises with p at a fixed e. Along the curve
  // of one ratio, omega_phi has at most one maximum, with an orbit on either side.
  const auto ratio_excess = [&](Orbit orbit) {
    const OrbitConstants geodesic = orbit_constants(orbit);
    return geodesic.omega_r / geodesic.omega_phi * (omega_phi / omega_r) - 1;
  };
  const auto excess = [&](double e2) {
    return source->constants(along_p(model, e2, ratio_excess)).omega_phi / omega_phi - 1;
  };
  if (0 < omega_r && omega_r < omega_phi && std::isfinite(omega_phi)) {
    // The curve leaves the domain through the inner edge, or through e_max.
    const auto on_inner_edge = [&](double e) { return ratio_excess({model.p_range(e).first, e}); };
    const double e_last = on_inner_edge(domain.e_max) <= 0
                              ? domain.e_max
                              : bracketed_root(on_inner_edge, 0, domain.e_max);
    double low = 0;
    double high = e_last * e_last;
    for (int round = 0; round < 50; ++round) {
      const double third = (high - low) / 3;
      excess(low + third) < excess(high - third) ? low += third : high -= third;
    }
    for (const double end : {0.0, e_last * e_last}) {
      const double e2 = along_e2(excess, end, low);
      const Orbit orbit = along_p(model, e2, ratio_excess);
      const bool fits = std::abs(excess(e2)) < 1e-11 && std::abs(ratio_excess(orbit)) < 1e-11;
      if (fits && (found.empty() || orbit.e * orbit.e - std::pow(found[0].e, 2) > 1e-8)) {
        found.push_back(orbit);
      }
    }
  }
  if (!found.empty()) return found;
  refuse(settings,
         "Omega_r = " + number_text(omega_r) + " and Omega_phi = " + number_text(omega_phi));
}

}  // namespace gsfdb
