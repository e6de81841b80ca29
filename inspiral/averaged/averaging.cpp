// The averaged equations and the change of elements, as users call them.
#include <gsfdb/averaging.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "inspiral/averaged/cycle.hpp"
#include "inspiral/averaged/elements.hpp"
#include "inspiral/edges.hpp"
#include "inspiral/requirements.hpp"
#include "orbit/bracketed_root.hpp"
#include "orbit/worst.hpp"

namespace gsfdb {
namespace detail {
namespace {

/// The oscillations about one orbit.
struct Cycle {
  Cycle(const MeanEquations& equations, Orbit mean) {
    const Model& model = equations.model();
    mean = confined(model.domain(), mean);
    const CycleGrid grid = CycleGrid::fine(mean);
    const double strength = equations.strength(mean);
    stretch = grid.stretch();
    series = oscillations(strength > 0 ? &model : nullptr, mean, strength, grid);
  }

  double stretch;
  Primitives series;
};

MeanEquations checked_equations(const Model& model, double mass_ratio, bool distant_time = false) {
  require_within("the mass ratio mu/M", mass_ratio, 0, inspiral_limits::mass_ratio_max);
  return {model, mass_ratio, true, distant_time};
}

}  // namespace

InspiralPoint to_mean(const MeanEquations& equations, const InspiralPoint& osculating) {
  const double chi = std::atan2(std::sin(osculating.chi), std::cos(osculating.chi));
  InspiralPoint mean = osculating;
  double lead = 0;  // Of the geodesic's chi over the osculating one.
  // Each round gains a factor of the order of the corrections, which are held below a half.
  for (int round = 0; round < 50; ++round) {
    const Cycle cycle(equations, {mean.p, mean.e});
    const double w_lead = anomaly_lead(chi + lead, 1 / cycle.stretch);
    const Parts y = cycle.series.at(chi + lead + w_lead);
    const std::complex<double> swing(y[part::e_cons] + y[part::e_diss],
                                     -y[part::turn_cons] - y[part::turn_diss]);
    const std::complex<double> vector = osculating.e - swing * std::polar(1.0, lead);
    const double p = osculating.p - y[part::p_cons] - y[part::p_diss];
    const double change =
        worst_of(std::abs(p - mean.p), std::abs(vector - std::polar(mean.e, lead)));
    mean.p = p;
    mean.e = std::abs(vector);
    lead = std::arg(vector);
    mean.chi = osculating.chi + (lead + w_lead + y[part::t]);
    mean.phi = osculating.phi - y[part::phi];
    if (change < 1e-13) break;
  }
  return mean;
}

}  // namespace detail

MeanRates mean_rates(const Model& model, Orbit mean, double mass_ratio, bool distant_time) {
  return detail::checked_equations(model, mass_ratio, distant_time).rates(mean);
}

InspiralPoint mean_elements(const Model& model, const InspiralPoint& osculating,
                            double mass_ratio) {
  detail::require_point(model, osculating);
  return detail::to_mean(detail::checked_equations(model, mass_ratio), osculating);
}

InspiralPoint osculating_elements(const Model& model, const InspiralPoint& mean,
                                  double mass_ratio) {
  using namespace detail;
  using std::numbers::pi;
  require_point(model, mean);
  const Cycle cycle(checked_equations(model, mass_ratio), {mean.p, mean.e});
  const double anomaly = std::atan2(std::sin(mean.chi), std::cos(mean.chi));
  const double w = bracketed_root(
      [&](double guess) { return guess + cycle.series.at(guess)[part::t] - anomaly; }, -pi, pi);
  const Parts y = cycle.series.at(w);
  InspiralPoint point{mean.t, mean.p + y[part::p_cons] + y[part::p_diss], mean.e,
                      mean.chi + (w - anomaly + anomaly_lead(w, cycle.stretch)),
                      mean.phi + y[part::phi]};
  add_to_eccentricity(point, y[part::e_cons] + y[part::e_diss],
                      y[part::turn_cons] + y[part::turn_diss]);
  return point;
}

double periapsis_advance(const Model& model, double p) {
  const double alpha = model.alpha({p, 0});
  const detail::Corrections b = detail::compute_corrections(model, {p, 0});
  // The relative shifts of the two frequencies at fixed p, on a distant observer's clock.
  const double radial = -b.t - alpha;
  const double azimuthal = radial + b.phi;
  return 2 * (1 - 6 / p) * (radial - azimuthal) + 4 / p * (1 + azimuthal);
}

}  // namespace gsfdb
