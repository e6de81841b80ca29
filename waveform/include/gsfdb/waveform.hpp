// Gravitational waves along an inspiral. G = c = M = 1. docs/waveforms.md has the conventions.
// The amplitudes are those of the geodesic with the current osculating elements.
#pragma once

#include <complex>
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

/// Names the multipole h_lm.
struct MultipoleIndex {
  int l = 0;
  int m = 0;  ///< From -l to l.

  bool operator==(const MultipoleIndex&) const = default;
};

/// A source, its observer, and which of its multipoles count.
struct WaveformSettings {
  /// The source and the times. These are always a distant observer's, retarded, whatever
  /// `distant_time` says. With mean `elements`, it is the start that is mean.
  InspiralSettings inspiral = {.model = InspiralModel::averaged};

  /// The observer's polar angle from the orbital angular momentum. Any real angle will do.
  double inclination = 0;
  /// The observer's azimuth, counted as the particle's phi is.
  double azimuth = 0;
  /// The highest l in the sum; by default, all that the database holds.
  std::optional<int> l_max = {};
  /// In Gpc. It needs the primary's mass. Without it, h is in units of mu/D. The post-adiabatic
  /// model has the reduced mass in front, which is a factor 1 / (1 + mu/M) in either case.
  std::optional<double> distance = {};
  /// In place of an observer and `l_max`: this multipole alone, as h_lm = plus - i cross.
  std::optional<MultipoleIndex> multipole = {};
  /// The most that may share the work. The results are the same for any number, bit for bit.
  int threads = 1;

  /// Gives zeros for the times past an edge, so that the points do not depend on where the run
  /// ends. `samples` are then spread over the whole duration. It needs a finite one, or `times`.
  bool pad = false;
  /// In place of `l_max`: these multipoles alone. (l, -m) counts only if it is listed too.
  std::vector<MultipoleIndex> multipoles = {};
  /// The angle psi by which the observer's axes are turned: plus - i cross gains exp(-2 i psi).
  double polarization = 0;
};

/// The two polarizations at one time.
struct WaveformPoint {
  double t = 0;
  double plus = 0;
  double cross = 0;
};

/// The waves of a whole run.
struct Waveform {
  std::vector<WaveformPoint> points;
  /// As in `Inspiral`. `last` holds osculating elements, and a warning may be about aliasing.
  InspiralPoint last;
  InspiralEnd end = InspiralEnd::duration;
  std::vector<InspiralWarning> warnings = {};
};

/// Throws as `evolve` does, and std::runtime_error if the database holds no amplitudes.
Waveform waveform(const Model& model, const WaveformSettings& settings);

/// The waves for elements of your own, at each point of `track`, whose t is only passed on. Of
/// `settings.inspiral` it reads only what sets the factor in front: the masses and the model.
/// Throws std::domain_error for a point outside the model's domain.
Waveform waveform_along(const Model& model, std::span<const InspiralPoint> track,
                        const WaveformSettings& settings = {});

/// Several multipoles of one run.
struct MultipoleWaves {
  std::vector<MultipoleIndex> indices;
  std::vector<double> t;
  /// h_lm for `indices[j]` at `t[k]` is `values[j * t.size() + k]`.
  std::vector<std::complex<double>> values;
  /// As in `Waveform`.
  InspiralPoint last;
  InspiralEnd end = InspiralEnd::duration;
  std::vector<InspiralWarning> warnings = {};

  /// Throws std::out_of_range unless it holds this one.
  std::span<const std::complex<double>> operator[](MultipoleIndex index) const;
};

/// Each h_lm that `settings.multipoles` lists, or else all up to `l_max`, in order of l and m. It
/// throws as `waveform` does, and takes no observer's angles.
MultipoleWaves multipoles(const Model& model, const WaveformSettings& settings);

namespace detail {
class WaveRun;
}  // namespace detail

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

  /// How many points the settings ask for, less those past an edge unless they are padded.
  std::size_t size() const noexcept;
  /// Fills `points` with those from number `first` on. Throws std::invalid_argument past `size`.
  void read(std::size_t first, std::span<WaveformPoint> points);
  /// How many points to read at once, to keep busy all the threads that it uses.
  std::size_t batch() const noexcept;

 private:
  std::unique_ptr<detail::WaveRun> run_;
};

/// `multipoles` in constant memory. Its members are as in `WaveformStream`.
class MultipoleStream {
 public:
  /// `size_max` limits the number of times multiplied by that of multipoles.
  MultipoleStream(const Model& model, WaveformSettings settings,
                  double size_max = inspiral_limits::streamed_rows_max);
  MultipoleStream(MultipoleStream&&) noexcept;
  MultipoleStream& operator=(MultipoleStream&&) noexcept;
  ~MultipoleStream();

  InspiralPoint last() const noexcept;
  InspiralEnd end() const noexcept;
  const std::vector<InspiralWarning>& warnings() const noexcept;

  const std::vector<MultipoleIndex>& indices() const noexcept;
  std::size_t size() const noexcept;
  /// Fills `t` with the times from number `first` on, and `values` as in `MultipoleWaves`. Throws
  /// std::invalid_argument past `size`, or unless `values` has just the room for them.
  void read(std::size_t first, std::span<double> t, std::span<std::complex<double>> values);
  std::size_t batch() const noexcept;

 private:
  std::unique_ptr<detail::WaveRun> run_;
};

}  // namespace gsfdb
