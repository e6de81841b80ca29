#include "generator/classic/side_difference.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/worst.hpp"

namespace gsfdb::generator::classic {
namespace {

constexpr int reach = ScalarProjection::reach;

/// The regularization parameter F[-1] of Eq. (2.30), outside the particle. Inside, it has the other
/// sign.
RadialPlaneForce outer_parameter(const GeodesicPoint<double>& x) {
  const double norm = -1 / (x.r * x.r * (1 + x.r * x.r * x.u_phi * x.u_phi));
  return {norm * x.u_r / x.f, norm * x.f * x.u_t};
}

}  // namespace

double SideDifference::add(int l, const std::vector<Multipole>& differences) {
  modes_.add(differences, 1);

  const int scalar_l = l - reach;
  double worst = 0;
  for (int j = 0; scalar_l >= 0 && j < points_.size(); ++j) {
    const auto& x = points_.samples()[j];
    const auto& force = modes_.force()[scalar_l][j];
    const RadialPlaneForce singular = outer_parameter(x);
    const double conservative = std::hypot(force[t_cons] - (2 * scalar_l + 1) * singular.t,
                                           force[r_cons] - (2 * scalar_l + 1) * singular.r);
    const double dissipative = std::hypot(force[t_diss], force[r_diss]);
    worst = worst_of(worst, x.r * x.r * conservative / scales_.conservative,
                     x.r * x.r * dissipative / scales_.dissipative);
  }
  return worst;
}

}  // namespace gsfdb::generator::classic
