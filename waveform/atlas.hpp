// One observer's series over the whole domain, in a form that is cheap along an inspiral.
//
// The domain is cut into patches, and each patch into cells. On a patch the series are polynomials
// in the elements, through a few calls of the model. On a cell they are linear. Neither depends on
// the inspiral, so h is a function of p, e, chi and phi alone, however the points are asked for.
#pragma once

#include <array>
#include <compare>
#include <map>
#include <mutex>
#include <vector>

#include "waveform/projection.hpp"

namespace gsfdb::detail {

struct CellIndex {
  int band = -1;  ///< With `strip` it names the patch: along the gap, and along e.
  int strip = 0;
  int x = 0, y = 0;  ///< Within the patch.

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the 0 that this compares with.
  auto operator<=>(const CellIndex&) const = default;
};

struct Place {
  CellIndex cell;
  double u = 0, v = 0;  ///< From the cell's centre, within [-1, 1].
};

/// The terms of one m. Term j multiplies the j-th of 1, cos(chi), sin(chi), cos(2 chi), ...
struct Row {
  /// A term's numbers: the factors of cos(m phi) and sin(m phi) in h_plus, then those in h_cross.
  static constexpr int term_size = 4;

  int m = 0;
  int start = 0;  ///< Where its numbers begin.
  int terms = 0;
};

/// How many terms of this row are needed, if the squares of the others may add up to `allowance`.
int terms_needed(const double* numbers, const Row& row, double allowance);

struct Patch {
  /// The polynomials have this total degree, and interpolate at the Padua points.
  static constexpr int degree = 7;
  static constexpr int nodes = (degree + 1) * (degree + 2) / 2;
  static constexpr int cells = 512;  ///< Along each side.
  static constexpr int block = 32;

  /// For each node, its weight in the value at the cell's centre and in the slopes along u and v.
  using Weights = std::array<std::array<double, 3>, nodes>;

  std::vector<Row> rows;
  /// A `block` of the rows' numbers at each node in turn, then the next block.
  std::vector<double> numbers;
  /// What the squares of the terms that are left out of one row may add up to.
  double allowance = 0;
};

Patch::Weights node_weights(CellIndex cell);

/// Threads may share it.
class Atlas {
 public:
  /// This many threads build each patch.
  Atlas(const Projection& projection, int threads);

  /// An orbit just outside the domain gets the nearest cell.
  Place locate(Orbit orbit) const;
  /// It is built on first use, and then kept.
  const Patch& patch_of(CellIndex cell);

 private:
  struct Band {
    double first = 0, last = 0;   ///< Its range of the full gap.
    std::vector<double> e_edges;  ///< Of its strips.
  };

  /// The gap's range shrinks with e. The full gap is stretched to have the same range at every e.
  double shrinkage(double e) const;
  Orbit node_orbit(CellIndex cell, int node) const;
  Patch build(CellIndex cell) const;

  const Projection& projection_;
  Domain domain_;
  int threads_;
  std::vector<Band> bands_;
  std::mutex mutex_;
  std::map<std::pair<int, int>, Patch> patches_;
};

}  // namespace gsfdb::detail
