// Mean elements from the public rates alone, as a user's own evolver would get them.
#pragma once

#include <array>

#include <gsfdb/inspiral.hpp>

#include "tests/support/runge_kutta.hpp"

namespace gsfdb::testing {

/// The point that `rates(orbit)`, which gives `MeanRates`, leads to from `start`.
template <class Rates>
InspiralPoint plainly_integrated(const InspiralPoint& start, double duration, int steps,
                                 const Rates& rates) {
  using State = std::array<double, 4>;
  const State end = runge_kutta(State{start.p, start.e, start.chi, start.phi}, duration, steps,
                                [&](const State& x) {
                                  const MeanRates r = rates(Orbit{x[0], x[1]});
                                  return State{r.dp_dt, x[1] * r.dlne_dt, r.dchi_dt, r.dphi_dt};
                                });
  return {start.t + duration, end[0], end[1], end[2], end[3]};
}

}  // namespace gsfdb::testing
