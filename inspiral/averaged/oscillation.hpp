// How the osculating elements oscillate about one mean orbit X = (p, e).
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

#include "inspiral/averaged/cycle.hpp"

namespace gsfdb::detail {

class Oscillation {
 public:
  /// The leading order. `mean` must lie in the domain, and the rest must outlive this.
  Oscillation(const Model& model, const CycleGrid& grid, Orbit mean);

  const Samples& rates() const { return rates_; }
  /// Those of the rates along the geodesic.
  const Integrals& integrals() const { return integrals_; }
  /// Y, the leading u: per unit q for the elements.
  const Samples& leading() const { return leading_; }

  /// The right-hand sides for the next order, over 1 - n. Their means are the rates per unit theta,
  /// and their `oscillations` are u: to second order for the elements, and to first for t and phi.
  /// Without `elements`, only t and phi are of use, and the force is spared.
  Samples next_rates(double q, bool elements = true) const;

  /// The mean rates per unit theta, to second order in q. Those of the elements are per unit q.
  Quantities mean_rates(double q) const;

  /// What the first order in q adds to chi (in the place of t) and to phi, at equal times, to those
  /// of the mean orbit's geodesic. Each point stands for the geodesic's chi.
  Samples phase_shifts(double q) const;

 private:
  /// A(X + scale u).
  Samples displaced_rates(const Samples& u, double scale, bool elements) const;

  const Model& model_;
  const CycleGrid& grid_;
  Orbit mean_;
  Samples rates_;
  Integrals integrals_;
  Samples leading_;
  Samples leading_drift_;    ///< D Y, per unit q.
  Quantities mean_drift_{};  ///< D <A>, per unit q.
};

}  // namespace gsfdb::detail
