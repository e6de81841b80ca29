// Evaluating an `EvenPlane`, with vector registers of any width.
#pragma once

#include <array>

#include "interp/serving/even_plane.hpp"
#include "interp/splines/spline_loops.hpp"
#include "orbit/frequencies.hpp"

namespace gsfdb::detail {

template <int width>
Lanes even_lanes(const EvenPlane& plane, Orbit orbit, const ChartPoint& point) {
  using Loops = SplineLoops<width>;
  const Strip& strip = plane.strip;
  // No [[likely]] here: Clang would leave the other branch out of line, with narrow registers.
  if (!strip.serves(orbit)) return Loops::value(plane.over_chart, point.x, point.y);
  const double y = strip.y(orbit.p, orbit.e * orbit.e);
  Lanes lanes = Loops::value(plane.over_strip, strip.x(point), y);
  if (y > strip.fade_start) {
    const Lanes outer = Loops::value(plane.over_chart, point.x, point.y);
    const double share = strip.chart_share(y);
    for (int part = 0; part < 8 / width; ++part) {
      auto& inner = vectors<width>(lanes.data())[part];
      inner += share * (vectors<width>(outer.data())[part] - inner);
    }
  }
  return lanes;
}

/// The first four lanes of a spline at (x, y), each with its slopes in p and e^2.
template <int width>
std::array<OrbitJet, 4> spline_jets(const SplinePlane& spline, const OrbitJet& x,
                                    const OrbitJet& y) {
  const auto [value, d_dx, d_dy] =
      SlopedBlend<width, quintic>(spline.locate(x.value(), y.value()))(spline);
  std::array<OrbitJet, 4> jets;
  for (int k = 0; k < 4; ++k) {
    jets[k] =
        OrbitJet::chain(value[k], d_dx[k] * spline.x().cells, x, d_dy[k] * spline.y().cells, y);
  }
  return jets;
}

/// The first four of `even_lanes`, each with its slopes in p and e^2. `width` is 2 or 4.
template <int width>
std::array<OrbitJet, 4> even_jets(const EvenPlane& plane, Orbit orbit, const ChartPoint& point,
                                  const ChartSlopes& slopes) {
  const auto over_chart = [&] {
    const double de_de2 = 0.5 / orbit.e;
    return spline_jets<width>(plane.over_chart, {{point.x, slopes.x[0], slopes.x[1] * de_de2}},
                              {{point.y, slopes.y[0], slopes.y[1] * de_de2}});
  };
  const Strip& strip = plane.strip;
  if (!strip.serves(orbit)) return over_chart();
  const OrbitJet y =
      strip.y(OrbitJet::variable(orbit.p, 0), OrbitJet::variable(orbit.e * orbit.e, 1));
  auto jets = spline_jets<width>(plane.over_strip, {{strip.x(point), strip.dx_dp(orbit.p), 0}}, y);
  if (y.value() > strip.fade_start) {
    const auto outer = over_chart();
    const OrbitJet share = strip.chart_share(y);
    for (int k = 0; k < 4; ++k) jets[k] = jets[k] + share * (outer[k] - jets[k]);
  }
  return jets;
}

}  // namespace gsfdb::detail
