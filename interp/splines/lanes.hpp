// Quantities that are interpolated side by side, in the lanes of vector registers.
#pragma once

#include <array>

#include "numerics/simd.hpp"

namespace gsfdb::detail {

// Loops over vectors are inlined into callers that set the instruction set.
using simd::Vector;
using simd::vectors;

/// Eight quantities that are interpolated together: one cache line, or one AVX-512 register.
struct alignas(64) Lanes : std::array<double, 8> {};

/// Writes four values in one go. A wide load of narrow stores must wait for them to reach the
/// cache.
inline void store_four(double* out, const std::array<double, 4>& values) {
  *vectors<4>(out) = Vector<4>{values[0], values[1], values[2], values[3]};
}

/// sum += factor * term.
inline void add_scaled(Lanes& sum, double factor, const Lanes& term) {
  *vectors<8>(sum.data()) += factor * *vectors<8>(term.data());
}

/// Hides how an address was made: on x86, a base plus an index costs more at every use.
inline const double* plain_address(const double* address) {
  asm("" : "+r"(address));
  return address;
}

}  // namespace gsfdb::detail
