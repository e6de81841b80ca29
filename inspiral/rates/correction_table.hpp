// Small corrections to the adiabatic rates, tabulated once over a database's domain.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <gsfdb/model.hpp>

#include "inspiral/edges.hpp"
#include "numerics/lobatto.hpp"

namespace gsfdb::detail {

/// A term in each of the four mean rates, relative to the adiabatic ones.
struct Corrections {
  double p = 0;
  double e = 0;  ///< Relative to the rate of p, since that of e passes zero.
  double t = 0;
  double phi = 0;

  void add(double weight, const Corrections& term) {
    *this = {p + weight * term.p, e + weight * term.e, t + weight * term.t,
             phi + weight * term.phi};
  }
  /// The sum of squares, with e counted as it enters the gap.
  double squared_size() const { return p * p + 4 * e * e + t * t + phi * phi; }
};

/// A length in p or e of at most this share of the gap, which fits the domain many times.
inline double small_length(const Model& model, Orbit orbit, double share) {
  const auto [p_least, p_greatest] = model.p_range(orbit.e);
  return std::min({share * gap(orbit), (p_greatest - p_least) / 16, model.domain().e_max / 8});
}

/// Maps the domain to the unit square. Unlike the database's chart, it has no corner past p_max.
class Square {
 public:
  struct Place {
    double x, y;
  };

  explicit Square(Domain domain) : domain_(domain), e_span_(stretched(domain.e_max)) {}

  Place place(Orbit orbit) const {
    return {std::log(gap(orbit) / domain_.gap_min) / log_gap_span(orbit.e),
            stretched(orbit.e) / e_span_};
  }

  Orbit orbit(Place place) const {
    const double rise = std::expm1(place.y * e_span_);
    const double e = rise / (1 + rise + 4 / domain_.gap_min);
    return confined(domain_,
                    {6 + 2 * e + domain_.gap_min * std::exp(place.x * log_gap_span(e)), e});
  }

 private:
  /// It moves the branch points at e = -gap/4 and e = 1 well away, at every gap.
  double stretched(double e) const { return std::log1p(e * (1 + 4 / domain_.gap_min) / (1 - e)); }
  double log_gap_span(double e) const {
    return std::log((domain_.p_max - 6 - 2 * e) / domain_.gap_min);
  }

  Domain domain_;
  double e_span_;
};

/// Polynomials on patches of the square. They share their edges, so the whole is continuous.
template <int degree, int along_x, int along_y>
class Patches {
  using Rule = Lobatto<degree + 1>;

 public:
  /// The nodes around a place, and their weights. All tables of one type share it.
  struct Stencil {
    int first_i, first_j;
    std::array<double, degree + 1> x_weights, y_weights;
  };

  /// `compute(orbit)` gives the `Corrections` at each node, those on the domain's edges included.
  template <class Compute>
  Patches(const Square& square, const Compute& compute) {
    const auto place = [](int node, int patches) {
      const int patch = node / degree;
      return (patch + Rule::rule().node(node % degree)) / patches;
    };
    for (int i = 0; i <= along_x * degree; ++i) {
      for (int j = 0; j < line_size; ++j) {
        nodes_.push_back(compute(square.orbit({place(i, along_x), place(j, along_y)})));
      }
    }
  }

  static Stencil stencil(Square::Place place) {
    const int i = std::clamp(static_cast<int>(place.x * along_x), 0, along_x - 1);
    const int j = std::clamp(static_cast<int>(place.y * along_y), 0, along_y - 1);
    return {i * degree, j * degree, Rule::rule().weights(place.x * along_x - i),
            Rule::rule().weights(place.y * along_y - j)};
  }

  Corrections at(Square::Place place) const { return at(stencil(place)); }

  Corrections at(const Stencil& stencil) const {
    const auto& [first_i, first_j, x_weights, y_weights] = stencil;
    Corrections sum;
    for (int i = 0; i <= degree; ++i) {
      const Corrections* line = &nodes_[(first_i + i) * line_size + first_j];
      Corrections line_sum;
      for (int j = 0; j <= degree; ++j) line_sum.add(y_weights[j], line[j]);
      sum.add(x_weights[i], line_sum);
    }
    return sum;
  }

 private:
  static constexpr int line_size = along_y * degree + 1;

  std::vector<Corrections> nodes_;
};

}  // namespace gsfdb::detail
