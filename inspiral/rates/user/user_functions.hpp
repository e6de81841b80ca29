// Calls of a user's functions. A result that is not finite throws std::domain_error, which names
// the function and the orbit. What the function throws itself passes through.
#pragma once

#include <span>

#include "inspiral/rates/rate_source.hpp"

namespace gsfdb::detail {

/// The rates of `source` plus those of `extra`, if there is one, from one call of it.
void total_rates(const RateSource& source, const ExtraRates& extra, std::span<const Orbit> orbits,
                 std::span<MeanRates> rates);

AddedForce checked_extra_force(const ExtraForce& extra, Orbit orbit, double chi);

}  // namespace gsfdb::detail
