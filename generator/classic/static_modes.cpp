#include "generator/classic/static_modes.hpp"

#include "generator/classic/log_series.hpp"
#include "generator/numerics/quad.hpp"

namespace gsfdb::generator::classic {
namespace {

// The finite sums alternate, and the recurrences cancel, so the coefficients are kept in quad
// precision. The paper's l and k stay doubles below: their polynomials are exact.
using Series = LogSeries<Quad>;

/// Coefficients that vanish outside their range, as the recurrences assume.
class Coefficients {
 public:
  Coefficients(std::initializer_list<Quad> first) : values_(first) {}

  /// From c_0 = first, and c_k = c_(k-1) numerator / denominator with the pair that `ratio` gives.
  template <class Ratio>
  static Coefficients hypergeometric(const Quad& first, int count, Ratio ratio) {
    Coefficients c{first};
    c.extend(count, [&](double k) {
      const auto [numerator, denominator] = ratio(k);
      return c(k - 1) * numerator / denominator;
    });
    return c;
  }

  template <class Rule>
  void extend(int count, Rule rule) {
    while (std::ssize(values_) < count)
      values_.push_back(rule(static_cast<double>(values_.size())));
  }

  Quad operator()(double k) const {
    return k >= 0 && k < static_cast<double>(values_.size()) ? values_[static_cast<int>(k)] : 0;
  }

  /// The sum of c_k r^(first + direction k) (plain + logarithmic ln r).
  Series series(int first, int direction, double plain = 1, double logarithmic = 0) const {
    Series sum;
    for (int k = 0; k < std::ssize(values_); ++k) {
      sum.add(first + direction * k, plain * values_[k], logarithmic * values_[k]);
    }
    return sum;
  }

 private:
  std::vector<Quad> values_;
};

/// What the solutions of one side are made from: the odd-parity h_t, and the gauge generators xi_e.
struct Potentials {
  Series h_t, first_homogeneous, second_homogeneous, inhomogeneous;
};

/// The finite sums: h_t from Eqs. (4.7) and (B1), and the three xi_e from Eqs. (B5) and (B6), (B8)
/// and (B9), and (B12), (B14) and (B15).
Potentials inner_potentials(int degree) {
  const double l = degree;
  const double n = l * (l + 1);
  const auto odd = Coefficients::hypergeometric(
      1, degree, [&](double k) { return std::pair(-(l + k + 1) * (l - k), 2 * k * (k + 3)); });
  const auto h0 = Coefficients::hypergeometric(
      1, degree + 1, [&](double k) { return std::pair(-(l + k) * (l - k + 1), 2 * k * k); });

  Coefficients h1{
      0, n + 0.5, Quad(2 - l * (-2 + l * (1 + 3 * l * (2 + l)))) / 16,
      Quad(-108 + l * (-72 + l * (539 + l * (273 + l * (-28 + l * (33 + 11 * l)))))) / 864};
  h1.extend(degree + 3, [&](double k) {
    const double k2 = k * k;
    return (2 * (2 * k - 7) * (11 + (k - 7) * k - n) * h0(k - 3) -
            2 * (-99 * k2 + 12 * k * k2 - 4 * k * (2 * n - 65) + 3 * (7 * n - 72)) * h0(k - 2) +
            4 * (-68 + 2 * k * (65 + 6 * (k - 6) * k) + (7 - 4 * k) * n) * h0(k - 1) -
            8 * k * (12 + k * (4 * k - 15)) * h0(k) +
            (k - l - 5) * (k - l - 3) * (k + l - 4) * (k + l - 2) * h1(k - 3) -
            2 *
                (128 - 33 * k * k2 + 3 * k2 * k2 + (l - 5) * n * (l + 6) - 2 * k2 * (2 * n - 65) +
                 3 * k * (7 * n - 72)) *
                h1(k - 2) +
            4 * (24 + (k - 4) * k * (17 + 3 * (k - 4) * k) + ((7 - 2 * k) * k - 7) * n) *
                h1(k - 1)) /
           (8 * (k - 3) * (k - 2) * k2);
  });

  // y_k of Eq. (B12); its special cases at k = 0 and k = l are this one with vanishing terms.
  const auto source = [&](double k) {
    return (8 * (2 * (k + 1) + n) * odd(k - 1) - 32 * (k + 3) * odd(k)) / (n - 2);
  };
  Coefficients driven{Quad(-12) / (n * (n - 2)), Quad(-2) / n};
  driven.extend(degree + 1, [&](double k) {
    const double k2 = k * k;
    return (source(k - 1) - (k - l - 2) * (k - l) * (k + l - 1) * (k + l + 1) * driven(k - 2) -
            2 * (n - 2 - k * k2 - 2 * k2 * k2 + k * (1 + n) + 2 * k2 * (2 + n)) * driven(k - 1)) /
           (4 * k * (k - 1) * (k + 2) * (k + 2));
  });
  return {odd.series(2, 1), h0.series(0, 1), h0.series(0, 1, 0, 1) + h1.series(0, 1),
          driven.series(2, 1)};
}

/// The infinite series, with enough terms from `radius` outwards: Eqs. (B4), (B7), (B11), (B17) and
/// (B18). The paper's closed forms cancel catastrophically.
Potentials outer_potentials(int degree, double radius) {
  const double l = degree;
  const int count = 10 + static_cast<int>((60 + l) / std::log(radius / 2));
  const auto series_with = [&](const Quad& first, double a, double b) {
    return Coefficients::hypergeometric(first, count, [&](double k) {
      return std::pair(2 * (l + k + a) * (l + k + b), k * (2 * l + k + 1));
    });
  };
  const Coefficients odd = series_with(1, 1, -2);
  const Coefficients h0 = series_with(1, 0, 0);
  const Coefficients source = series_with(Quad(8 * l) / (l + 2), 0, -1);

  // Both obey Eq. (4.15), and differ in what drives them.
  const auto solve = [&](const Quad& d0, const Quad& d1, const auto& drive) {
    Coefficients d{d0, d1, 0};
    d.extend(count, [&](double k) {
      const double previous = (k - 2) * k * (1 + k * (2 * k - 5)) +
                              (k - 1) * (6 + k * (8 * k - 21)) * l +
                              2 * (k - 2) * (5 * k - 3) * l * l + 2 * (2 * k - 3) * l * l * l;
      return (drive(k) + 2 * previous * d(k - 1) -
              4 * (k + l - 3) * (k + l - 3) * (k + l - 1) * (k + l) * d(k - 2)) /
             (k * (k - 2) * (k + 2 * l - 1) * (k + 2 * l + 1));
    });
    return d.series(1 - degree, -1);
  };
  const Quad leading = Quad(3 + 8 * l + 4 * l * l) / (4 * l);
  const Series h1 = solve(leading, leading * (l * l + l - 1) / l, [&](double k) {
    return 2 * (k + l - 3) * (3 + 4 * k * k + l * (4 * l - 9) + k * (8 * l - 9)) * h0(k - 4) -
           (-2 + 8 * k * k * k + 3 * k * k * (8 * l - 9) + l * (27 - 26 * l + 4 * l * l) +
            k * (22 - 58 * l + 20 * l * l)) *
               h0(k - 3) +
           (2 * k + 2 * l - 1) * (-1 - 2 * l + k * (k + 2 * l - 1)) * h0(k - 2);
  });
  const Series driven =
      solve((source(0) * (2 - l * l) / (l + 1) + source(1)) / (4 * l),
            (source(1) * (l * l + l - 1) - source(0) * (l * l * l - 3 * l + 2)) / (4 * l * l),
            [&](double k) { return source(k - 1); });
  return {odd.series(-degree, -1), h0.series(-degree - 1, -1),
          h0.series(-degree - 1, -1, 0, 0.5) + h1, driven};
}

Series times_r_minus_2(const Series& a) { return a.times(1, 1) + a.times(-2); }

/// r (h_tt, 0, f^2 h_rr, K) for the Regge-Wheeler-gauge field that `h_t` gives, if any, by
/// Eq. (4.10), after the gauge transformation that `xi` generates: Eqs. (4.16) to (4.18).
Vector<Series, even_fields> lorenz_fields(int l, const Series& h_t, const Series& xi) {
  const double n = l * (l + 1);
  const Quad over_lambda = Quad(2) / (n - 2);
  const Series slope = h_t.derivative();
  const Series tt = h_t.times(-2, -1) + times_r_minus_2(slope);
  const Series k = (h_t.times(2, -1) + slope.times(2)).times(over_lambda) + slope.times(1, 1);
  // f xi_r, from Eq. (4.13).
  const Series g = times_r_minus_2(xi.derivative().derivative()).times(-0.5) +
                   (xi.times(n / 2) + xi.derivative().times(-1)).times(1, -1);
  const Series shared = tt + g.times(2, -1);
  return {shared, Series(), shared + times_r_minus_2(g.derivative()).times(-2),
          k + g.times(-2) + xi.times(n, -1)};
}

/// Eq. (4.7) for odd parity, and Eqs. (4.19) and (4.20) for even.
template <int K>
std::vector<Vector<Series, K>> solution_series(int l, double least_radius) {
  std::vector<Vector<Series, K>> solutions;
  for (const Potentials& side : {inner_potentials(l), outer_potentials(l, least_radius)}) {
    if constexpr (K == odd_fields) {
      solutions.push_back({side.h_t, Series()});
    } else {
      solutions.push_back(lorenz_fields(l, {}, side.first_homogeneous));
      solutions.push_back(lorenz_fields(l, {}, side.second_homogeneous));
      solutions.push_back(lorenz_fields(l, side.h_t, side.inhomogeneous));
    }
  }
  return solutions;
}

}  // namespace

template <int K>
std::vector<StaticJet<K>> static_solutions(int l, double radius) {
  std::vector<StaticJet<K>> jets;
  for (const Vector<Series, K>& fields : solution_series<K>(l, radius)) {
    StaticJet<K>& jet = jets.emplace_back();
    for (int i = 0; i < K; ++i) {
      const Series slope = fields[i].derivative();
      jet.value[i] = static_cast<double>(fields[i](radius));
      jet.slope[i] = static_cast<double>(slope(radius));
      jet.curvature[i] = static_cast<double>(slope.derivative()(radius));
    }
  }
  return jets;
}

template <int K>
ExtendedMode<K> static_mode(int l, const std::vector<OrbitSample<double>>& nodes,
                            const FieldPoints& points) {
  // The solutions of one side grow nearly alike, so they are told apart in quad precision too.
  std::vector<OrbitSample<Quad>> wide_nodes;
  for (const auto& x : nodes) {
    OrbitSample<Quad>& wide = wide_nodes.emplace_back();
    static_cast<GeodesicPoint<Quad>&>(wide) = {x.r,     x.f,       x.u_t,       x.u_r,
                                               x.u_phi, x.dt_dchi, x.dphi_dchi, x.dtau_dchi};
    wide.weight = x.weight;
  }
  const std::vector<Quad> radii = radii_of(wide_nodes, points.samples());
  const auto solutions = solution_series<K>(l, static_cast<double>(std::ranges::min(radii)));
  std::vector<Wronskian<Quad, K, 2 * (K - 1)>> wronskians(radii.size());
  for (std::size_t c = 0; c < solutions.size(); ++c) {
    for (int i = 0; i < K; ++i) {
      const Series slope = solutions[c][i].derivative();
      for (std::size_t j = 0; j < radii.size(); ++j) {
        wronskians[j][c][i].re = solutions[c][i](radii[j]);
        wronskians[j][c][K + i].re = slope(radii[j]);
      }
    }
  }
  return integrate_source<K>({l, 0, 0}, wide_nodes, wronskians);
}

template std::vector<StaticJet<even_fields>> static_solutions(int, double);
template std::vector<StaticJet<odd_fields>> static_solutions(int, double);
template ExtendedMode<even_fields> static_mode(int, const std::vector<OrbitSample<double>>&,
                                               const FieldPoints&);
template ExtendedMode<odd_fields> static_mode(int, const std::vector<OrbitSample<double>>&,
                                              const FieldPoints&);

}  // namespace gsfdb::generator::classic
