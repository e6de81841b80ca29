// The waves of one orbit, in the form that the table amplitude_nodes holds.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <gsfdb/invariants.hpp>

namespace gsfdb::store {

/// The limits of the format. They keep a row within 1 MB.
inline constexpr int min_amplitude_l = 2;
inline constexpr int max_amplitude_l = 10;
inline constexpr int max_coefficients = 120'000;  ///< Of all the multipoles of one orbit.
inline constexpr int max_abs_k = 4096;

/// The number of (l, m) with 2 <= l <= l_max and 0 <= m <= l.
constexpr int multipole_count(int l_max) { return (l_max + 1) * (l_max + 2) / 2 - 3; }

/// Packing changes no coefficient by more than this, relative to itself: 2^-24, rounded up.
inline constexpr double packing_error = 6e-8;

struct PackedMultipoles {
  /// The coefficients of one (l, m) start where those of the one before end.
  struct Range {
    std::int32_t first_k = 0;
    std::int32_t end = 0;
  };
  struct Coefficient {
    float re = 0;
    float im = 0;
  };

  std::vector<Range> ranges;
  std::vector<Coefficient> coefficients;
  double error = 0;
};

/// Throws std::invalid_argument, with the cause, for what the format cannot hold.
PackedMultipoles pack(const Multipoles& multipoles);

/// Empty if the ranges do not fit the coefficients or the limits.
std::optional<Multipoles> unpack(const PackedMultipoles& packed);

}  // namespace gsfdb::store
