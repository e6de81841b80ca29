// What does not depend on the gauge: the redshift, and the waves of a geodesic. G = c = M = 1.
#pragma once

#include <complex>
#include <vector>

namespace gsfdb {

/// The radial period in t over that in proper time is U = u0 + (mu/M) u1, at fixed frequencies and
/// in asymptotically flat time, and 1/U = 1/u0 + (mu/M) z1. Barack and Sago, arXiv:1101.3331.
struct Redshift {
  double u0 = 0, u1 = 0, z1 = 0;
  double error = 0;  ///< The estimated relative error of u1 and z1.
};

/// The redshift with its partial derivatives, each at a fixed value of the other argument.
struct RedshiftDerivatives {
  struct Slopes {
    double u0 = 0, u1 = 0, z1 = 0;
  };

  Redshift value;
  Slopes d_dp, d_de;
  Slopes d_de2;  ///< In e^2, at fixed p. It is d_de / (2e), and finite at e = 0.
};

/// A_lmn in h_+ - i h_x = (mu / D) sum A_lmn -2Y_lm exp(-i (m omega_phi + n omega_r) t), where t is
/// retarded time, and the particle is at periapsis and phi = 0 at t = 0. It is dimensionless.
struct ModeAmplitude {
  int l = 0;
  int m = 0;
  int n = 0;
  std::complex<double> value;
};

struct Amplitudes {
  /// Those with m >= 0, in order of l, m and n; A_(l,-m,-n) = (-1)^l conj(A_lmn). Each (l, m) has
  /// one unbroken run of n, but for the static mode m = n = 0, which is left out.
  std::vector<ModeAmplitude> modes;
  /// The estimated amplitude error: the root sum square of the errors, with the harmonics that are
  /// left out, over that of the amplitudes.
  double error = 0;
};

/// The sum over n of one (l, m), as h_lm = exp(-i m phi) sum a_k exp(i k chi), with the particle's
/// own phases. It is shorter than the series in n, and smoother in p and e.
struct MultipoleSeries {
  int l = 0;
  int m = 0;
  int first_k = 0;
  std::vector<std::complex<double>> coefficients;  ///< a_k, from k = first_k on.
};

struct Multipoles {
  /// One for each l >= 2 and 0 <= m <= l, in that order; h_(l,-m) = (-1)^l conj(h_lm).
  std::vector<MultipoleSeries> series;
  double error = 0;  ///< As for `Amplitudes`.
};

}  // namespace gsfdb
