// Which multipoles go into which waves, and with what weights.
#pragma once

#include <complex>
#include <vector>

#include <gsfdb/waveform.hpp>

namespace gsfdb::detail {

/// -2Y_lm at the azimuth 0, where it is real. theta may be any real angle.
double spin_weighted_harmonic(int l, int m, double theta);

/// Each channel is one wave h_plus - i h_cross: an observer's, or one multipole.
struct Projection {
  /// h_plus gains Re(plus h_lm), and h_cross gains Re(cross h_lm).
  struct Share {
    int l;
    std::complex<double> plus, cross;
  };

  /// All that the multipoles of one m >= 0 give to one channel.
  struct Row {
    int m;
    std::vector<Share> shares;
  };

  /// The rows of each channel, by rising m.
  std::vector<std::vector<Row>> channels;
};

// These throw std::runtime_error if the model has no amplitudes, and std::domain_error for settings
// that are out of range or at odds with each other.

/// The one channel that `waveform` gives.
Projection strain_projection(const Model& model, const WaveformSettings& settings);
/// The multipoles that `multipoles` gives.
std::vector<MultipoleIndex> separate_multipoles(const Model& model,
                                                const WaveformSettings& settings);
/// A channel for each of these.
Projection multipole_projection(const std::vector<MultipoleIndex>& multipoles);

/// What multiplies the waves in units of mu/D: for the distance, and for the reduced mass.
double strain_scale(const WaveformSettings& settings);
/// Those about the observer's angles and distance.
std::vector<InspiralWarning> warnings_about_observer(const WaveformSettings& settings);

}  // namespace gsfdb::detail
