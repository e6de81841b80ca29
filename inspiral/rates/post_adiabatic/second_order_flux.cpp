// The only served numbers that our generator does not make are in this file.
#include "inspiral/rates/post_adiabatic/second_order_flux.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "orbit/geodesic.hpp"

namespace gsfdb::detail {
namespace {

/// The coefficients of 1/p, 1/p^2, 1/p^2.5 and 1/p^3.
using Series = std::array<double, 4>;

struct SeriesAt {
  double e;
  Series angular, radial;
};

/// Our re-expansion, in the labels p and e of this model, of the 3PN Hamiltonian and the 3PN fluxes
/// of Arun, Blanchet, Iyer, Qusailah and Sinha, in the form of Trestini (arXiv:2511.10735, and his
/// PNpedia collection, CC BY 4.0).
constexpr std::array<SeriesAt, 19> series_table{{
    {0, {-2.25, 2.410466, 4.31969, -71.9326}, {-2.909091, 0.5792995, 6.255367, -172.2541}},
    {0.05, {-2.265783, 2.47306, 4.050743, -72.74434}, {-2.920663, 0.6299087, 6.038635, -172.928}},
    {0.1, {-2.312849, 2.660147, 3.24579, -75.1624}, {-2.955274, 0.7813122, 5.38779, -174.9414}},
    {0.15, {-2.390362, 2.969717, 1.91, -79.136}, {-3.012618, 1.032268, 4.30079, -178.2695}},
    {0.2, {-2.496989, 3.398649, 0.05042863, -84.58296}, {-3.092193, 1.380798, 2.773915, -182.8709}},
    {0.25, {-2.63098, 3.94301, -2.326003, -91.39326}, {-3.193327, 1.824326, 0.8013272, -188.6883}},
    {0.3, {-2.790269, 4.598389, -5.214813, -99.43351}, {-3.315197, 2.359829, -1.625465, -195.6483}},
    {0.35, {-2.972585, 5.360207, -8.616156, -108.5524}, {-3.45686, 2.984024, -4.5182, -203.6622}},
    {0.4, {-3.175556, 6.223942, -12.53662, -118.5868}, {-3.617285, 3.693541, -7.892453, -212.6258}},
    {0.45,
     {-3.396815, 7.185251, -16.99044, -129.3678},
     {-3.795381, 4.485086, -11.76819, -222.4193}},
    {0.5, {-3.634081, 8.239933, -22.00007, -140.7278}, {-3.990031, 5.355602, -16.17028, -232.9064}},
    {0.55,
     {-3.885228, 9.383757, -27.59616, -152.5076},
     {-4.200119, 6.302417, -21.12899, -243.9328}},
    {0.6, {-4.148327, 10.61213, -33.81726, -164.5642}, {-4.424557, 7.323433, -26.68051, -255.3216}},
    {0.65,
     {-4.421679, 11.91963, -40.70926, -176.7801},
     {-4.662304, 8.417423, -32.86769, -266.8661}},
    {0.7, {-4.703823, 13.29931, -48.32502, -189.0735}, {-4.912386, 9.584591, -39.74109, -278.3134}},
    {0.75,
     {-4.993537, 14.74181, -56.72454, -201.4136},
     {-5.173911, 10.82773, -47.36097, -289.3337}},
    {0.8, {-5.289829, 16.23402, -65.97606, -213.841}, {-5.44608, 12.15481, -55.80076, -299.4526}},
    {0.85, {-5.591914, 17.75697, -76.15919, -226.5012}, {-5.728196, 13.58527, -65.1542, -307.8936}},
    {0.9, {-5.899197, 19.2818, -87.37275, -239.7079}, {-6.019683, 15.16811, -75.55111, -313.1401}},
}};

/// T(p), the factor of the 3PN term that stands for all higher orders. It is fitted to the circular
/// second-order fluxes of Warburton, Pound, Wardell, Miller and Durkan (arXiv:2107.01298), as
/// published with the Black Hole Perturbation Toolkit's WaSABI (MIT licence), for p from 6.25
/// to 30. The pole is in their data. fit_circular_flux.py compares it with them, and makes a new
/// fit.
double calibration(double p) {
  const double v = 1 / std::sqrt(p);
  return 1 + v * (-4.4913 + v * (-28.339 + v * (147.448 - 233.932 * v))) + 0.37669 / (p - 6);
}

double axis_ratio(double e) { return std::sqrt((1 - e) * (1 + e)); }

/// The polynomial in sqrt(1 - e^2) through the six nearest rows. Past e = 0.9 it extrapolates.
SeriesAt series_at(double e) {
  constexpr int count = 6;
  const int first = std::clamp(static_cast<int>(e / series_table[1].e) - count / 2 + 1, 0,
                               static_cast<int>(series_table.size()) - count);
  SeriesAt sum{e, {}, {}};
  for (int j = first; j < first + count; ++j) {
    double weight = 1;
    for (int k = first; k < first + count; ++k) {
      const double other = axis_ratio(series_table[k].e);
      if (k != j) weight *= (axis_ratio(e) - other) / (axis_ratio(series_table[j].e) - other);
    }
    for (std::size_t order = 0; order < sum.angular.size(); ++order) {
      sum.angular[order] += weight * series_table[j].angular[order];
      sum.radial[order] += weight * series_table[j].radial[order];
    }
  }
  return sum;
}

}  // namespace

FluxTerms second_order_fluxes(Orbit orbit, const Binding& shifts) {
  const auto [p, e] = orbit;
  const SeriesAt series = series_at(e);
  const auto remainder = [p = p](const Series& a) {
    return (a[0] + (a[1] + a[2] / std::sqrt(p) + calibration(p) * a[3] / p) / p) / p;
  };
  // The Newtonian d ln(G_i / Omega) / d ln L at a fixed radial action, from the fluxes of Peters.
  const double b = axis_ratio(e);
  const double n_phi = -2 * (7 * b * b * (b + 1) - 30) / (7 * b * b - 15);
  const double n_r = -(((((168 * b + 373) * b + 484) * b + 130) * b - 1700) * b - 2975) /
                     ((((84 * b + 121) * b - 59) * b - 425) * b - 425);
  const double delta_ln_l = shifts.delta_angular_momentum / Geodesic(p, e).angular_momentum;
  return {shifts.delta_ln_omega + n_r * delta_ln_l + remainder(series.radial),
          shifts.delta_ln_omega + n_phi * delta_ln_l + remainder(series.angular)};
}

FluxTerms uncertain_term(Orbit orbit) {
  // Twice the part of the 3PN term that the circular data cannot calibrate.
  const SeriesAt series = series_at(orbit.e);
  const double circular = series_table.front().angular.back();
  const double weight = 2 / (orbit.p * orbit.p * orbit.p);
  return {weight * (series.radial.back() - circular), weight * (series.angular.back() - circular)};
}

}  // namespace gsfdb::detail
