#include "inspiral/osculating/stage_force.hpp"

#include <algorithm>
#include <new>

namespace gsfdb::detail {
namespace {

/// The entries of a memo. A `size` of 0 stands for no expansion. `pace` is the size of box that
/// recent steps have needed, at the fastest part of the cycle.
enum : int { centre_p, centre_e, size, next_size, pace };

/// Under a tighter tolerance, the integrator would notice the expansion's edge.
constexpr double least_tolerance = 1e-8;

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
  if (!may_expand_ || expansion_.covers(to)) return;
  const double tried = memo[next_size] > 0 ? memo[next_size] : LocalForce::usual_size;
  const double needed = std::max(0.97 * memo[pace], size_between(to, from));
  // A box pays if it holds the orbit's whole oscillation, or a few steps of its drift.
  const double spare = tried - 3 * needed;
  if (!(spare > 0)) {
    memo = {0, 0, 0, LocalForce::relaxed(tried), needed};
    return;
  }
  // The box lies ahead, so that the orbit crosses most of it and the cubic error averages out.
  Orbit centre = to;
  if (memo[size] > 0) {
    const Orbit last{memo[centre_p], memo[centre_e]};
    const double lead = 0.9 * spare / size_between(to, last);
    const Orbit ahead{to.p + lead * (to.p - last.p), to.e + lead * (to.e - last.e)};
    if (model_.contains(ahead)) centre = ahead;
  }
  recalled_ = memo = {centre.p, centre.e, tried, expansion_.expand(centre, tried), needed};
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
