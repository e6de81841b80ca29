#include "store/packed_multipoles.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>

namespace gsfdb::store {
namespace {

static_assert(std::numeric_limits<float>::is_iec559, "the format holds IEEE 754 singles");

/// Steps through (l, m) in the order of the format.
struct MultipoleOrder {
  int l = min_amplitude_l;
  int m = 0;

  void advance() {
    if (++m <= l) return;
    ++l;
    m = 0;
  }
};

bool is_within_limits(std::int64_t first_k, std::int64_t count) {
  return count >= 0 && first_k >= -max_abs_k && first_k + count - 1 <= max_abs_k;
}

float to_single(double value) {
  if (!(std::abs(value) <= std::numeric_limits<float>::max())) {
    throw std::invalid_argument("the result is not finite in single precision");
  }
  return static_cast<float>(value);
}

}  // namespace

PackedMultipoles pack(const Multipoles& multipoles) {
  PackedMultipoles packed;
  packed.error = multipoles.error;
  MultipoleOrder next;
  for (const MultipoleSeries& series : multipoles.series) {
    if (series.l != next.l || series.m != next.m) {
      throw std::invalid_argument("the result's multipoles are not in order of l and m");
    }
    if (!is_within_limits(series.first_k, std::ssize(series.coefficients))) {
      throw std::invalid_argument("the result has harmonics past |k| = " +
                                  std::to_string(max_abs_k));
    }
    for (const std::complex<double> value : series.coefficients) {
      packed.coefficients.push_back({to_single(value.real()), to_single(value.imag())});
    }
    packed.ranges.push_back(
        {series.first_k, static_cast<std::int32_t>(packed.coefficients.size())});
    next.advance();
  }
  if (next.m != 0) throw std::invalid_argument("the result lacks some m of its highest l");
  return packed;
}

std::optional<Multipoles> unpack(const PackedMultipoles& packed) {
  Multipoles multipoles;
  multipoles.error = packed.error;
  MultipoleOrder next;
  std::int64_t at = 0;
  for (const auto [first_k, end] : packed.ranges) {
    if (end > std::ssize(packed.coefficients) || !is_within_limits(first_k, end - at)) return {};
    auto& series = multipoles.series.emplace_back(MultipoleSeries{next.l, next.m, first_k, {}});
    series.coefficients.reserve(end - at);
    for (; at < end; ++at) {
      series.coefficients.emplace_back(packed.coefficients[at].re, packed.coefficients[at].im);
    }
    next.advance();
  }
  if (next.m != 0 || at != std::ssize(packed.coefficients)) return {};
  return multipoles;
}

}  // namespace gsfdb::store
