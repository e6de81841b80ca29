#include "inspiral/osculating/integrator.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <stdexcept>

#include "inspiral/osculating/prince_dormand.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::detail {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The equations as Odeint calls them in one step, from its second stage on.
struct System {
  Equations* equations;
  const State* origin;
  int calls = 0;
  bool inside = true;  ///< Whether every stage was in the domain.

  void operator()(const State& state, State& rates, double s) {
    inside &= calls++ < weightless_stages ? equations->rough_rates(*origin, s, state, rates)
                                          : equations->rates(s, state, rates);
  }
};

/// The usual controller for a pair of orders 8 and 7; `error` is in units of the tolerance.
double proposed_length(double length, double error) {
  return length * std::clamp(0.85 * std::pow(error, -1.0 / 8), 0.2, 4.0);
}

}  // namespace

struct Integrator::Stepper {
  EighthOrderPair<State> pair = prince_dormand<State>();
};

Integrator::Integrator(Equations& equations, StepControl control)
    : equations_(&equations), control_(control), stepper_(std::make_unique<Stepper>()) {}

Integrator::~Integrator() = default;

Cursor Integrator::start(double s, const State& state, double direction) const {
  Cursor cursor{.s = s,
                .state = state,
                .step = direction * control_.first_step,
                .edge_step = unlimited,
                .growth = unlimited};
  equations_->recall(cursor.memo);
  equations_->rates(s, state, cursor.rates);
  return cursor;
}

bool Integrator::advance(Cursor& cursor) {
  equations_->recall(cursor.memo);
  const State scales = equations_->error_scales(cursor.state, cursor.rates);
  // Every failed trial shortens the step, so the loop ends where that is lost in round-off.
  while (true) {
    const double length = std::min(std::abs(cursor.step), cursor.edge_step);
    const bool edge_limited = length < std::abs(cursor.step);
    // A step that s can hold exactly, lest its rounding add up over millions of equal steps.
    const double s = cursor.s + std::copysign(length, cursor.step);
    if (s == cursor.s) {
      if (edge_limited) return false;
      throw std::runtime_error("the integrator cannot meet its tolerance; try a looser one");
    }

    System system{equations_, &cursor.state};
    State state;
    State rates;
    State errors;
    stepper_->pair.do_step(std::ref(system), cursor.state, cursor.rates, cursor.s, state,
                           s - cursor.s, errors);
    if (system.inside) system(state, rates, s);
    if (!system.inside) {
      // A long trial may leave the domain although the orbit, from the edge, first goes inwards.
      if (equations_->on_edge(cursor.state) && equations_->on_edge(state)) return false;
      cursor.edge_step = length / 2;
      continue;
    }

    double error = 0;
    for (std::size_t k = 0; k < errors.size(); ++k) {
      error = worst_of(error, std::abs(errors[k] / scales[k]) / control_.tolerance);
    }
    if (std::isnan(error)) throw std::runtime_error("the rates of change are not finite");
    if (error > 1) {
      cursor.step = std::copysign(proposed_length(length, error), cursor.step);
      cursor.growth = unlimited;
      cursor.calm_steps = 0;
      continue;
    }

    if (!edge_limited) {
      cursor.growth = std::min(cursor.growth, proposed_length(length, error));
      if (++cursor.calm_steps == control_.patience) {
        cursor.step = std::copysign(std::min(cursor.growth, control_.longest_step), cursor.step);
        cursor.growth = unlimited;
        cursor.calm_steps = 0;
      }
    }
    cursor.edge_step = edge_limited ? 1.2 * length : unlimited;
    equations_->settle(s - cursor.s, state, rates);
    equations_->update(cursor.state, state, cursor.memo);
    cursor.s = s;
    cursor.state = state;
    cursor.rates = rates;
    return true;
  }
}

Cursor Integrator::locate(const Cursor& from, const Cursor& to, double time) {
  if (time == from.clock()) return from;
  if (time == to.clock()) return to;
  const double whole = to.s - from.s;
  const Polynomial& change = polynomial(from, whole);
  // Newton's method on the clock. The cubic through both ends gives the first guess.
  const double span = to.clock() - from.clock();
  const double elapsed = time - from.clock();
  const double share = elapsed / span;
  double u =
      share * share * (3 - 2 * share) +
      share * (1 - share) * span / whole * ((1 - share) / from.rates[0] - share / to.rates[0]);
  Polynomial::Sloped near;
  double correction = 0;
  for (int iteration = 0; iteration < 20; ++iteration) {
    u = std::clamp(u + correction, 0.0, 1.0);
    near = change(u);
    correction = (elapsed - near.value[0]) / near.slope[0];
    // What is left is small enough for a straight line.
    if (std::abs(correction) < 1e-6) break;
  }
  // A step to the edge can be so short that the clock's change is all round-off.
  if (!(std::abs(correction) < 1)) correction = 0;

  const double step = (u + correction) * whole;
  Cursor point{.s = from.s + step};
  for (std::size_t k = 0; k < point.state.size(); ++k) {
    point.state[k] = from.state[k] + (near.value[k] + correction * near.slope[k]);
  }
  point.state[0] = time;
  equations_->settle(step, point.state, point.rates);
  return point;
}

// Shorter steps from the same point are at least as accurate as the whole one.
const Integrator::Polynomial& Integrator::polynomial(const Cursor& from, double whole) {
  if (polynomial_step_ == std::pair(from.s, whole)) return polynomial_;
  equations_->recall(from.memo);
  Polynomial::AtPlaces changes{};
  Polynomial::AtPlaces slopes{from.rates};
  for (std::size_t place = 1; place < changes.size(); ++place) {
    const double step = Polynomial::places[place] * whole;
    System system{equations_, &from.state};
    stepper_->pair.do_step(std::ref(system), from.state, from.rates, from.s, changes[place], step);
    system(changes[place], slopes[place], from.s + step);
    for (std::size_t k = 0; k < from.state.size(); ++k) changes[place][k] -= from.state[k];
  }
  for (State& slope : slopes) {
    for (double& rate : slope) rate *= whole;
  }
  polynomial_step_ = {from.s, whole};
  return polynomial_ = Polynomial(changes, slopes);
}

}  // namespace gsfdb::detail
