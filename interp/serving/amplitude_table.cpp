#include "interp/serving/amplitude_table.hpp"

#include <algorithm>

#include "interp/serving/scaling.hpp"
#include "interp/serving/tables.hpp"
#include "interp/splines/spline_loops.hpp"
#include "numerics/chebyshev.hpp"

namespace gsfdb::detail {

Multipoles AmplitudeTable::at(Orbit orbit, int l_max) const {
  const ChartPoint point = locate(orbit);
  Multipoles sum{.series = {}, .error = error(orbit)};
  for (const MultipoleSeries& series : blank.series) {
    if (series.l <= l_max) sum.series.push_back(series);
  }
  const std::vector<double> along_x = interpolation_matrix({point.x}, shape.along_p);
  const std::vector<double> along_y = interpolation_matrix({point.y}, shape.along_e);
  for (int index = 0; index < shape.size(); ++index) {
    const double weight = along_x[index / shape.along_e] * along_y[index % shape.along_e];
    for (std::size_t multipole = 0; multipole < sum.series.size(); ++multipole) {
      const MultipoleSeries& node = nodes[index].series[multipole];
      MultipoleSeries& total = sum.series[multipole];
      auto* next = total.coefficients.data() + (node.first_k - total.first_k);
      for (const std::complex<double> a : node.coefficients) *next++ += weight * a;
    }
  }
  for (MultipoleSeries& series : sum.series) {
    int k = series.first_k;
    for (std::complex<double>& a : series.coefficients)
      a *= amplitude_scale(orbit, point.y, series.m, k++);
  }
  return sum;
}

double AmplitudeTable::error(Orbit orbit) const {
  const ChartPoint point = locate(orbit);
  return PortableLoops::value(errors, point.x, point.y)[0];
}

const AmplitudeTable& amplitude_table(const Model& model) {
  model.require_amplitudes();
  return *model.tables().amplitudes;
}

}  // namespace gsfdb::detail
