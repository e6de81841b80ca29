// Gravitational waves along an inspiral. G = c = M = 1. docs/waveforms.md has the conventions.
// The amplitudes are those of the geodesic with the current osculating elements.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>

namespace gsfdb {

/// A gigaparsec over c, from the parsec of IAU 2015 Resolution B2.
inline constexpr double gigaparsec_seconds = 3.0856775814913673e25 / 299'792'458.0;

/// The points that a thread takes at once. Reading fewer is slower.
inline constexpr std::size_t waveform_batch = 16'384;

struct MultipoleIndex {
  int l = 0;
  int m = 0;  ///< From -l to l.
};

struct WaveformSettings {
  /// The source and the times. These are always a distant observer's, retarded, whatever
  /// `distant_time` says. With mean `elements`, it is the start that is mean.
  InspiralSettings inspiral = {.model = InspiralModel::averaged};

  /// The observer's polar angle from the orbital angular momentum, within [0, pi].
  double inclination = 0;
  /// The observer's azimuth, counted as the particle's phi is.
  double azimuth = 0;
  /// The highest l in the sum; by default, all that the database holds.
  std::optional<int> l_max = {};
  /// In Gpc. It needs the primary's mass. Without it, h is in units of mu/D.
  std::optional<double> distance = {};
  /// In place of an observer and `l_max`: this multipole alone, as h_lm = plus - i cross.
  std::optional<MultipoleIndex> multipole = {};
  /// The results are the same for any number, bit for bit.
  int threads = 1;
};

struct WaveformPoint {
  double t = 0;
  double plus = 0;
  double cross = 0;
};

struct Waveform {
  std::vector<WaveformPoint> points;
  /// As in `Inspiral`. `last` holds osculating elements, and a warning may be about aliasing.
  InspiralPoint last;
  InspiralEnd end = InspiralEnd::duration;
  std::vector<InspiralWarning> warnings = {};
};

/// Throws as `evolve` does, and std::runtime_error if the database holds no amplitudes.
Waveform waveform(const Model& model, const WaveformSettings& settings);

/// A waveform whose points are computed on demand, in constant memory. One thread at a time may
/// use it.
class WaveformStream {
 public:
  /// Runs the inspiral to its end. It throws as `waveform` does, and refuses more points than
  /// `size_max` before it starts on a long run.
  WaveformStream(const Model& model, WaveformSettings settings,
                 double size_max = inspiral_limits::streamed_rows_max);
  WaveformStream(WaveformStream&&) noexcept;
  WaveformStream& operator=(WaveformStream&&) noexcept;
  ~WaveformStream();

  /// As in `Waveform`.
  InspiralPoint last() const noexcept;
  InspiralEnd end() const noexcept;
  const std::vector<InspiralWarning>& warnings() const noexcept;

  /// How many points the settings ask for, less those past an edge.
  std::size_t size() const noexcept;
  /// Fills `points` with those from number `first` on. Throws std::invalid_argument past `size`.
  void read(std::size_t first, std::span<WaveformPoint> points);

 private:
  class Run;
  std::unique_ptr<Run> run_;
};

}  // namespace gsfdb
