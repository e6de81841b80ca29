// The force's harmonics as polynomials in the gap and e, over a small box of orbits.
#pragma once

#include <array>
#include <vector>

#include <gsfdb/model.hpp>

#include "numerics/cos_sin.hpp"

namespace gsfdb::detail {

struct ForceTable;
struct TimeMeanTable;

/// The size of the least box about `centre` that holds `other`. Sizes count in the distances over
/// which the force changes by as much as itself.
double size_between(Orbit centre, Orbit other);

class LocalForce {
 public:
  /// The size of box that most orbits allow.
  static constexpr double usual_size = 5e-4;
  /// Call it while boxes of this size are too small to be of use, lest one rough place keep them
  /// so.
  static double relaxed(double size) { return size < usual_size ? 1.01 * size : size; }

  /// It covers no orbit yet. It keeps the model's tables by reference.
  LocalForce(const Model& model, ForceKind kind, bool with_alpha = false);

  /// Expands the force over the box of this size, at the cost of some 14 forces from
  /// the model. If that is too coarse, it covers nothing. Either way it returns the size to try
  /// next.
  double expand(Orbit centre, double size);
  void clear() { box_ = empty_box; }

  /// What it covers lies in the domain.
  bool covers(Orbit orbit) const {
    return box_.least_gap <= gap(orbit) && gap(orbit) <= box_.greatest_gap &&
           box_.least_e <= orbit.e && orbit.e <= box_.greatest_e && orbit.p <= domain_.p_max;
  }

  // These need an orbit that it covers.
  Force force(Orbit orbit, CosSin chi) const { return kernels_->force(*this, orbit, chi); }
  OsculatingRates rates(Orbit orbit, CosSin chi) const {
    return kernels_->rates(*this, orbit, chi);
  }
  /// It is 0 unless `with_alpha` was set.
  double alpha(Orbit orbit) const;

 private:
  struct Box {
    double least_gap, greatest_gap, least_e, greatest_e;
  };
  static constexpr Box empty_box{1, 0, 1, 0};

  /// Four quantities, as Chebyshev series in the box's coordinates u and v. The terms are 1; u, v;
  /// T2(u), u v, T2(v); and the four of degree 3, which only tell the error.
  struct alignas(64) Expansion : std::array<std::array<double, 4>, 10> {};
  static constexpr int linear_terms = 3;
  static constexpr int quadratic_terms = 6;

  struct Kernels {
    Force (*force)(const LocalForce& local, Orbit orbit, CosSin chi);
    OsculatingRates (*rates)(const LocalForce& local, Orbit orbit, CosSin chi);
    void (*to_series)(Expansion* first, Expansion* end);
  };
  // The vector registers have width 2 or 4.
  template <int width>
  static Force force_at(const LocalForce& local, Orbit orbit, CosSin chi);
  template <int width>
  static OsculatingRates rates_at(const LocalForce& local, Orbit orbit, CosSin chi);
  template <int width>
  static void to_series(Expansion* first, Expansion* end);
  static const Kernels& kernels_like(const ForceTable& table);

  using Basis = std::array<double, quadratic_terms>;
  Basis basis_at(Orbit orbit) const;
  void sample(const Box& box);
  double truncate(double e);

  Domain domain_;
  const ForceTable* table_;
  const TimeMeanTable* time_means_;  ///< Null unless alpha is wanted.
  ForceKind kind_;
  const Kernels* kernels_;
  Box box_ = empty_box;
  double middle_gap_ = 0, u_per_gap_ = 0, middle_e_ = 0, v_per_e_ = 0;
  /// How many harmonics there are after the mean, and how many of them need the quadratic terms.
  /// Both are multiples of 4.
  int harmonics_ = 0, curved_ = 0;
  /// Four constants of the orbit, then harmonics 0, 1, 2, ...
  std::vector<Expansion> expansions_;
};

}  // namespace gsfdb::detail
