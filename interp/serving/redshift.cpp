// The served redshift. Only z1 is interpolated; the geodesic gives the rest.
#include "interp/serving/tables.hpp"
#include "interp/splines/spline_loops.hpp"
#include "orbit/frequencies.hpp"

namespace gsfdb::detail {

RedshiftDerivatives Tables::redshift(Orbit orbit) const {
  const ChartPoint point = locate(orbit);
  const CellPoint at = time_means.locate(point.x, point.y);
  static_assert(time_lane::redshift < 4, "only the first four lanes are blended");
  const auto [value, d_dx, d_dy] = SlopedBlend<2, quintic>(at)(time_means);
  const ChartSlopes slopes = locate.slopes(orbit, point);
  const Vector<2> slope = d_dx[time_lane::redshift] * time_means.x().cells * slopes.x +
                          d_dy[time_lane::redshift] * time_means.y().cells * slopes.y;

  const auto [omega_r, u0] = geodesic_clocks(orbit);
  const OrbitJet z1 =
      OrbitJet{{value[time_lane::redshift], slope[0], slope[1]}} *
      time_mean_scale(OrbitJet::variable(orbit.p, 0), OrbitJet::variable(orbit.e, 1), omega_r);
  const OrbitJet u1 = -z1 * u0 * u0;
  const double error = kernels->lanes_at(*this, time_means, orbit)[time_lane::redshift_error];
  return {{u0.value(), u1.value(), z1.value(), error},
          {u0.slope(0), u1.slope(0), z1.slope(0)},
          {u0.slope(1), u1.slope(1), z1.slope(1)}};
}

}  // namespace gsfdb::detail
