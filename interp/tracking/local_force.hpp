// The force's harmonics as polynomials in the gap and e, over a small box of orbits.
#pragma once

#include <array>
#include <vector>

#include <gsfdb/model.hpp>

#include "interp/serving/series_sum.hpp"
#include "numerics/cos_sin.hpp"

namespace gsfdb::detail {

struct ForceTable;

/// Orbits around a centre, within the domain.
struct OrbitBox {
  /// Its half widths are `size` times the distances over which the force changes by its own size.
  static OrbitBox around(Orbit centre, double size, const Domain& domain);

  bool contains(Orbit orbit) const {
    return least_gap <= gap(orbit) && gap(orbit) <= greatest_gap && least_e <= orbit.e &&
           orbit.e <= greatest_e && orbit.p <= p_max;
  }

  bool operator==(const OrbitBox&) const = default;

  double least_gap = 1, greatest_gap = 0;  // By default it is empty.
  double least_e = 0, greatest_e = 0;
  double p_max = 0;
};

class LocalForce {
 public:
  /// The size of box that most orbits allow.
  static constexpr double usual_size = 5e-4;

  /// It covers no orbit yet. `model` must outlive it.
  LocalForce(const Model& model, ForceKind kind);

  /// Expands the force over this box, at the cost of some 14 forces from the model. If that is too
  /// coarse, it covers nothing. Either way it returns the `size` to try next, given this box's.
  double expand(const OrbitBox& box, double size);

  bool covers(Orbit orbit) const { return box_.contains(orbit); }

  // These need an orbit that it covers, and a phase that `is_moderate_angle`.
  Force force(Orbit orbit, double chi) const { return kernels_->force(*this, orbit, chi); }
  OsculatingRates rates(Orbit orbit, double chi) const {
    return kernels_->rates(*this, orbit, chi);
  }

  struct Sums {
    Harmonic series;  ///< Each of the four, summed at the phase.
    double angular_momentum, impact_parameter, error;
  };
  /// For kernels, whose registers have width 2 or 4.
  template <int width>
  Sums sums(Orbit orbit, CosSin chi) const;

 private:
  /// Four quantities, as Chebyshev series in the box's coordinates u and v. The terms are 1; u, v;
  /// T2(u), u v, T2(v); and the four of degree 3, which only tell the error.
  struct alignas(64) Expansion : std::array<std::array<double, 4>, 10> {};
  static constexpr int linear_terms = 3;
  static constexpr int quadratic_terms = 6;

  struct Kernels {
    Force (*force)(const LocalForce& local, Orbit orbit, double chi);
    OsculatingRates (*rates)(const LocalForce& local, Orbit orbit, double chi);
    void (*to_series)(Expansion* first, Expansion* end);
  };
  template <int width>
  static void to_series(Expansion* first, Expansion* end);
  static const Kernels& kernels_like(const ForceTable& table);

  void sample(const OrbitBox& box);
  double truncate(double e);

  const ForceTable* table_;
  ForceKind kind_;
  const Kernels* kernels_;
  OrbitBox box_;
  double middle_gap_ = 0, u_per_gap_ = 0, middle_e_ = 0, v_per_e_ = 0;
  /// How many harmonics there are after the mean, and how many of them need the quadratic terms.
  /// Both are multiples of 4.
  int harmonics_ = 0, curved_ = 0;
  /// The last three of `Sums`, then harmonics 0, 1, 2, ...
  std::vector<Expansion> expansions_;
};

template <int width>
LocalForce::Sums LocalForce::sums(Orbit orbit, CosSin chi) const {
  const double u = (gap(orbit) - middle_gap_) * u_per_gap_;
  const double v = (orbit.e - middle_e_) * v_per_e_;
  const std::array<double, quadratic_terms> basis{1, u, v, 2 * u * u - 1, u * v, 2 * v * v - 1};
  const auto value = [&](const Expansion& expansion, int part, int terms) {
    Vector<width> sum = vectors<width>(expansion[0].data())[part];
#pragma GCC unroll 5
    for (int k = 1; k < terms; ++k) sum += basis[k] * vectors<width>(expansion[k].data())[part];
    return sum;
  };

  SeriesSum<width> sum(chi.cos, chi.sin);
  const Expansion* const waves = expansions_.data() + 2;
  const Expansion* next = waves + harmonics_;
  while (next != waves + curved_) {
    next -= 4;
    sum.add_four([&](int k, int part) { return value(next[k], part, linear_terms); });
  }
  do {
    next -= 4;
    sum.add_four([&](int k, int part) { return value(next[k], part, quadratic_terms); });
  } while (next != waves);

  std::array<double, 4> constants;
  for (int part = 0; part < 4 / width; ++part) {
    vectors<width>(constants.data())[part] = value(waves[-2], part, quadratic_terms);
  }
  return {sum.total([&](int part) { return value(waves[-1], part, quadratic_terms); }),
          constants[0], constants[1], constants[2]};
}

}  // namespace gsfdb::detail
