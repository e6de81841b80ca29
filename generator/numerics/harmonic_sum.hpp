// The sum over the radial harmonics n of one multipole, in batches, until both ends are quiet.
#pragma once

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "generator/numerics/lanes.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator {

/// `add(first_n)` adds a batch of modes and returns their sizes, in units of what may be dropped.
/// The sum covers `range`, and for m = 0 only n >= 0. Returns the size of the last modes kept,
/// which is below 1 unless the sum had to give up. It takes `quiet_modes` small ones in a row to
/// end it, as fewer could be a chance zero of the spectrum.
template <class Add>
double sum_over_harmonics(int m, std::pair<int, int> range, Add add, int quiet_modes = 3) {
  const int furthest = 600 + 6 * (range.second - range.first);
  int low = m == 0 ? 0 : std::min(range.first, 1 - std::max(quiet_modes + 1, pack_size / 2));
  int high = low;
  std::deque<double> sizes;
  const auto loudest = [&](auto first) {
    return std::accumulate(first, first + quiet_modes, 0.0, worst_of<double>);
  };
  const auto top = [&] { return loudest(sizes.rbegin()); };
  const auto bottom = [&] { return m == 0 ? 0 : loudest(sizes.begin()); };
  while (high <= range.second + quiet_modes || (top() > 1 && high < range.second + furthest)) {
    const Pack batch = add(high);
    for (int k = 0; k < pack_size; ++k) sizes.push_back(batch[k]);
    high += pack_size;
  }
  while (bottom() > 1 && low > range.first - furthest) {
    low -= pack_size;
    const Pack batch = add(low);
    for (int k = pack_size - 1; k >= 0; --k) sizes.push_front(batch[k]);
  }
  return worst_of(top(), bottom());
}

/// How many modes each lane stands for: (l, -m, -n) is the conjugate of (l, m, n).
inline Pack multiplicity(int m, int first_n) {
  return from_lanes<Pack>([&](int k) { return m == 0 && first_n + k == 0 ? 1.0 : 2.0; });
}

}  // namespace gsfdb::generator
