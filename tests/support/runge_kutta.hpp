// The classical Runge-Kutta rule, as a plain check on the library's own integrators.
#pragma once

#include <array>
#include <cstddef>

namespace gsfdb::testing {

/// The state that dx/dt = rates(x) reaches after `duration`, in equal steps.
template <std::size_t size, class Rates>
std::array<double, size> runge_kutta(std::array<double, size> x, double duration, int steps,
                                     const Rates& rates) {
  using State = std::array<double, size>;
  const auto moved = [](State from, const State& slope, double time) {
    for (std::size_t k = 0; k < size; ++k) from[k] += time * slope[k];
    return from;
  };
  const double h = duration / steps;
  for (int step = 0; step < steps; ++step) {
    const State a = rates(x);
    const State b = rates(moved(x, a, h / 2));
    const State c = rates(moved(x, b, h / 2));
    const State d = rates(moved(x, c, h));
    x = moved(moved(moved(moved(x, a, h / 6), b, h / 3), c, h / 3), d, h / 6);
  }
  return x;
}

}  // namespace gsfdb::testing
