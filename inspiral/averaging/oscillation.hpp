// How the osculating elements oscillate about one mean orbit X = (p, e).
// docs/averaging.md, "Higher orders".
//
// With the mean phase theta and the mass ratio q, the particle has
//   p + u_p,   e exp(i chi) = (e + u_e - i u_turn) exp(i theta),   t + u_t,   phi + u_phi,
// where each u(X, theta) has no mean over theta. This form is regular at e = 0. If theta advances
// at the rate 1 - n per unit phase psi, and D is the slow change with X, the equations of motion
// are
//   (1 - n) du/dtheta + D u + (the mean rate) = A(X + u) + n (u_turn, -e - u_e),
// with the last term for `e` and `turn` only. The mean of both sides gives the mean rates and n.
// Putting u into the right-hand side gives u to the next order in q.
#pragma once

#include <utility>

#include "inspiral/averaging/cycle_grid.hpp"

namespace gsfdb::detail {

class Oscillation {
 public:
  /// The leading order. `mean` must lie in the domain, and the rest must outlive this.
  Oscillation(const Model& model, const CycleGrid& grid, Orbit mean);

  /// Those of the rates along the geodesic.
  const Integrals& integrals() const { return integrals_; }
  /// Y, the leading u: per unit q for the elements.
  const Samples& leading() const { return leading_.u; }

  /// Their periodic parts give u to third order in q for the elements, and to second for t and phi.
  Integrals refined(double q) const;

  /// The mean rates per unit theta, to `order` 2 or 3 in q. Those of the elements are per unit q.
  Quantities mean_rates(double q, int order) const;

  /// What the first order in q adds to chi (in the place of t) and to phi, at equal times, to those
  /// of the mean orbit's geodesic. Each point stands for the geodesic's chi.
  Samples phase_shifts(double q) const;

 private:
  /// One order of u, with D u per unit q.
  struct Approximation {
    Samples u, drift;
  };

  /// An orbit a little way along the inspiral with these rates, and how far that is in q psi.
  std::pair<Orbit, double> neighbour(const Quantities& flow) const;
  /// A(X + q u). Without `elements`, only t and phi are of use, and the force is spared.
  Samples displaced_rates(const Samples& u, double q, bool elements) const;
  /// n, from the mean of the rates.
  double lag_rate(const Quantities& mean, double q) const;
  /// The equations of motion solved for du/dtheta and the mean rates: u to the next order.
  Integrals improve(const Approximation& known, double q, bool elements = true) const;

  const Model& model_;
  const CycleGrid& grid_;
  Orbit mean_;
  Samples rates_;
  Integrals integrals_;
  Approximation leading_;
  Quantities mean_drift_{};  ///< D <A>, per unit q.
};

}  // namespace gsfdb::detail
