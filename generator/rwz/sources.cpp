#include "generator/rwz/sources.hpp"

#include <numbers>

namespace gsfdb::generator {
namespace {

double lambda_of(int l) { return (l + 2) * (l - 1) / 2.0; }

// S = -[i omega r X P^r / f + f (r X)' P^t] / lambda.
MasterSource odd_source(int l, double strength, const GeodesicPoint<double>& x) {
  const double lambda = lambda_of(l);
  const double g = strength * x.u_phi / (lambda * (lambda + 1));
  return {.cos_value = -g * x.f * x.u_t,
          .cos_slope = -g * x.f * x.u_t * x.r,
          .sin_value_omega = g * x.r * x.u_r / x.f};
}

// For a Zerilli solution Z, with Lambda = lambda + 3/r and g = r^2 f / ((lambda + 1) Lambda),
// S = (g Z)' Q + Z {2 Q^r / Lambda - Q^sharp / r + [6 Q^rr / Lambda + r f Q^flat
//     + (r / Lambda) (lambda (lambda - 1) + 3 (2 lambda - 3) / r + 21 / r^2) Q]
//     / ((lambda + 1) Lambda)}.
MasterSource even_source(int l, int m, double strength, const GeodesicPoint<double>& x) {
  const double lambda = lambda_of(l);
  const double r = x.r;
  const double y = 1 / r;
  const double f = x.f;
  const double over_big = 1 / (lambda + 3 * y);
  const double norm = over_big / (lambda + 1);

  const double q_rr = strength * x.u_r * x.u_r * y * y;
  const double q = q_rr / f - strength * f * x.u_t * x.u_t * y * y;
  const double q_flat = strength * x.u_phi * x.u_phi;
  const double q_sharp = q_flat * r * r * (lambda + 1 - m * m) / (lambda * (lambda + 1));
  const double g_slope = norm * (2 * r - 2 + 3 * f * over_big);
  const double on_slope = r * r * f * norm * q;
  const double on_value =
      g_slope * q - q_sharp * y +
      norm * (6 * q_rr * over_big + r * f * q_flat +
              r * over_big * (lambda * (lambda - 1) + 3 * (2 * lambda - 3) * y + 21 * y * y) * q);
  const double on_sine = 2 * norm * strength * m * x.u_r * x.u_phi;

  // Z = a X + b f X' (Chandrasekhar 1975), and (f X')' = (V - omega^2) X / f.
  const double b = chandrasekhar_time(l, m);
  const double a = 1 + 3 * b * f * y * y * over_big;
  const double a_slope = 3 * b * y * y * y * over_big * (6 * y - 2 + 3 * f * y * over_big);
  const double barrier = (l * (l + 1) - 6 * y) * y * y;
  return {.cos_value = on_value * a + on_slope * (a_slope + b * barrier),
          .cos_value_omega2 = -on_slope * b / f,
          .cos_slope = on_value * b * f + on_slope * a,
          .sin_value = on_sine * a,
          .sin_slope = on_sine * b * f};
}

}  // namespace

WaveEquation<1> regge_wheeler_equation(int l) {
  const Polynomial y = Polynomial::variable();
  WaveEquation<1> equation;
  equation.potential[0][0] = -(1 - 2 * y) * (l * (l + 1) - 6 * y) * y * y;
  equation.l = l;
  equation.separation = l + 0.5;
  return equation;
}

MasterSource GeodesicParticle::source(int l, int m, double harmonic,
                                      const GeodesicPoint<double>& x) {
  const double strength = 8 * std::numbers::pi * harmonic / x.u_t;
  return (l + m) % 2 == 0 ? even_source(l, m, strength, x) : odd_source(l, strength, x);
}

double chandrasekhar_time(int l, int m) {
  return (l + m) % 2 == 0 ? 3 / (lambda_of(l) * (lambda_of(l) + 1)) : 0;
}

}  // namespace gsfdb::generator
