#include "inspiral/rates/averaged_force/averaged_force.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "inspiral/rates/averaged_force/higher_orders.hpp"
#include "interp/serving/adiabatic_motion.hpp"

namespace gsfdb::detail {
namespace {

/// Roughly how each order of the corrections outgrows the one before, towards the separatrix.
double growth(Orbit orbit) { return (1 + 1 / gap(orbit)) * (1 + 1 / gap(orbit)); }

/// What a table holds: the corrections of this order over that power of `growth`.
auto without_growth(const Model& model, int order, Corrections (*compute)(const Model&, Orbit)) {
  return [&model, order, compute](Orbit orbit) {
    Corrections scaled;
    scaled.add(std::pow(growth(orbit), -order), compute(model, orbit));
    return scaled;
  };
}

}  // namespace

struct AveragedForce::Tables {
  struct Sum {
    double strength = 0;
    Corrections total;  ///< Of all orders, at that strength.
  };

  explicit Tables(const Model& model)
      : square(model.domain()),
        first(square, without_growth(model, 1, first_order_corrections)),
        second(square, without_growth(model, 2, second_order_corrections)),
        third(square, without_growth(model, 3, third_order_corrections)) {}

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

AveragedForce::AveragedForce(const Model& model, double mass_ratio, bool distant_time)
    : RateSource(model),
      tables_(&model.cached<Tables>([&] { return Tables(model); })),
      mass_ratio_(mass_ratio),
      distant_time_(distant_time) {}

MeanRates AveragedForce::rates(Orbit mean) const { return rates_on(mean, distant_time_); }

MeanRates AveragedForce::rates_on(Orbit mean, bool distant_time) const {
  const auto [geodesic, adiabatic] = adiabatic_motion(model(), mean);
  // So small an e gives the limit of b.e / e.
  const double e = std::max(mean.e, 1e-100);
  const Corrections b = tables_->at({mean.p, e}, mass_ratio_).total;
  const double clock = distant_time ? 1 + mass_ratio_ * model().alpha(mean) : 1;
  const double pace = 1 / ((1 + b.t) * clock);
  return {.dp_dt = pace * mass_ratio_ * adiabatic.dp_dt * (1 + b.p),
          .dlne_dt = pace * mass_ratio_ * (adiabatic.dlne_dt + adiabatic.dp_dt * (b.e / e)),
          .dchi_dt = pace * geodesic.omega_r,
          .dphi_dt = pace * geodesic.omega_phi * (1 + b.phi)};
}

double AveragedForce::force_strength(Orbit mean) const {
  return tables_->at(mean, mass_ratio_).strength;
}

MeanRates AveragedForce::drift_within_cycle(Orbit mean) const {
  // p and e move only as strongly as they oscillate.
  const double strength = force_strength(mean);
  const double share = strength > 0 ? strength / mass_ratio_ : 0;
  MeanRates drift = rates_on(mean, false);
  drift.dp_dt *= share;
  drift.dlne_dt *= share;
  return drift;
}

std::optional<Limits> AveragedForce::limits() const {
  return Limits{InspiralWarning::Kind::averaging, "the averaging",
                "the osculating model has no such limit"};
}

double AveragedForce::rate_error(Orbit mean) const {
  // An envelope of what the tables and the start leave, fitted to 1,000 runs against the osculating
  // model. bench/averaging.cpp checks it on others.
  const double q = mass_ratio_;
  const double e2 = mean.e * mean.e;
  // At each periapsis the force changes the binding energy by about this share.
  const double swing = q * (1 + mean.e) / (1 - mean.e);
  const double third_order = 30 + 2200 * mean.e + 1400 * e2 + 4320 / std::pow(gap(mean) + 1, 2) +
                             (6e3 + 5e4 * e2 * e2) / std::pow(gap(mean), 4);
  return 3e-6 * swing + 0.012 * swing * swing + third_order * q * q * q;
}

}  // namespace gsfdb::detail
