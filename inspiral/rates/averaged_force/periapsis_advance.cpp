// The periapsis advance of a nearly circular orbit, from the averaged force's first order.
#include <gsfdb/averaging.hpp>

#include "inspiral/rates/averaged_force/higher_orders.hpp"

namespace gsfdb {

double periapsis_advance(const Model& model, double p) {
  const double alpha = model.alpha({p, 0});
  // On the inner edge this moves p a little, and the large terms below cancel only at the same p.
  const Orbit orbit = detail::confined(model.domain(), {p, detail::nearly_circular});
  const detail::Corrections b = detail::first_order_corrections(model, orbit);
  // The relative shifts of the two frequencies at fixed p, on a distant observer's clock.
  const double radial = -b.t - alpha;
  const double azimuthal = radial + b.phi;
  return 2 * (1 - 6 / orbit.p) * (radial - azimuthal) + 4 / orbit.p * (1 + azimuthal);
}

}  // namespace gsfdb
