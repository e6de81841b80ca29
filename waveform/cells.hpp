// The series of a projection, in a form that is cheap along any track.
//
// The sum over l is done once for the control points of a patch of the amplitudes' spline. Each
// square step of the spline's axes is cut into two triangular cells. At a cell's corners the series
// are the spline's, less their negligible ends, and in between they are linear. So the waves are
// one continuous function of p, e, chi and phi, however the points are asked for. Where a series
// ends does not depend on the observer, so they are analytic in the observer's angles.
#pragma once

#include <array>
#include <compare>
#include <vector>

#include "interp/serving/amplitude_spline.hpp"
#include "waveform/projection.hpp"

namespace gsfdb::detail {

/// Cells of one patch are neighbours in this order.
struct CellIndex {
  int patch_x = -1, patch_y = -1;
  int x = 0, y = 0;  ///< The square, in steps.
  int upper = 0;     ///< 0 for the triangle with the corner (x, y), and 1 for (x + 1, y + 1).

  auto operator<=>(const CellIndex&) const = default;
};

/// The terms of one m in one channel. Term j multiplies the j-th of 1, cos(chi), sin(chi), ...
struct SeriesRow {
  /// A term's numbers: the factors of cos(m phi) and sin(m phi) in p h_plus, then in p h_cross.
  static constexpr int term_size = 4;

  int channel = 0;
  int m = 0;
  int start = 0;  ///< Where its numbers begin.
  int terms = 0;
};

struct Cell {
  /// Each term has its numbers at the right-angled corner, then their changes along x and along y.
  static constexpr int parts = 3;

  CellIndex index;
  /// By channel and then by m. Each channel has a row, if only an empty one.
  std::vector<SeriesRow> rows;
  std::vector<double> numbers;
  int most_terms = 0;
};

/// The spline's control points for one patch, summed over l.
struct Patch {
  static constexpr int controls = GradedAxis::order * GradedAxis::order;
  static constexpr int block = 16;

  struct Row : SeriesRow {
    /// Where more numbers begin: for each harmonic, how far the terms from there on exceed what
    /// may be left out. They are summed as the terms are, and that bounds the same for the sum.
    int first_excess = 0;
  };

  /// For each control point, its weight at each corner of a cell.
  using Weights = std::array<std::array<double, Cell::parts>, controls>;
  using Corners = std::array<std::vector<double>, Cell::parts>;

  std::vector<Row> rows;
  /// A `block` of numbers for each control point in turn, then the next block.
  std::vector<double> numbers;
};

/// Sums the patch's numbers at three corners, which must have their size.
using Blend = void (*)(const Patch& patch, const Patch::Weights& weights, Patch::Corners& corners);

/// One thread's latest cell and patch. `spline` and `projection` must outlive it.
class Cells {
 public:
  Cells(const AmplitudeSpline& spline, const Projection& projection, Blend blend)
      : spline_(&spline), projection_(&projection), blend_(blend) {}

  /// The result is valid until the next call.
  const Cell& at(CellIndex index);
  CellIndex latest() const { return cell_.index; }

 private:
  void make_patch(int patch_x, int patch_y);

  const AmplitudeSpline* spline_;
  const Projection* projection_;
  Blend blend_;
  Patch patch_;
  Patch::Corners corners_;
  Cell cell_;
};

}  // namespace gsfdb::detail
