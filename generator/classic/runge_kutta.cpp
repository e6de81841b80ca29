#include "generator/classic/runge_kutta.hpp"

#include <gsl/gsl_errno.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "generator/numerics/gsl_errors.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator::classic {
namespace {

constexpr int max_steps = 1'000'000;

/// Roughly, how fast solutions turn or grow with r.
double wavenumber(int l, double omega, double r) {
  return (std::abs(omega) * r + 2) / (r - 2) + l / std::sqrt(r * (r - 2));
}

}  // namespace

template <int K>
RungeKutta<K>::RungeKutta(const WaveEquation<K>& equation)
    : l_(equation.l),
      step_(allocate_gsl(gsl_odeiv2_step_alloc, gsl_odeiv2_step_rk8pd, std::tuple_size_v<Rows>),
            gsl_odeiv2_step_free) {
  const Polynomial y = Polynomial::variable();
  const Polynomial f = 1 - 2 * y;
  for (int i = 0; i < K; ++i) {
    for (int j = 0; j < K; ++j) {
      const Polynomial friction = f * (equation.friction[i][j] + (i == j ? 2 * y * y : 0));
      for (int power = 0; power < std::ssize(fixed_); ++power) {
        fixed_[power][i * 2 * K + j] = equation.potential[i][j][power];
        fixed_[power][i * 2 * K + K + j] = friction[power];
        mixing_[power][i * 2 * K + j] = equation.mixing[i][j][power];
      }
    }
  }
  set_frequency(0);
}

template <int K>
void RungeKutta<K>::set_frequency(double omega) {
  omega_ = omega;
  for (std::size_t power = 0; power < fixed_.size(); ++power) {
    for (int k = 0; k < K * 2 * K; ++k) {
      coefficients_[power][k] = fixed_[power][k] + omega * mixing_[power][k];
    }
  }
  for (int i = 0; i < K; ++i) coefficients_[0][i * 2 * K + i] += omega * omega;
}

template <int K>
int RungeKutta<K>::derivatives(double r, const double* y, double* slopes, void* self) {
  const Coefficients& coefficients = static_cast<const RungeKutta*>(self)->coefficients_;
  const double inverse_r = 1 / r;
  const double norm = -r * r / ((r - 2) * (r - 2));
  std::array<double, K * 2 * K> matrix;
#pragma omp simd
  for (int k = 0; k < K * 2 * K; ++k) {
    double sum = 0;
    for (int power = std::tuple_size_v<Coefficients> - 1; power >= 0; --power) {
      sum = sum * inverse_r + coefficients[power][k];
    }
    matrix[k] = norm * sum;
  }
  for (int i = 0; i < K; ++i) {
#pragma omp simd
    for (int c = 0; c < width; ++c) {
      double second = 0;
      for (int j = 0; j < 2 * K; ++j) second += matrix[i * 2 * K + j] * y[j * width + c];
      slopes[i * width + c] = y[(K + i) * width + c];
      slopes[(K + i) * width + c] = second;
    }
  }
  return GSL_SUCCESS;
}

// GSL's own controls weigh each number alone, and so stall where a component passes through zero.
template <int K>
double RungeKutta<K>::relative_error(const Rows& y, const Rows& error, double r) const {
  const double length = 1 / wavenumber(l_, omega_, r);
  double worst = 0;
  for (int c = 0; c < K; ++c) {
    double size = 0;
    double error_size = 0;
    for (int i = 0; i < 2 * K; ++i) {
      const int re = i * width + 2 * c;
      const double scale = i < K ? 1 : length;
      size += scale * (std::abs(y[re]) + std::abs(y[re + 1]));
      error_size += scale * (std::abs(error[re]) + std::abs(error[re + 1]));
    }
    if (!std::isfinite(size)) throw std::runtime_error("a homogeneous solution overflowed");
    worst = worst_of(worst, error_size / size);
  }
  return worst;
}

template <int K>
void RungeKutta<K>::advance(Basis<double, K>& states, double omega, double from, double to,
                            double precision) {
  if (omega != omega_) set_frequency(omega);
  Rows y;
  for (int c = 0; c < K; ++c) {
    for (int i = 0; i < 2 * K; ++i) {
      y[i * width + 2 * c] = states[c][i].re;
      y[i * width + 2 * c + 1] = states[c][i].im;
    }
  }

  const gsl_odeiv2_system system{derivatives, nullptr, y.size(), this};
  double r = from;
  for (int steps = 0; r != to; ++steps) {
    if (steps > max_steps) throw std::runtime_error("the radial integration does not advance");
    const double wanted = stride_ / wavenumber(l_, omega, r);
    const bool arrives = std::abs(to - r) <= wanted;
    const double next = arrives ? to : r + std::copysign(wanted, to - r);
    Rows trial = y;
    Rows error;
    call_gsl("a Runge-Kutta step", gsl_odeiv2_step_apply, step_.get(), r, next - r, trial.data(),
             error.data(), nullptr, nullptr, &system);
    const double excess = relative_error(trial, error, r) / precision;
    if (excess <= 1) {
      y = trial;
      r = next;
      // A step that was cut short says little about the next.
      if (arrives) break;
    }
    stride_ *= std::clamp(0.85 * std::pow(excess, -1.0 / 8), 0.3, 2.0);
  }

  for (int c = 0; c < K; ++c) {
    for (int i = 0; i < 2 * K; ++i) states[c][i] = {y[i * width + 2 * c], y[i * width + 2 * c + 1]};
  }
}

template class RungeKutta<even_fields>;
template class RungeKutta<odd_fields>;

}  // namespace gsfdb::generator::classic
