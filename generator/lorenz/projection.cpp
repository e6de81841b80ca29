#include "generator/lorenz/projection.hpp"

#include <gsl/gsl_integration.h>

#include <memory>
#include <numbers>

#include "generator/lorenz/gauge.hpp"
#include "generator/numerics/legendre.hpp"

namespace gsfdb::generator {
namespace {

using Z = std::complex<double>;

/// A real function of the field point, with its derivatives.
struct Local {
  double value = 0, d_dt = 0, d_dr = 0, d_dphi = 0;

  friend Local operator+(const Local& a, const Local& b) {
    return {a.value + b.value, a.d_dt + b.d_dt, a.d_dr + b.d_dr, a.d_dphi + b.d_dphi};
  }
  friend Local operator*(double k, const Local& a) {
    return {k * a.value, k * a.d_dt, k * a.d_dr, k * a.d_dphi};
  }
  /// The product with a function of r alone.
  Local times(double factor, double factor_slope) const {
    Local product = factor * *this;
    product.d_dr += factor_slope * value;
    return product;
  }
};

/// The components of p_ab that the force needs, and its trace.
struct Perturbation {
  Local tt, tr, rr, t_theta, r_theta, t_phi, r_phi, theta_phi, phi_phi, trace;
};

/// Eq. (2.15).
Perturbation assemble(const ScalarProjection::Node& node, int m, bool is_even,
                      const GeodesicPoint<double>& x, const PointField& h) {
  const auto term = [&](int index, Z harmonic) {
    const Z value = h[index].value * harmonic;
    return Local{value.real(), (h[index].d_dt * harmonic).real(), (h[index].d_dr * harmonic).real(),
                 -m * value.imag()};
  };
  Perturbation p;
  const int along_t = is_even ? int{even::j_t} : int{odd::h_t};
  const int along_r = is_even ? int{even::j_r} : int{odd::h_r};
  p.t_theta = term(along_t, node.theta);
  p.r_theta = term(along_r, node.theta);
  p.t_phi = term(along_t, node.phi);
  p.r_phi = term(along_r, node.phi);
  if (!is_even) {
    p.theta_phi = term(odd::h_2, node.theta_phi);
    p.phi_phi = term(odd::h_2, node.phi_phi);
    return p;
  }
  const double r = x.r;
  const double f_slope = 2 / (r * r);
  const Local k = term(even::trace_k, node.scalar);
  p.tt = term(even::h_tt, node.scalar);
  p.tr = term(even::h_tr, node.scalar);
  p.rr = term(even::h_rr, node.scalar);
  p.theta_phi = term(even::shear_g, node.theta_phi).times(r * r, 2 * r);
  p.phi_phi =
      (node.sin_theta * node.sin_theta * k + term(even::shear_g, node.phi_phi)).times(r * r, 2 * r);
  p.trace = p.tt.times(-1 / x.f, f_slope / (x.f * x.f)) + p.rr.times(x.f, f_slope) + 2 * k;
  return p;
}

/// k^abcd pbar_bc|d for constant u^a. With P_a = p_ab u^b, H = P.u, A^a = Gamma^a_bc u^b u^c and
/// N = 1 + u.u, which vanishes in the equator, it is
///   g^ab (dH/dx^b / 2 - u.dP_b + p_bc A^c) - u^a (u.dH / 2 - P.A) - N (g^ab - u^a u^b) dp/dx^b
///   / 4.
/// This is Eq. (2.29) with the projector (2.28), in place of Eq. (2.32) and App. C.
ParticleTerms force_of(const Perturbation& p, const GeodesicPoint<double>& x, double sin_theta,
                       double cos_theta) {
  const double r = x.r;
  const double f = x.f;
  const auto along_u = [&](const Local& a) {
    return x.u_t * a.d_dt + x.u_r * a.d_dr + x.u_phi * a.d_dphi;
  };
  const auto contract = [&](const Local& t, const Local& radial, const Local& phi) {
    return x.u_t * t + x.u_r * radial + x.u_phi * phi;
  };
  const Local p_t = contract(p.tt, p.tr, p.t_phi);
  const Local p_r = contract(p.tr, p.rr, p.r_phi);
  const Local p_theta = contract(p.t_theta, p.r_theta, p.theta_phi);
  const Local p_phi = contract(p.t_phi, p.r_phi, p.phi_phi);
  const Local h = contract(p_t, p_r, p_phi);

  const double spin = x.u_phi * x.u_phi;
  const double a_t = 2 * x.u_t * x.u_r / (r * r * f);
  const double a_r =
      (f * x.u_t * x.u_t - x.u_r * x.u_r / f) / (r * r) - r * f * sin_theta * sin_theta * spin;
  const double a_theta = -sin_theta * cos_theta * spin;
  const double a_phi = 2 * x.u_r * x.u_phi / r;
  const auto along_a = [&](const Local& t, const Local& radial, const Local& theta,
                           const Local& phi) {
    return a_t * t.value + a_r * radial.value + a_theta * theta.value + a_phi * phi.value;
  };

  const double quarter_n = -r * r * spin * cos_theta * cos_theta / 4;
  const double parallel =
      along_a(p_t, p_r, p_theta, p_phi) - along_u(h) / 2 + quarter_n * along_u(p.trace);
  const double lower_t = h.d_dt / 2 - along_u(p_t) + along_a(p.tt, p.tr, p.t_theta, p.t_phi) -
                         quarter_n * p.trace.d_dt;
  const double lower_r = h.d_dr / 2 - along_u(p_r) + along_a(p.tr, p.rr, p.r_theta, p.r_phi) -
                         quarter_n * p.trace.d_dr;
  return {{x.u_t * parallel - lower_t / f, x.u_r * parallel + f * lower_r}, h.value / 2};
}

}  // namespace

ScalarProjection::ScalarProjection(int l, int m) : m_(m), even_((l + m) % 2 == 0) {
  // The integrands are polynomials of degree 2 (l + reach) or less, and even in cos(theta). Unlike
  // GSL's glfixed tables, this rule is good to round-off for every order.
  const int half_count = (l + 6) / 2;
  const std::unique_ptr<gsl_integration_fixed_workspace, decltype(&gsl_integration_fixed_free)>
      rule(allocate_gsl(gsl_integration_fixed_alloc, gsl_integration_fixed_legendre, 2 * half_count,
                        -1, 1, 0, 0),
           gsl_integration_fixed_free);
  const Z im(0, m);
  const double half_eigenvalue = l * (l + 1) / 2.0;
  for (int k = half_count; k < 2 * half_count; ++k) {
    const double c = gsl_integration_fixed_nodes(rule.get())[k];
    const double s = std::sqrt((1 - c) * (1 + c));
    const double y = spherical_harmonic(l, m, c);
    const double slope = spherical_harmonic_slope(l, m, c);
    const Z twist = im * (slope - c / s * y);
    const double stretch = (half_eigenvalue * s * s - m * m) * y + s * c * slope;
    Node node = even_ ? Node{s, c, y, slope, im * y, twist, stretch, {}}
                      : Node{s, c, 0, -im * y / s, s * slope, -stretch / s, s * twist, {}};
    for (int scalar_l = std::max(l - reach, m); scalar_l <= l + reach; ++scalar_l) {
      if ((scalar_l + m) % 2 != 0) continue;
      node.weights[scalar_l - l + reach] =
          4 * std::numbers::pi * gsl_integration_fixed_weights(rule.get())[k] *
          spherical_harmonic(scalar_l, m, c) * spherical_harmonic(scalar_l, m, 0);
    }
    nodes_.push_back(node);
  }
}

ScalarProjection::Shares ScalarProjection::operator()(const GeodesicPoint<double>& x,
                                                      const PointField& field) const {
  Shares shares{};
  for (const Node& node : nodes_) {
    const auto [force, potential] =
        force_of(assemble(node, m_, even_, x, field), x, node.sin_theta, node.cos_theta);
    for (std::size_t k = 0; k < shares.size(); ++k) {
      shares[k].force.t += node.weights[k] * force.t;
      shares[k].force.r += node.weights[k] * force.r;
      shares[k].potential += node.weights[k] * potential;
    }
  }
  return shares;
}

}  // namespace gsfdb::generator
