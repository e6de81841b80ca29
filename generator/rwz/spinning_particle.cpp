#include "generator/rwz/spinning_particle.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

namespace gsfdb::generator {
namespace {

/// A function of r, with as many derivatives as the gradient of the metric needs.
using Radial = Jet<double, 3>;

/// A sum over k of omega^2k (on_value[k] X + on_slope[k] X'), for any Regge-Wheeler solution X.
struct Field {
  static constexpr int powers = 3;
  std::array<Radial, powers> on_value{}, on_slope{};

  friend Field operator+(Field a, const Field& b) {
    for (int k = 0; k < powers; ++k) {
      a.on_value[k] = a.on_value[k] + b.on_value[k];
      a.on_slope[k] = a.on_slope[k] + b.on_slope[k];
    }
    return a;
  }
  friend Field operator*(const Radial& factor, Field a) {
    for (int k = 0; k < powers; ++k) {
      a.on_value[k] = factor * a.on_value[k];
      a.on_slope[k] = factor * a.on_slope[k];
    }
    return a;
  }
};

enum Axis { time, radial, azimuthal };
using Vector3 = std::array<double, 3>;
using Tensor = std::array<Vector3, 3>;

/// The metric perturbation of a homogeneous mode in Regge-Wheeler gauge, on the equator and without
/// its harmonic. Martel and Poisson, gr-qc/0502028.
class ModeMetric {
 public:
  ModeMetric(int l, double radius)
      : lambda_((l + 2) * (l - 1) / 2.0),
        r_(Radial::variable(radius)),
        y_(1 / r_),
        f_(1 - 2 * y_),
        over_f_(1 / f_),
        potential_((l * (l + 1) - 6 * y_) * y_ * y_ * over_f_),
        inertia_(over_f_ * over_f_),
        friction_(-2 * y_ * y_ * over_f_) {}

  double lambda() const { return lambda_; }

  /// d/dr, where the Regge-Wheeler equation gives X''.
  Field derivative(const Field& a) const {
    Field result;
    for (int k = 0; k < Field::powers; ++k) {
      result.on_value[k] = a.on_value[k].derivative() + potential_ * a.on_slope[k];
      if (k > 0) result.on_value[k] = result.on_value[k] - inertia_ * a.on_slope[k - 1];
      result.on_slope[k] = a.on_slope[k].derivative() + a.on_value[k] + friction_ * a.on_slope[k];
    }
    return result;
  }

  /// Calls `component(a, b, h_ab)` for a <= b. Those with one index r lack their factor i omega.
  void for_even_parity(double chandrasekhar, auto component) const {
    const double lambda = lambda_;
    const Radial big = lambda + 3 * y_;
    const Radial over_big = 1 / big;
    const Field z{{1 + 3 * chandrasekhar * f_ * y_ * y_ * over_big}, {chandrasekhar * f_}};
    const Field z_slope = derivative(z);
    const Field k =
        f_ * z_slope + ((lambda * (lambda + 1) + 3 * (lambda + 2 * y_) * y_) * y_ * over_big) * z;
    const Field h_tt = ((lambda + 1) * big * y_) * z + -big * k + (r_ * f_) * derivative(k);
    component(time, time, h_tt);
    component(radial, radial, inertia_ * h_tt);
    component(azimuthal, azimuthal, (r_ * r_) * k);
    component(time, radial,
              r_ * z_slope + ((lambda * (1 - 3 * y_) - 3 * y_ * y_) * over_f_ * over_big) * z);
  }

  void for_odd_parity(auto component) const {
    const Field r_x{{r_}};
    component(time, azimuthal, (0.5 * f_) * derivative(r_x));
    component(radial, azimuthal, (0.5 * over_f_) * r_x);
  }

 private:
  double lambda_;
  Radial r_, y_, f_, over_f_;
  Radial potential_, inertia_, friction_;  // X'' = (potential - omega^2 inertia) X + friction X'.
};

/// S^ab / s, under Tulczyjew's condition.
Tensor spin_tensor(const GeodesicPoint<double>& x) {
  const double tr = -x.r * x.u_phi;
  const double t_phi = x.u_r / (x.f * x.r);
  const double r_phi = x.f * x.u_t / x.r;
  return {{{0, tr, t_phi}, {-tr, 0, r_phi}, {-t_phi, -r_phi, 0}}};
}

/// Entry [b][c] is Gamma^b_cd u^d.
Tensor connection_along_velocity(const GeodesicPoint<double>& x) {
  const double pull = 1 / (x.r * x.r);
  return {{{pull * x.u_r / x.f, pull * x.u_t / x.f, 0},
           {pull * x.f * x.u_t, -pull * x.u_r / x.f, -x.r * x.f * x.u_phi},
           {0, x.u_phi / x.r, x.u_r / x.r}}};
}

/// Adds `factor` omega^power times the field to the value (part 0) or the slope (part 1).
void add_term(SpinSource& source, int part, std::complex<double> factor, int power,
              const Field& field) {
  const auto add = [&](SpinSource::Series& series, const auto& terms) {
    // No component, nor its gradient, has a power above the series' last.
    for (int k = 0; power + 2 * k < std::ssize(series); ++k) {
      series[power + 2 * k].re.c[part] += factor.real() * terms[k].value();
      series[power + 2 * k].im.c[part] += factor.imag() * terms[k].value();
    }
  };
  add(source.on_value, field.on_value);
  add(source.on_slope, field.on_slope);
}

}  // namespace

SpinningParticle::SpinningParticle(const Trajectory<double>& virtual_geodesic)
    : geodesic_(virtual_geodesic.geodesic()),
      radius_stretch_(-geodesic_.energy / geodesic_.angular_momentum),
      anomaly_stretch_(quadrature_anomaly(geodesic_).stretch),
      delay_sines_(virtual_geodesic.resolution()) {
  const int count = virtual_geodesic.resolution();
  const std::vector<OrbitSample<double>> samples = virtual_geodesic.samples(count);
  for (const auto& x : samples) frequency_shift_ -= x.weight * (time_stretch(x) + proper_stretch());
  for (int j = 0; j < count; ++j) {
    const OrbitSample<double>& x = samples[j];
    const double rate = x.weight * (time_stretch(x) + proper_stretch() + frequency_shift_) /
                        virtual_geodesic.omega_r();
    for (int k = 1; k < count; ++k) {
      delay_sines_[k] += 2 * rate * std::cos(std::numbers::pi * k * (j + 0.5) / count) / k;
    }
  }
}

// u^t = (E - s L / r^3) / f, and E changes by -s (1 - E^2) / (2 L).
double SpinningParticle::time_stretch(const GeodesicPoint<double>& x) const {
  const double energy = geodesic_.energy;
  const double momentum = geodesic_.angular_momentum;
  return -((1 - energy * energy) / (2 * momentum) + momentum / (x.r * x.r * x.r)) / energy -
         2 * radius_stretch_ / (x.r - 2);
}

double SpinningParticle::delay(double chi) const {
  const double w = 2 * std::atan2(std::sin(chi / 2), anomaly_stretch_ * std::cos(chi / 2));
  const double twice_cosine = 2 * std::cos(w);
  double sum = 0;
  double previous = 0;
  for (std::size_t k = delay_sines_.size() - 1; k > 0; --k) {
    previous = std::exchange(sum, (delay_sines_[k] - previous) + twice_cosine * sum);
  }
  return sum * std::sin(w);
}

// 8 pi (u^a u^b h_ab + S^ca u^b nabla_c h_ab) / (lambda (lambda + 1) u^t), in a mean over t.
SpinSource SpinningParticle::source(int l, int m, double harmonic,
                                    const OrbitSample<double>& x) const {
  const ModeMetric metric(l, x.r);
  const double strength =
      8 * std::numbers::pi * harmonic / (metric.lambda() * (metric.lambda() + 1) * x.u_t);
  const Vector3 u{x.u_t, x.u_r, x.u_phi};
  const Vector3 u_stretch{time_stretch(x), radius_stretch_ - proper_stretch(), -proper_stretch()};
  const Vector3 displacement{delay(x.chi), radius_stretch_ * x.r, 0};
  const Tensor spin = spin_tensor(x);
  const Tensor connection = connection_along_velocity(x);

  SpinSource source{};
  const auto component = [&](Axis first, Axis second, const Field& h) {
    // What multiplies h_ab in the source, and h_ab and its partial derivatives in the slope.
    double monopole = 0;
    double on_h = 0;
    Vector3 on_gradient{};
    const auto contract = [&](Axis a, Axis b) {
      monopole += u[a] * u[b];
      on_h += u[a] * u[b] * (u_stretch[a] + u_stretch[b] + proper_stretch() + frequency_shift_);
      for (const Axis c : {time, radial, azimuthal}) {
        on_h -= spin[c][a] * connection[b][c];
        on_gradient[c] += (spin[c][a] + displacement[c] * u[a]) * u[b];
      }
    };
    contract(first, second);
    if (first != second) contract(second, first);

    constexpr std::complex<double> i{0, 1};
    const int power = (first == radial) != (second == radial) ? 1 : 0;
    const std::complex<double> factor = power == 1 ? i * strength : strength;
    add_term(source, 0, factor * monopole, power, h);
    add_term(source, 1, factor * (on_h - i * (m * on_gradient[azimuthal])), power, h);
    add_term(source, 1, factor * i * on_gradient[time], power + 1, h);
    add_term(source, 1, factor * on_gradient[radial], power, metric.derivative(h));
  };
  if ((l + m) % 2 == 0) {
    metric.for_even_parity(chandrasekhar_time(l, m), component);
  } else {
    metric.for_odd_parity(component);
  }

  // Each power of the true frequency brings a factor 1 + s w.
  for (SpinSource::Series* series : {&source.on_value, &source.on_slope}) {
    for (int power = 0; auto& [re, im] : *series) {
      re.c[1] += power * frequency_shift_ * re.c[0];
      im.c[1] += power * frequency_shift_ * im.c[0];
      ++power;
    }
  }
  return source;
}

}  // namespace gsfdb::generator
