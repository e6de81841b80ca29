// When the local expansion is renewed, and when the model is asked instead.
#include <gsfdb/tracker.hpp>

#include <algorithm>
#include <utility>

#include "interp/tracking/local_force.hpp"

namespace gsfdb {

/// Renewals are paid for from a budget, which every call adds to. So no sequence of orbits costs
/// much more than the model would. The unit is a twentieth of a force from the model.
class Tracker::State {
 public:
  State(const Model& given, ForceKind force_kind)
      : model(given), kind(force_kind), local(model, kind) {}

  bool is_served_locally(Orbit orbit, double chi) {
    if (!is_moderate_angle(chi) || !(local.covers(orbit) || renew(orbit))) return false;
    budget_ += saved_by_a_hit;
    return true;
  }

  Model model;
  ForceKind kind;
  detail::LocalForce local;

 private:
  static constexpr long long renewal_cost = 300;
  static constexpr long long saved_by_a_hit = 10;
  static constexpr long long greatest_budget = 4 * renewal_cost;

  /// Returns whether a new expansion covers the orbit.
  [[gnu::noinline]] bool renew(Orbit orbit) {
    budget_ = std::min(budget_ + 1, greatest_budget);
    if (budget_ < renewal_cost) return false;
    // One orbit apart from the rest is a trial step or a jump. Two near each other are a trend.
    const Orbit earlier = std::exchange(missed_, orbit);
    if (!model.contains(orbit)) return false;
    if (!(detail::size_between(orbit, earlier) < size_)) {
      size_ = detail::LocalForce::relaxed(size_);
      return false;
    }
    budget_ -= renewal_cost;
    size_ = local.expand(orbit, size_);
    return local.covers(orbit);
  }

  long long budget_ = greatest_budget;
  double size_ = detail::LocalForce::usual_size;
  Orbit missed_;  ///< The latest that the expansion did not cover.
};

Tracker::Tracker(const Model& model, ForceKind kind)
    : state_(std::make_unique<State>(model, kind)) {}

Tracker::Tracker(const Tracker& other) : state_(std::make_unique<State>(*other.state_)) {}

Tracker& Tracker::operator=(const Tracker& other) {
  if (this != &other) state_ = std::make_unique<State>(*other.state_);
  return *this;
}

Tracker::~Tracker() = default;

Force Tracker::force(Orbit orbit, double chi) {
  State& state = *state_;
  return state.is_served_locally(orbit, chi) ? state.local.force(orbit, cos_sin_moderate(chi))
                                             : state.model.force(orbit, chi, state.kind);
}

OsculatingRates Tracker::rates(Orbit orbit, double chi) {
  State& state = *state_;
  return state.is_served_locally(orbit, chi) ? state.local.rates(orbit, cos_sin_moderate(chi))
                                             : state.model.rates(orbit, chi, state.kind);
}

}  // namespace gsfdb
