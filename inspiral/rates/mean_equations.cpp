#include "inspiral/rates/mean_equations.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "inspiral/edges.hpp"
#include "inspiral/rates/averaged_force/higher_orders.hpp"
#include "numerics/lobatto.hpp"

namespace gsfdb::detail {
namespace {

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

/// Roughly how each order of the corrections outgrows the one before, towards the separatrix.
double growth(Orbit orbit) { return (1 + 1 / gap(orbit)) * (1 + 1 / gap(orbit)); }

/// Polynomials on patches of the square. They share their edges, so the whole is continuous.
template <int degree, int along_x, int along_y>
class Patches {
 public:
  /// It holds the corrections of this order over that power of `growth`.
  Patches(const Model& model, const Square& square, int order,
          Corrections (*compute)(const Model& model, Orbit orbit)) {
    const auto place = [](int node, int patches) {
      const int patch = node / degree;
      return (patch + Rule::rule().node(node % degree)) / patches;
    };
    for (int i = 0; i <= along_x * degree; ++i) {
      for (int j = 0; j < line_size; ++j) {
        const Orbit orbit = square.orbit({place(i, along_x), place(j, along_y)});
        nodes_.emplace_back().add(std::pow(growth(orbit), -order), compute(model, orbit));
      }
    }
  }

  Corrections at(Square::Place place) const {
    const auto locate = [](double where, int patches) {
      const int patch = std::clamp(static_cast<int>(where * patches), 0, patches - 1);
      return std::pair(patch * degree, Rule::rule().weights(where * patches - patch));
    };
    const auto [first_i, x_weights] = locate(place.x, along_x);
    const auto [first_j, y_weights] = locate(place.y, along_y);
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
  using Rule = Lobatto<degree + 1>;
  static constexpr int line_size = along_y * degree + 1;

  std::vector<Corrections> nodes_;
};

}  // namespace

struct CorrectionTables {
  struct Sum {
    double strength = 0;
    Corrections total;  ///< Of both orders, at that strength.
  };

  explicit CorrectionTables(const Model& model)
      : square(model.domain()),
        first(model, square, 1, first_order_corrections),
        second(model, square, 2, second_order_corrections),
        third(model, square, 3, third_order_corrections) {}

  /// Near the separatrix the series diverges, and would stall or reverse the inspiral. A strength
  /// below the mass ratio holds its terms below 1/2, 1/4 and 1/8. While they are small, that
  /// changes them only at fifth order.
  Sum at(Orbit orbit, double mass_ratio) const {
    const Square::Place place = square.place(orbit);
    const std::array terms{first.at(place), second.at(place), third.at(place)};
    const double x = growth(orbit) * mass_ratio;
    // The sum of the fourth powers of the sizes that each term gives to twice the small parameter.
    const double size4 =
        16 * x * x * x * x *
        (terms[0].squared_size() * terms[0].squared_size() + terms[1].squared_size() +
         std::cbrt(terms[2].squared_size() * terms[2].squared_size()));
    const double tempering = 1 / std::sqrt(std::sqrt(1 + size4));
    Sum sum{tempering * mass_ratio, {}};
    double power = 1;
    for (const Corrections& term : terms) sum.total.add(power *= tempering * x, term);
    return sum;
  }

  Square square;
  // The first table follows the ripples of the force's derivatives. The others need few digits.
  Patches<6, 16, 4> first;
  Patches<5, 7, 4> second;
  Patches<3, 4, 2> third;
};

MeanEquations::MeanEquations(const Model& model, double mass_ratio, bool self_forced,
                             bool distant_time)
    : model_(&model),
      tables_(self_forced ? &model.cached<CorrectionTables>([&] { return CorrectionTables(model); })
                          : nullptr),
      mass_ratio_(mass_ratio),
      distant_time_(distant_time) {}

MeanRates MeanEquations::rates(Orbit mean) const {
  const AveragedRates adiabatic = model_->averages(mean);
  const OrbitConstants geodesic = orbit_constants(mean);
  // So small an e gives the limit of b.e / e.
  const double e = std::max(mean.e, 1e-100);
  const Corrections b =
      tables_ != nullptr ? tables_->at({mean.p, e}, mass_ratio_).total : Corrections{};
  const double clock = distant_time_ ? 1 + mass_ratio_ * model_->alpha(mean) : 1;
  const double pace = 1 / ((1 + b.t) * clock);
  return {.dp_dt = pace * mass_ratio_ * adiabatic.dp_dt * (1 + b.p),
          .dlne_dt = pace * mass_ratio_ * (adiabatic.dlne_dt + adiabatic.dp_dt * (b.e / e)),
          .dchi_dt = pace * geodesic.omega_r,
          .dphi_dt = pace * geodesic.omega_phi * (1 + b.phi)};
}

double MeanEquations::strength(Orbit mean) const {
  return tables_ != nullptr ? tables_->at(mean, mass_ratio_).strength : 0;
}

}  // namespace gsfdb::detail
