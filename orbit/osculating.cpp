#include <gsfdb/osculating.hpp>

#include "orbit/osculating_basis.hpp"

namespace gsfdb {

OsculatingRates osculating_rates(Orbit orbit, double chi, const ForceVector& force) {
  return OsculatingBasis(orbit, cos_sin(chi)).rates(force.r, force.phi);
}

}  // namespace gsfdb
