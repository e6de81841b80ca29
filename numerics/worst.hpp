// The largest of several errors. std::max would drop a NaN, and so hide a failure.
#pragma once

#include <cmath>
#include <initializer_list>

namespace gsfdb {

/// The largest argument, or NaN if any is NaN.
template <class... More>
double worst_of(double first, More... more) {
  for (const double next : {first, static_cast<double>(more)...}) {
    if (std::isnan(next) || next > first) first = next;
  }
  return first;
}

}  // namespace gsfdb
