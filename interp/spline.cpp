#include "interp/spline.hpp"

namespace gsfdb::detail {

template <int order>
SplineStack<order>::SplineStack(Axis x, Axis y, const std::vector<int>& depths)
    : x_(x), y_(y), cell_depths_(x.cells * y.cells) {
  constexpr int reach = order - 1;
  const int planes = *std::max_element(depths.begin(), depths.end());
  first_kept_.assign(planes * x.knots(), y.knots());
  for (int i = 0; i < x.knots(); ++i) {
    int plane = 0;
    for (int j = 0; j < y.knots(); ++j) {
      for (; plane < depths[i * y.knots() + j]; ++plane) first_kept_[plane * x.knots() + i] = j;
    }
  }

  // A cell that touches one kept knot reads all its knots, so a margin of zeros is stored too.
  int size = 0;
  for (int plane = 0; plane < planes; ++plane) {
    std::vector<int> first_stored(x.knots(), y.knots());
    for (int row = 0; row < x.cells; ++row) {
      const int* kept = &first_kept_[plane * x.knots() + row];
      const int first = std::max(0, *std::min_element(kept, kept + order) - reach);
      if (first == y.cells) continue;
      for (int column = first; column < y.cells; ++column) ++cell_depths_[row * y.cells + column];
      for (int i = row; i <= row + reach; ++i) first_stored[i] = std::min(first_stored[i], first);
    }
    for (const int first : first_stored) {
      row_starts_.push_back(size - first);
      size += y.knots() - first;
    }
  }
  coefficients_.resize(size);
}

template class SplineStack<quartic>;
template class SplineStack<quintic>;

}  // namespace gsfdb::detail
