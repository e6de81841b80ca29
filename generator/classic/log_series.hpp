// Sums of r^k (a_k + b_k ln r), with the few operations that the static modes need.
#pragma once

#include <cmath>
#include <map>

namespace gsfdb::generator::classic {

template <class Real>
class LogSeries {
 public:
  /// Adds r^power (plain + logarithmic ln r).
  void add(int power, const Real& plain, const Real& logarithmic = 0) {
    Term& term = terms_[power];
    term.plain += plain;
    term.logarithmic += logarithmic;
  }

  /// The product with factor r^power.
  LogSeries times(const Real& factor, int power = 0) const {
    LogSeries product;
    for (const auto& [k, term] : terms_) {
      product.add(k + power, factor * term.plain, factor * term.logarithmic);
    }
    return product;
  }

  LogSeries derivative() const {
    LogSeries slope;
    for (const auto& [k, term] : terms_) {
      slope.add(k - 1, k * term.plain + term.logarithmic, k * term.logarithmic);
    }
    return slope;
  }

  friend LogSeries operator+(LogSeries a, const LogSeries& b) {
    for (const auto& [k, term] : b.terms_) a.add(k, term.plain, term.logarithmic);
    return a;
  }

  Real operator()(const Real& r) const {
    using std::log, std::pow;
    if (terms_.empty()) return 0;
    Term sum;
    int power = terms_.begin()->first;
    const Real inverse = 1 / r;
    for (const auto& [k, term] : terms_) {
      for (; power < k; ++power) sum = {sum.plain * inverse, sum.logarithmic * inverse};
      sum = {sum.plain + term.plain, sum.logarithmic + term.logarithmic};
    }
    return (sum.plain + sum.logarithmic * log(r)) * pow(r, power);
  }

 private:
  struct Term {
    Real plain = 0;
    Real logarithmic = 0;
  };

  std::map<int, Term> terms_;
};

}  // namespace gsfdb::generator::classic
