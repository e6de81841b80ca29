// The root of a function of one variable, between two points where its signs differ.
#pragma once

#include <cmath>
#include <limits>

namespace gsfdb {

/// Anderson and Bjorck's false position, BIT 13, 253 (1973), with a bisection wherever three steps
/// fail to halve the bracket. It goes on to round-off, or until |f| <= `good_enough`. If the signs
/// at `a` and `b` agree, it returns the end where |f| is less.
template <class Function>
double bracketed_root(const Function& f, double a, double b, double good_enough = 0) {
  double f_a = f(a);
  double f_b = f(b);
  if ((f_a < 0) == (f_b < 0) || f_a == 0) return std::abs(f_a) < std::abs(f_b) ? a : b;
  double earlier_width = std::numeric_limits<double>::infinity();
  for (int step = 0; step < 400 && std::abs(f_b) > good_enough; ++step) {
    double next = b - (b - a) * (f_b / (f_b - f_a));
    if (next == b) break;
    const bool stalled = step % 3 == 0 && std::abs(b - a) > earlier_width / 2;
    if (step % 3 == 0) earlier_width = std::abs(b - a);
    if (stalled || !((next - a) * (b - next) > 0)) next = (a + b) / 2;
    if (next == a || next == b) break;
    const double f_next = f(next);
    if ((f_next < 0) == (f_b < 0)) {
      const double shrink = 1 - f_next / f_b;
      f_a *= shrink > 0 ? shrink : 0.5;
    } else {
      a = b;
      f_a = f_b;
    }
    b = next;
    f_b = f_next;
  }
  return b;
}

}  // namespace gsfdb
