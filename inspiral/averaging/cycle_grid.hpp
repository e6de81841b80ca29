// Functions of the phase on one radial cycle, as samples and as harmonics. It gives the
// A, the <A> and the Y of docs/averaging.md, "The transformation".
#pragma once

#include <array>
#include <vector>

#include <gsfdb/model.hpp>

#include "numerics/cos_sin.hpp"

namespace gsfdb::detail {

/// The five things that change along an orbit. `turn` is e times the change of the periapsis phase
/// chi0: together, `e` and `turn` move the vector e exp(i chi) along itself and back from it.
namespace of {
enum : int { t, phi, p, e, turn, count };
}

using Quantities = std::array<double, of::count>;

/// One value for each point of a `CycleGrid`.
using Samples = std::vector<Quantities>;

/// The sum over n of sines[n] sin(n w) + cosines[n] cos(n w).
struct Harmonics {
  std::vector<Quantities> sines, cosines;

  Quantities at(double w) const;
};

/// The integral of a rate over chi is mean w + periodic, where `periodic` has no mean over chi.
struct Integrals {
  Quantities mean{};
  Harmonics periodic;
};

/// Points evenly spaced in the anomaly w, where tan(chi/2) = stretch tan(w/2). The second half of
/// them mirrors the first.
class CycleGrid {
 public:
  struct Point {
    double w, chi;
    double weight;  ///< Its share in a mean over chi.
    CosSin phase;   ///< Of chi.
  };

  /// It has two points for each harmonic.
  CycleGrid(double stretch, int least_harmonics);
  /// How many harmonics resolve the geodesic to about 1e-11.
  static int harmonics_needed(Orbit orbit, double stretch);
  /// A grid that resolves the force on this orbit too, or with a `share` of the digits.
  static CycleGrid fine(Orbit orbit, double share = 1);

  double stretch() const { return stretch_; }
  int harmonics() const { return size() / 2; }
  int size() const { return static_cast<int>(points_.size()); }
  const Point& operator[](int k) const { return points_[k]; }

  /// The rates A per unit phase along a geodesic. Those of the elements are per unit mu/M, and zero
  /// without a model.
  Samples rates(const Model* model, Orbit orbit) const;

  Quantities mean(const Samples& samples) const;
  Harmonics expand(const Samples& samples) const;
  Integrals integrate(Samples rates) const;
  /// The primitive in chi of the rates less their means, whose own mean is zero.
  Samples oscillations(const Integrals& integrals) const;

 private:
  double stretch_;
  std::vector<Point> points_;
  std::vector<CosSin> waves_;  ///< Of n w, for each n, on the first quarter of the cycle.
};

/// chi - w, at the anomaly w. With 1 / stretch, it is w - chi at chi.
double anomaly_lead(double w, double stretch);

}  // namespace gsfdb::detail
