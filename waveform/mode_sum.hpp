// The sums over m and k, at many points of a track side by side.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "waveform/cells.hpp"
#include "waveform/sectors.hpp"

namespace gsfdb::detail {

/// Some points of a track, with their places among the cells and the sectors.
struct Samples {
  std::span<const InspiralPoint> points;
  std::vector<double> cell;  ///< 2 (x steps + y) + upper.
  std::vector<double> u, v;  ///< Along x and y from the cell's right-angled corner, within [0, 1].
  std::vector<double> sector, xi;  ///< The sector may be off by a whole turn.
  /// cos(phi) and sin(phi), and the waves' factor over p.
  std::vector<double> cos, sin, size;
  /// h_plus - i h_cross at each point, for one channel after another.
  std::vector<std::complex<double>> waves;
};

/// The hot loops, compiled for several instruction sets. Each result depends on its own point
/// alone.
struct SumKernels {
  const char* name;
  /// Sets all but the waves.
  void (*locate)(const AmplitudeSpline& spline, double scale, Samples& samples);
  Blend blend;
  Sectors::Expand expand;
  /// Sets the waves of some samples, which lie in one sector of the cell.
  void (*sum)(const Cell& cell, const double* sector, std::span<const int> chosen,
              Samples& samples);
};

/// Those that this processor can run, fastest first. The last is portable.
std::span<const SumKernels> supported_sum_kernels();

/// One thread's working space. The model and the projection must outlive it.
class ModeSum {
 public:
  /// The waves are in units of mu/D, times `scale`.
  ModeSum(const Model& model, const Projection& projection, double scale,
          const SumKernels& kernels = supported_sum_kernels().front());

  /// As `Samples::waves`, until the next call. The points must lie in the domain.
  std::span<std::complex<double>> operator()(std::span<const InspiralPoint> points);
  /// The same for points that have no waves.
  std::span<std::complex<double>> zeros(std::size_t points);
  /// The series on one orbit. Only the first part of each term is of use.
  Cell series_at(Orbit orbit);

 private:
  /// Successive points in one cell.
  struct Visit {
    CellIndex cell;
    int first, end;
  };

  void locate(std::span<const InspiralPoint> points);
  CellIndex cell_of(int sample) const;
  /// These are all in one cell.
  void sum(std::span<const Visit> visits);

  const AmplitudeSpline* spline_;
  const SumKernels* kernels_;
  std::size_t channels_;
  double scale_;
  Cells cells_;
  Sectors sectors_;
  Samples samples_;
  std::vector<Visit> visits_;
  std::vector<int> chosen_;
};

}  // namespace gsfdb::detail
