#include "interp/serving/time_mean_table.hpp"

#include "interp/serving/even_plane_loops.hpp"
#include "interp/serving/scaling.hpp"
#include "orbit/frequencies.hpp"

namespace gsfdb::detail {

double TimeMeanTable::alpha(Orbit orbit) const {
  return plane.at(orbit)[time_lane::alpha] * time_mean_scale(orbit);
}

RedshiftDerivatives TimeMeanTable::redshift(Orbit orbit) const {
  const ChartPoint point = plane.locate(orbit);
  const auto jets = even_jets<2>(plane, orbit, point, plane.locate.slopes(orbit, point));
  const GeodesicClocks clocks = geodesic_clocks(orbit);
  const OrbitJet& u0 = clocks.u0;
  const OrbitJet z1 = std::get<time_lane::z1>(jets) *
                      time_mean_scale(OrbitJet::variable(orbit.p, 0),
                                      OrbitJet::variable(orbit.e * orbit.e, 1), clocks.omega_r);
  const OrbitJet u1 = -z1 * u0 * u0;
  const auto slopes = [&](int direction, double factor) {
    return RedshiftDerivatives::Slopes{factor * u0.slope(direction), factor * u1.slope(direction),
                                       factor * z1.slope(direction)};
  };
  return {.value = {u0.value(), u1.value(), z1.value(),
                    std::get<time_lane::redshift_error>(jets).value()},
          .d_dp = slopes(0, 1),
          .d_de = slopes(1, 2 * orbit.e),
          .d_de2 = slopes(1, 1)};
}

}  // namespace gsfdb::detail
