// From the settings to an inspiral, and from its points to waves, on one thread or several.
#pragma once

#include <complex>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include <gsfdb/waveform.hpp>

#include "inspiral/row_times.hpp"
#include "waveform/mode_sum.hpp"

namespace gsfdb::detail {

/// Takes some points, whose first is `offset` into those being read, with h_plus - i h_cross at
/// each for one channel after another. Several threads call it at once.
using Deliver = std::function<void(std::size_t offset, std::span<const InspiralPoint> points,
                                   std::span<const std::complex<double>> waves)>;

/// The threads that share the sums.
class Crew {
 public:
  /// Throws std::domain_error for a number that may not be asked for.
  static void require_threads(int threads);

  /// It takes no more of `threads` than can help with this many points.
  Crew(const ModeSum& sum, int threads, std::size_t points);

  std::size_t size() const { return sums_.size(); }
  ModeSum& operator[](std::size_t member) { return sums_[member]; }
  std::size_t batch() const { return waveform_batch * size(); }

  /// Calls `work(member, first, count)` for short stretches that make up this many points. Member 0
  /// works on the calling thread.
  void share(std::size_t points,
             const std::function<void(std::size_t, std::size_t, std::size_t)>& work) const;

 private:
  std::vector<ModeSum> sums_;
};

class WaveRun {
 public:
  /// Runs the inspiral to its end. With `separate`, each multipole of m >= 0 that `indices` needs
  /// has its own channel.
  WaveRun(const Model& model, WaveformSettings settings, bool separate, double size_max);

  const Trajectory& track() const { return *tracks_.front(); }
  std::size_t size() const { return padded_ ? padded_->size() : track().size(); }
  std::size_t batch() const { return crew_->batch(); }
  void read(std::size_t first, std::size_t count, const Deliver& deliver);

  std::vector<InspiralWarning> warnings;
  /// If they are separate: the multipoles asked for, and those of the channels.
  std::vector<MultipoleIndex> indices, channels;

 private:
  /// Only the caller's thread comes here.
  void report(double share);
  void read_points(Trajectory& track, std::size_t first, std::span<InspiralPoint> points) const;
  /// Gives the points of `read_points` their own times, and the unreached ones no waves.
  std::span<const std::complex<double>> padded_waves(ModeSum& sum, std::size_t first,
                                                     std::span<InspiralPoint> points) const;
  void read_batch(std::size_t first, std::size_t offset, std::size_t count, const Deliver& deliver);
  void warn_of_aliasing();

  Model model_;
  Projection projection_;
  InspiralSettings source_;
  std::function<void(double)> report_;
  double run_share_ = 0;  ///< Of the work, the share that comes before the points.
  double share_ = 0;
  std::optional<RowTimes> padded_;
  std::size_t unpadded_ = 0;  ///< How many points, from the first on, are the track's own.
  std::optional<Crew> crew_;
  /// One for each of the crew, if they compute their own points. The first is made at once.
  std::vector<std::optional<Trajectory>> tracks_;
  std::vector<InspiralPoint> points_;
};

}  // namespace gsfdb::detail
