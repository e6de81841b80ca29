#include "inspiral/osculating/stage_force.hpp"

#include <algorithm>
#include <cmath>
#include <new>

namespace gsfdb::detail {
namespace {

/// The entries of a memo. A `size` of 0 stands for no expansion.
enum : int { centre_p, centre_e, size, next_size };

/// Under a tighter tolerance, the integrator would notice the steps of a renewal.
constexpr double least_tolerance = 1e-8;

/// Where the orbit would be after this many more such steps.
Orbit ahead(Orbit from, Orbit to, double steps) {
  return {to.p + steps * (to.p - from.p), std::abs(to.e + steps * (to.e - from.e))};
}

}  // namespace

StageForce::StageForce(const Model& model, const InspiralSettings& settings)
    : model_(model),
      // alpha comes with the conservative force.
      has_alpha_(settings.distant_time && settings.parts != ForceParts::dissipative),
      may_expand_(settings.tolerance >= least_tolerance),
      expansion_(model, ForceKind::hybrid, has_alpha_),
      forced_orbit_(settings.start),
      along_(model.along(forced_orbit_)) {}

void StageForce::recall(const Memo& memo) {
  if (std::equal(memo.begin(), memo.begin() + next_size, recalled_.begin())) return;
  recalled_ = memo;
  expansion_.clear();
  if (memo[size] > 0) expansion_.expand({memo[centre_p], memo[centre_e]}, memo[size]);
}

void StageForce::update(Orbit from, Orbit to, Memo& memo) {
  if (!may_expand_ || (expansion_.covers(to) && expansion_.covers(ahead(from, to, 1.5)))) return;
  const double tried = memo[next_size] > 0 ? memo[next_size] : LocalForce::usual_size;
  // A renewal costs about as much as it saves in two steps.
  if (OrbitBox::around(to, tried, model_.domain()).contains(ahead(from, to, 5))) {
    recalled_ = memo = {to.p, to.e, tried, expansion_.expand(to, tried)};
  } else {
    memo = {0, 0, 0, LocalForce::relaxed(tried)};
  }
}

const OrbitForce& StageForce::along(Orbit orbit) {
  if (orbit.p != forced_orbit_.p || orbit.e != forced_orbit_.e) {
    // An assignment would copy eight kilobytes.
    ::new (&along_) OrbitForce(model_.along(orbit));
    forced_orbit_ = orbit;
  }
  return along_;
}

}  // namespace gsfdb::detail
