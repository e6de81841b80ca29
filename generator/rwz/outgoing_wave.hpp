// The Regge-Wheeler solution that tends to e^(i omega r*) at infinity, in size and in phase. M = 1.
#pragma once

#include "generator/numerics/taylor.hpp"

namespace gsfdb::generator {

/// X and dX/dr are `state` / `scale`, since X itself grows as (omega r)^-l in the near zone.
struct OutgoingWave {
  Vector<Complex<Pack>, 2> state;
  Pack scale;
};

/// The wave at `radius`, for frequencies that are not zero. `series` holds the equation of this l.
OutgoingWave outgoing_wave(TaylorSeries<Pack, 1, 2>& series, int l, const Pack& omega,
                           double radius, double precision);

}  // namespace gsfdb::generator
