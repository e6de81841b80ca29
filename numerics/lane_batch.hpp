// A number for each of several cases, with arithmetic on all at once.
#pragma once

#include <array>

#include "numerics/simd.hpp"

namespace gsfdb::detail {

/// It spans several registers of this width, which hides the latency of a recurrence. No vector
/// passes by value, as Clang refuses that between instruction sets.
template <int width, int lanes = 8>
struct LaneBatch {
  static constexpr int size = lanes;
  using Register = simd::Vector<width>;

  LaneBatch() = default;
  /// With a sum, as GCC would copy a plain number into the lanes one by one.
  LaneBatch(double x) : LaneBatch(each([&](Register& r, int) { r = Register{} + x; })) {}

  /// Calls `set(part, k)` for each register of the result.
  template <class Set>
  static LaneBatch each(const Set& set) {
    LaneBatch result;
#pragma GCC unroll 8
    for (int k = 0; k < size / width; ++k) set(result.parts[k], k);
    return result;
  }
  static LaneBatch load(const double* values) {
    return each([&](Register& r, int k) { r = simd::vectors<width>(values)[k]; });
  }
  /// The lanes lane(0), lane(1), ...
  template <class Lane>
  static LaneBatch gather(const Lane& lane) {
    return each([&](Register& r, int k) {
      Register values{};
#pragma GCC unroll 8
      for (int j = 0; j < width; ++j) values[j] = lane(k * width + j);
      r = values;
    });
  }
  void store(double* values) const {
#pragma GCC unroll 8
    for (int k = 0; k < size / width; ++k) simd::vectors<width>(values)[k] = parts[k];
  }

  double operator[](int k) const { return parts[k / width][k % width]; }
  void set(int k, double value) { parts[k / width][k % width] = value; }

  // A plain number on either side stays one, for the same reason.
#define GSFDB_LANE_OPERATOR(op)                                             \
  friend LaneBatch operator op(const LaneBatch& a, const LaneBatch& b) {    \
    return each([&](Register& r, int k) { r = a.parts[k] op b.parts[k]; }); \
  }                                                                         \
  friend LaneBatch operator op(const LaneBatch& a, double b) {              \
    return each([&](Register& r, int k) { r = a.parts[k] op b; });          \
  }                                                                         \
  friend LaneBatch operator op(double a, const LaneBatch& b) {              \
    return each([&](Register& r, int k) { r = a op b.parts[k]; });          \
  }
  GSFDB_LANE_OPERATOR(+)
  GSFDB_LANE_OPERATOR(-)
  GSFDB_LANE_OPERATOR(*)
  GSFDB_LANE_OPERATOR(/)
#undef GSFDB_LANE_OPERATOR
  LaneBatch& operator+=(const LaneBatch& b) { return *this = *this + b; }
  /// As one expression, since Clang fuses no others.
  void add_product(double a, const LaneBatch& b) {
    *this = each([&](Register& r, int k) { r = parts[k] + a * b.parts[k]; });
  }

  /// `yes` where a < b, else `no`.
  friend LaneBatch if_less(const LaneBatch& a, const LaneBatch& b, const LaneBatch& yes,
                           const LaneBatch& no) {
    return each(
        [&](Register& r, int k) { r = a.parts[k] < b.parts[k] ? yes.parts[k] : no.parts[k]; });
  }
  friend LaneBatch clamped(const LaneBatch& x, const LaneBatch& least, const LaneBatch& greatest) {
    return if_less(x, least, least, if_less(greatest, x, greatest, x));
  }
  double sum() const {
    Register total{};
    for (const Register& part : parts) total += part;
    double result = 0;
    for (int k = 0; k < width; ++k) result += total[k];
    return result;
  }

  std::array<Register, size / width> parts;
};

}  // namespace gsfdb::detail
