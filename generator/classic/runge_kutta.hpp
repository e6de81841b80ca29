// The radial equations, Eq. (3.4) of Osburn et al. (2014), arXiv:1409.4419, under GSL's
// Prince-Dormand stepper, rk8pd.
#pragma once

#include <gsl/gsl_odeiv2.h>

#include <memory>

#include "generator/classic/infinity_series.hpp"

namespace gsfdb::generator::classic {

template <int K>
class RungeKutta {
 public:
  explicit RungeKutta(const WaveEquation<K>& equation);

  /// `precision` bounds each step's error, relative to the size of each solution.
  void advance(Basis<double, K>& states, double omega, double from, double to, double precision);

 private:
  /// The real and imaginary parts of the K solutions obey the same real equations, so a row holds
  /// one component of all 2K of them.
  static constexpr int width = 2 * K;
  using Rows = std::array<double, 2 * K * width>;

  /// -f^2 y'' is a matrix times (y, y'). These are its entries, by power of 1/r.
  using Coefficients = std::array<std::array<double, K * 2 * K>, 6>;

  void set_frequency(double omega);
  static int derivatives(double r, const double* y, double* slopes, void* self);
  double relative_error(const Rows& y, const Rows& error, double r) const;

  int l_;
  Coefficients fixed_{}, mixing_{};
  Coefficients coefficients_{};  // fixed + omega mixing + omega^2
  std::unique_ptr<gsl_odeiv2_step, decltype(&gsl_odeiv2_step_free)> step_;
  double omega_ = 0;
  /// The last step, as a fraction of the solutions' scale of variation.
  double stride_ = 0.1;
};

}  // namespace gsfdb::generator::classic
