#include "inspiral/equations.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "orbit/geodesic.hpp"

namespace gsfdb::detail {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// The distance from the nearest edge, in e or relative to p, and which edge that is.
std::pair<double, InspiralEnd> clearance(Domain domain, Orbit orbit) {
  return std::min({std::pair((gap(orbit) - domain.gap_min) / orbit.p, InspiralEnd::gap_min),
                   std::pair(domain.p_max / orbit.p - 1, InspiralEnd::p_max),
                   std::pair(domain.e_max - orbit.e, InspiralEnd::e_max)});
}

/// Pound and Poisson (2008), arXiv:0708.3033. The phase psi = psi(0) + s advances as on the tangent
/// geodesic, and the phase from periapsis is chi = psi - chi0. The elements e cos(chi0) and
/// e sin(chi0) are regular at e = 0.
class Osculating final : public InspiralEquations {
 public:
  Osculating(const Model& model, const InspiralSettings& settings)
      : InspiralEquations(model, settings),
        first_psi_(std::atan2(std::sin(settings.chi), std::cos(settings.chi))) {}

  StepControl control() const override {
    // `settle` can follow chi0 only while it turns by less than pi in a step.
    return {
        .tolerance = settings_.tolerance, .first_step = 0.4, .longest_step = 1.5, .patience = 64};
  }

  State initial_state() const override { return {0, settings_.start.p, settings_.start.e}; }

  Orbit orbit(const State& x) const override { return {x[p], std::hypot(x[e_cos], x[e_sin])}; }

  InspiralPoint point(const Cursor& cursor) const override {
    const State& x = cursor.state;
    return {x[t], x[p], orbit(x).e, settings_.chi + (cursor.s - x[chi0]), x[phi]};
  }

  bool rates(double s, const State& x, State& rates) const override {
    Orbit tangent = orbit(x);
    const bool circular = tangent.e < 1e-300;
    const double cos_chi0 = circular ? 1 : x[e_cos] / tangent.e;
    const double sin_chi0 = circular ? 0 : x[e_sin] / tangent.e;
    const double chi = first_psi_ + s - std::atan2(sin_chi0, cos_chi0);
    const bool inside = confine(tangent);

    const auto motion = Geodesic(tangent.p, tangent.e).at(chi);
    const OsculatingRates forced = model_.rates(tangent, chi);
    const double weight = settings_.mass_ratio * motion.dt_dchi;
    rates[t] = motion.dt_dchi * clock_rate(tangent);
    rates[p] = weight * forced.dp_dt;
    rates[e_cos] = weight * (forced.de_dt * cos_chi0 - forced.e_dchi0_dt * sin_chi0);
    rates[e_sin] = weight * (forced.de_dt * sin_chi0 + forced.e_dchi0_dt * cos_chi0);
    rates[phi] = motion.dphi_dchi;
    rates[chi0] = 0;
    return inside;
  }

  /// Errors in the elements grow into errors of the phase. They are measured against the slow
  /// drift that radiation causes, dp/dpsi = -(64/5) (mu/M) p^(-3/2) in the weak field, and not
  /// against the far larger oscillation. Both quicken towards the separatrix.
  State error_scales(const State& x, const State& rates) const override {
    const double whirl = x[p] / (x[p] - 6);
    const double drift = 12.8 * settings_.mass_ratio * std::pow(whirl / x[p], 1.5);
    return {rates[t], drift, drift / x[p], drift / x[p], 1, 1};
  }

  void settle(State& x) const override {
    x[chi0] += std::remainder(std::atan2(x[e_sin], x[e_cos]) - x[chi0], turn);
  }

 private:
  /// chi0 only counts the whole turns that the two regular elements forget.
  enum : int { t, p, e_cos, e_sin, phi, chi0 };

  double first_psi_;
};

/// How the time and the azimuth advance with s = chi along one geodesic.
class GeodesicMotion final : public Equations {
 public:
  struct Point {
    double t, chi, phi;
  };

  /// The point at this time from periapsis, or at this chi.
  static Point at_time(Orbit orbit, double t) { return GeodesicMotion(orbit, true).run_until(t); }
  static Point at_phase(Orbit orbit, double chi) {
    return GeodesicMotion(orbit, false).run_until(chi);
  }

  bool rates(double s, const State& /*state*/, State& rates) const override {
    const auto x = geodesic_.at(s);
    rates = {clock_is_time_ ? x.dt_dchi : 1, x.dt_dchi, x.dphi_dchi};
    return true;
  }

  State error_scales(const State& /*state*/, const State& rates) const override {
    return {rates[0], rates[1], 1, 1, 1, 1};
  }

 private:
  GeodesicMotion(Orbit orbit, bool clock_is_time)
      : geodesic_(orbit.p, orbit.e), clock_is_time_(clock_is_time) {}

  Point run_until(double clock) const {
    const Cursor end =
        Integrator(*this, {.tolerance = 1e-10, .first_step = 0.25, .longest_step = 1})
            .run_until(0, {}, clock);
    return {end.state[1], end.s, end.state[2]};
  }

  Geodesic<double> geodesic_;
  bool clock_is_time_;
};

/// The averaged rates, in the slow time s = (mu/M) t. The two mean phases advance at the
/// frequencies of the geodesic, whose periodic motion is added to them on output.
class Adiabatic final : public InspiralEquations {
 public:
  Adiabatic(const Model& model, const InspiralSettings& settings)
      : InspiralEquations(model, settings) {}

  /// Its steps are few, so it can afford the accuracy that the widest orbits need.
  StepControl control() const override {
    return {.tolerance = std::max(1e-7 * settings_.tolerance, 1e-15),
            .first_step =
                0.05 * gap(settings_.start) / std::abs(model_.averages(settings_.start).dp_dt)};
  }

  State initial_state() const override {
    const OrbitConstants constants = orbit_constants(settings_.start);
    const auto first =
        GeodesicMotion::at_phase(settings_.start, std::remainder(settings_.chi, turn));
    const double mean_anomaly = constants.omega_r * first.t;
    return {0, settings_.start.p, 0, mean_anomaly + (settings_.chi - first.chi),
            constants.omega_phi * first.t - first.phi};
  }

  Orbit orbit(const State& x) const override {
    return {x[p], settings_.start.e * std::exp(x[e_growth])};
  }

  InspiralPoint point(const Cursor& cursor) const override {
    const State& x = cursor.state;
    Orbit now = orbit(x);
    confine(now);
    const OrbitConstants constants = orbit_constants(now);
    const double mean_anomaly = std::remainder(x[mean_chi], turn);
    const auto at = GeodesicMotion::at_time(now, mean_anomaly / constants.omega_r);
    return {x[t], now.p, now.e, x[mean_chi] + (at.chi - mean_anomaly),
            x[mean_phi] + (at.phi - constants.omega_phi * at.t)};
  }

  bool rates(double /*s*/, const State& x, State& rates) const override {
    Orbit now = orbit(x);
    const bool inside = confine(now);
    const AveragedRates averages = model_.averages(now);
    const OrbitConstants constants = orbit_constants(now);
    const double dt_ds = 1 / settings_.mass_ratio;
    rates = {dt_ds * clock_rate(now), averages.dp_dt, averages.dlne_dt, dt_ds * constants.omega_r,
             dt_ds * constants.omega_phi};
    return inside;
  }

  State error_scales(const State& x, const State& rates) const override {
    const double lifetime = x[p] * x[p] * x[p] * x[p] / 100;  // In s, roughly.
    return {rates[t] * lifetime,        x[p], 1, rates[mean_phi] * lifetime,
            rates[mean_phi] * lifetime, 1};
  }

 private:
  /// e_growth is ln(e / e(0)), which is finite for a circular start too.
  enum : int { t, p, e_growth, mean_chi, mean_phi };
};

}  // namespace

bool InspiralEquations::on_edge(const State& state) const {
  return std::abs(clearance(domain_, orbit(state)).first) < 1e-12;
}

InspiralEnd InspiralEquations::nearest_edge(const State& state) const {
  return clearance(domain_, orbit(state)).second;
}

bool InspiralEquations::confine(Orbit& orbit) const {
  if (model_.contains(orbit)) return true;
  orbit.e = std::fmin(orbit.e, domain_.e_max);
  const auto [least, greatest] = model_.p_range(orbit.e);
  orbit.p = std::fmax(least, std::fmin(orbit.p, greatest));
  return false;
}

double InspiralEquations::clock_rate(Orbit orbit) const {
  return settings_.distant_time ? 1 + settings_.mass_ratio * model_.alpha(orbit) : 1;
}

std::unique_ptr<InspiralEquations> make_equations(InspiralModel kind, const Model& model,
                                                  const InspiralSettings& settings) {
  if (kind == InspiralModel::adiabatic) return std::make_unique<Adiabatic>(model, settings);
  return std::make_unique<Osculating>(model, settings);
}

}  // namespace gsfdb::detail
