#include "interp/splines/spline.hpp"

#include <numeric>
#include <utility>

namespace gsfdb::detail {

SplineStack::SplineStack(Axis x, Axis y, const std::vector<int>& depths)
    : SplineCells(x, y), kept_(depths), cell_depths_(depths.size()) {
  constexpr int reach = quartic;
  const int length = y.knots();
  const auto for_cell_rows = [&](int i, const auto& visit) {
    for (int row = std::max(0, i - reach); row <= std::min(i, x.cells - 1); ++row) visit(row);
  };

  // Depths never fall with j, so a cell has that of its last column.
  for (int i = 0; i < x.knots(); ++i) {
    int* const kept = &kept_[i * length];
    for (int j = 1; j < length; ++j) kept[j] = std::max(kept[j], kept[j - 1]);
    for_cell_rows(i, [&](int row) {
      int* const cells = &cell_depths_[row * length];
      for (int j = 0; j < y.cells; ++j) cells[j] = std::max(cells[j], kept[j + reach]);
    });
  }

  // A cell reads equally many planes of all its knots, so some hold zeros past those they keep.
  std::vector<int> stored(depths.size());
  for (int i = 0; i < x.knots(); ++i) {
    for_cell_rows(i, [&](int row) {
      for (int j = 0; j < length; ++j) {
        int& planes = stored[i * length + j];
        planes = std::max(planes, cell_depths_[row * length + std::min(j, y.cells - 1)]);
      }
    });
  }
  coefficients_.resize(std::accumulate(stored.begin(), stored.end(), std::size_t{0}));
  knots_.reserve(stored.size());
  Lanes* next = coefficients_.data();
  for (const int planes : stored) knots_.push_back(std::exchange(next, next + planes));
}

int SplineStack::first_kept(int plane, int i) const {
  const auto row = kept_.begin() + i * y().knots();
  return static_cast<int>(std::upper_bound(row, row + y().knots(), plane) - row);
}

}  // namespace gsfdb::detail
