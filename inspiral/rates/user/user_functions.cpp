#include "inspiral/rates/user/user_functions.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "inspiral/requirements.hpp"

namespace gsfdb {

ExtraRates for_each_orbit(std::function<MeanRates(Orbit)> rates) {
  if (!rates) return {};
  return [rates = std::move(rates)](std::span<const Orbit> orbits, std::span<MeanRates> added) {
    std::ranges::transform(orbits, added.begin(), std::cref(rates));
  };
}

namespace detail {
namespace {

[[noreturn]] void refuse(const char* function, const char* term, double value,
                         const std::string& place) {
  throw std::domain_error(function + (" gave " + (term + (" = " + number_text(value)))) + " at " +
                          place + "; its results must be finite");
}

}  // namespace

void total_rates(const RateSource& source, const ExtraRates& extra, std::span<const Orbit> orbits,
                 std::span<MeanRates> rates) {
  std::ranges::fill(rates, MeanRates{});
  if (extra) extra(orbits, rates);
  for (std::size_t k = 0; k < orbits.size(); ++k) {
    const auto add = [&](const char* term, double& total, double own) {
      if (!std::isfinite(total)) refuse("extra_rates", term, total, orbit_text(orbits[k]));
      total += own;
    };
    const MeanRates own = source.rates(orbits[k]);
    add("dp_dt", rates[k].dp_dt, own.dp_dt);
    add("dlne_dt", rates[k].dlne_dt, own.dlne_dt);
    add("dchi_dt", rates[k].dchi_dt, own.dchi_dt);
    add("dphi_dt", rates[k].dphi_dt, own.dphi_dt);
  }
}

AddedForce checked_extra_force(const ExtraForce& extra, Orbit orbit, double chi) {
  const AddedForce force = extra(orbit, chi);
  if (std::isfinite(force.r) && std::isfinite(force.phi)) return force;
  const bool radial = !std::isfinite(force.r);
  refuse("extra_force", radial ? "F^r" : "F^phi", radial ? force.r : force.phi,
         orbit_text(orbit) + ", chi = " + number_text(chi));
}

}  // namespace detail
}  // namespace gsfdb
