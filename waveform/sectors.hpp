// A cell's series on short sectors of the radial cycle, where a quartic in chi stands for each.
//
// It meets the series at five Lobatto points, the sector's ends among them, so the waves stay
// continuous. The two differ by 1e-9 of the waves, and by a part of the faintest harmonics.
#pragma once

#include <array>
#include <bitset>
#include <complex>
#include <span>
#include <vector>

#include "waveform/cells.hpp"

namespace gsfdb::detail {

/// Sector s begins at chi = 2 pi s / count. Across it, xi runs from -1 to 1.
class Sectors {
 public:
  static constexpr int count = 64;
  static constexpr int powers = 5;
  /// A row has a term for each power of xi, laid out as the terms of a `Cell` are.
  static constexpr int row_size = powers * Cell::parts * SeriesRow::term_size;

  /// The polynomial in xi for each of 1, cos(chi), sin(chi), ...
  using Polynomials = std::span<const std::array<double, powers>>;
  /// Where the numbers go for the sector at chi, and for those at -chi, pi + chi and pi - chi.
  using Images = std::array<double*, 4>;
  using Expand = void (*)(const Cell& cell, Polynomials polynomials, Images images);

  explicit Sectors(Expand expand) : expand_(expand) {}

  /// The numbers of each of the cell's rows in turn, until a call for another cell.
  const double* of(const Cell& cell, int sector);

 private:
  Expand expand_;
  CellIndex cell_;
  std::bitset<count / 4> made_;
  std::vector<double> numbers_;
  /// For each k, the polynomial for exp(i k chi) on a sector about chi = 0.
  std::vector<std::array<std::complex<double>, powers>> harmonics_{{1}};
  std::vector<std::array<double, powers>> polynomials_;
};

}  // namespace gsfdb::detail
