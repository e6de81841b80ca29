// The analytic static modes for l >= 2. Osburn et al. (2014), arXiv:1409.4419, Sec. IV C and
// App. B. M = 1.
#pragma once

#include <vector>

#include "generator/classic/extended.hpp"
#include "generator/lorenz/field_points.hpp"

namespace gsfdb::generator::classic {

/// One solution at one radius. Component 1, which is odd in time, vanishes.
template <int K>
struct StaticJet {
  Vector<double, K> value, slope, curvature;
};

/// The K - 1 solutions that are regular at the horizon, then the K - 1 that fall off at infinity:
/// Eqs. (4.7), (4.19) and (4.20).
template <int K>
std::vector<StaticJet<K>> static_solutions(int l, double radius);

/// The mode m = n = 0 that the source drives, by Eqs. (3.14) and (3.15).
template <int K>
ExtendedMode<K> static_mode(int l, const std::vector<OrbitSample<double>>& nodes,
                            const FieldPoints& points);

}  // namespace gsfdb::generator::classic
