#include "interp/opening/build_amplitudes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interp/serving/scaling.hpp"
#include "interp/splines/resampler.hpp"
#include "orbit/multipole_series.hpp"

namespace gsfdb::detail {
namespace {

using Complex = std::complex<double>;

/// The phases at which the size of an error is sampled. The sum over multipoles evens out the rest.
constexpr int gauge_samples = 16;
/// The estimate varies slowly, so its spline is coarse.
constexpr SplineAxis<quintic> error_axis{32};
constexpr int complex_lanes = 4;
/// The nodes' estimates are sharp, being mostly the terms left out, and the polynomial magnifies
/// them.
constexpr double node_error_growth = 1.5;

/// Zeros for one multipole, over k = 0 and every k that a node has.
MultipoleSeries widest(const std::vector<Multipoles>& nodes, std::size_t multipole) {
  int first = 0;
  int end = 1;
  for (const Multipoles& node : nodes) {
    const MultipoleSeries& series = node.series[multipole];
    first = std::min(first, series.first_k);
    end = std::max(end, series.first_k + static_cast<int>(series.coefficients.size()));
  }
  const MultipoleSeries& any = nodes.front().series[multipole];
  return {any.l, any.m, first, std::vector<Complex>(end - first)};
}

/// By node, the part of one multipole that is due to the polynomial's highest degrees.
std::vector<std::vector<Complex>> highest_degrees(const AmplitudeTable& table,
                                                  std::size_t multipole,
                                                  const Resampler<quintic>& grid) {
  const MultipoleSeries& blank = table.blank.series[multipole];
  const int length = static_cast<int>(blank.coefficients.size());
  std::vector tails(table.nodes.size(), blank.coefficients);
  NodeValues values, high;
  for (int first = 0; first < length; first += complex_lanes) {
    const int lanes = std::min(complex_lanes, length - first);
    values.assign(tails.size(), {});
    for (std::size_t index = 0; index < tails.size(); ++index) {
      const MultipoleSeries& node = table.nodes[index].series[multipole];
      for (int lane = 0; lane < lanes; ++lane) {
        const int place = blank.first_k + first + lane - node.first_k;
        if (place < 0 || place >= std::ssize(node.coefficients)) continue;
        values[index][2 * lane] = node.coefficients[place].real();
        values[index][2 * lane + 1] = node.coefficients[place].imag();
      }
    }
    grid.highest_degrees(values, Roughness::smooth, Roughness::smooth, high);
    for (std::size_t index = 0; index < tails.size(); ++index) {
      for (int lane = 0; lane < lanes; ++lane) {
        tails[index][first + lane] = {high[index][2 * lane], high[index][2 * lane + 1]};
      }
    }
  }
  return tails;
}

}  // namespace

AmplitudeTable build_amplitudes(const store::Chart& chart, store::GridShape shape,
                                std::vector<Multipoles> nodes, Transform transform) {
  AmplitudeTable table{.locate = Locator(chart),
                       .shape = shape,
                       .nodes = std::move(nodes),
                       .blank = {},
                       .errors = {}};
  const std::vector<Orbit> orbits = store::node_orbits(chart, shape);
  const std::vector<double> ys = chebyshev_nodes(shape.along_e);
  const auto scale = [&](int index, int m, int k) {
    return amplitude_scale(orbits[index], ys[index % shape.along_e], m, k);
  };
  std::vector<MeanSquare> gauges;
  gauges.reserve(orbits.size());
  for (const Orbit orbit : orbits) gauges.emplace_back(orbit, gauge_samples);

  const Resampler<quintic> grid(shape.along_p, shape.along_e, error_axis, error_axis, transform);
  std::vector<double> squared_sizes(orbits.size()), squared_tails(orbits.size());
  for (std::size_t multipole = 0; multipole < table.nodes.front().series.size(); ++multipole) {
    const MultipoleSeries& blank = table.blank.series.emplace_back(widest(table.nodes, multipole));
    for (int index = 0; index < shape.size(); ++index) {
      MultipoleSeries& series = table.nodes[index].series[multipole];
      squared_sizes[index] += gauges[index](series.coefficients);
      int k = series.first_k;
      for (Complex& a : series.coefficients) a /= scale(index, series.m, k++);
    }
    std::vector<std::vector<Complex>> tails = highest_degrees(table, multipole, grid);
    for (int index = 0; index < shape.size(); ++index) {
      int k = blank.first_k;
      for (Complex& a : tails[index]) a *= scale(index, blank.m, k++);
      squared_tails[index] += gauges[index](tails[index]);
    }
  }

  std::vector<double> errors(orbits.size());
  for (int index = 0; index < shape.size(); ++index) {
    errors[index] = node_error_growth * table.nodes[index].error +
                    tail_factor * std::sqrt(squared_tails[index] / squared_sizes[index]);
  }
  table.errors = SplinePlane(error_axis, error_axis);
  const std::vector<double> at_knots = grid.knot_maxima(errors, error_margin);
  for (std::size_t knot = 0; knot < at_knots.size(); ++knot)
    table.errors.knots()[knot][0] = at_knots[knot];
  return table;
}

}  // namespace gsfdb::detail
