// The sum over l, which is done once for an observer and an orbit.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include <gsfdb/invariants.hpp>
#include <gsfdb/waveform.hpp>

namespace gsfdb::detail {

/// -2Y_lm at the azimuth 0, where it is real.
double spin_weighted_harmonic(int l, int m, double theta);

/// For h_plus and then h_cross, a series S_m for each m >= 0, with h = Re sum exp(-i m phi) S_m.
/// The two have the same ranges of k, which are symmetric about 0.
using Polarizations = std::array<Multipoles, 2>;

class Projection {
 public:
  /// Throws std::runtime_error if the model has no amplitudes, and std::domain_error for an
  /// observer or multipoles out of range.
  Projection(const Model& model, const WaveformSettings& settings);

  Domain domain() const { return model_.domain(); }
  /// In units of mu/D.
  Polarizations at(Orbit orbit) const;
  /// The angular frequency, in 1/M, above which this orbit's harmonics hold at most this share of
  /// the mean of h_plus^2 + h_cross^2.
  double bandwidth(Orbit orbit, double share) const;

 private:
  /// Each polarization gains Re(weight h_lm), where m >= 0.
  struct Term {
    int l, m;
    std::array<std::complex<double>, 2> weights;
  };

  Model model_;
  int l_max_ = 0;
  std::vector<Term> terms_;
};

}  // namespace gsfdb::detail
