// A number for each of several cases, with arithmetic on all at once.
#pragma once

#include <array>

#include "numerics/simd.hpp"

namespace gsfdb::detail {

/// It spans several registers of this width, which hides the latency of a recurrence.
template <int width>
struct LaneBatch {
  static constexpr int size = 8;
  using Register = simd::Vector<width>;

  LaneBatch() = default;
  LaneBatch(double x) {
    for (Register& part : parts) part = x - Register{};
  }

  double operator[](int k) const { return parts[k / width][k % width]; }
  void set(int k, double value) { parts[k / width][k % width] = value; }

  // The loops unroll. No vector passes by value, as Clang refuses that between instruction sets.
  friend LaneBatch operator+(const LaneBatch& a, const LaneBatch& b) {
    return each([&](Register& r, int k) { r = a.parts[k] + b.parts[k]; });
  }
  friend LaneBatch operator-(const LaneBatch& a, const LaneBatch& b) {
    return each([&](Register& r, int k) { r = a.parts[k] - b.parts[k]; });
  }
  friend LaneBatch operator*(const LaneBatch& a, const LaneBatch& b) {
    return each([&](Register& r, int k) { r = a.parts[k] * b.parts[k]; });
  }
  friend LaneBatch operator/(const LaneBatch& a, const LaneBatch& b) {
    return each([&](Register& r, int k) { r = a.parts[k] / b.parts[k]; });
  }
  LaneBatch& operator+=(const LaneBatch& b) { return *this = *this + b; }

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

 private:
  template <class Set>
  static LaneBatch each(const Set& set) {
    LaneBatch result;
#pragma GCC unroll 4
    for (int k = 0; k < size / width; ++k) set(result.parts[k], k);
    return result;
  }
};

}  // namespace gsfdb::detail
