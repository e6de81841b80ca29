// One radial cycle at fixed p and e: the rates along it, and their periodic primitives.
#pragma once

#include <array>
#include <vector>

#include <gsfdb/model.hpp>

#include "orbit/cos_sin.hpp"

namespace gsfdb::detail {

/// The rates per unit phase of the tangent geodesic, split by their parity in chi. Those of p, e
/// and of the turn e dchi0 are per unit mu/M, from the dissipative or the conservative force.
namespace part {
enum : int {
  // Even in chi, so their primitives are series of sines.
  t,
  phi,
  p_diss,
  e_diss,
  turn_cons,
  // Odd in chi, so their primitives are series of cosines.
  p_cons,
  e_cons,
  turn_diss,
  count,
  first_odd = p_cons,
};
}  // namespace part

using Parts = std::array<double, part::count>;

/// A(chi) = mean + periodic, integrated: the integral of A dchi is
///   mean w + sum of harmonics[n] sin(n w) for an even A, and that of cos(n w) for an odd one.
/// The constant, harmonics[0], makes the mean over chi vanish.
struct Primitives {
  Parts mean{};
  std::vector<Parts> harmonics;

  /// The sum over harmonics.
  Parts at(double w) const;
};

/// Points on half a cycle, evenly spaced in the anomaly w, where tan(chi/2) = stretch tan(w/2).
class CycleGrid {
 public:
  CycleGrid(double stretch, int size);
  /// How many points resolve the geodesic to about 1e-11.
  static int points_needed(Orbit orbit, double stretch);
  /// A grid that resolves the force on this orbit too.
  static CycleGrid fine(Orbit orbit);

  double stretch() const { return stretch_; }
  int size() const { return static_cast<int>(points_.size()); }
  /// The share of point k in a mean over chi.
  double weight(int k) const { return points_[k].dchi_dw / size(); }

  /// The rates at each point. Without a model, there is no force.
  std::vector<Parts> rates(const Model* model, Orbit orbit) const;
  Primitives primitives(const std::vector<Parts>& rates) const;
  /// At point k, the primitive of A less its mean: the Y of docs/inspirals.md.
  Parts oscillation(const Primitives& primitives, int k) const;

 private:
  struct Point {
    double w, chi, dchi_dw;
    CosSin phase;  ///< Of chi.
  };

  /// Calls `use(n, waves)` for each n from 1, with cos(n w) or sin(n w) at point k in each part.
  template <class Use>
  void for_each_wave(int k, bool cosine_if_even, const Use& use) const;

  double stretch_;
  std::vector<Point> points_;
  std::vector<std::array<double, 2>> circle_;  ///< cos and sin of the multiples of pi / (2 size).
};

/// chi - w, at the anomaly w. With 1 / stretch, it is w - chi at chi.
double anomaly_lead(double w, double stretch);

/// The oscillations about the mean elements, against w. The part `t` is the mean anomaly less w;
/// the others are what the rates add beyond a steady change in time, for this mass ratio.
Primitives oscillations(const Model* model, Orbit mean, double mass_ratio, const CycleGrid& grid);

}  // namespace gsfdb::detail
