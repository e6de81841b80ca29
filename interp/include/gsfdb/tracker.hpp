// The self-force along an inspiral, for an evolver of your own. G = c = M = 1.
#pragma once

#include <memory>

#include <gsfdb/model.hpp>

namespace gsfdb {

/// Gives what `Model::force` and `Model::rates` give, several times as fast while p and e change
/// slowly. It keeps an expansion of the force's harmonics about a recent orbit, and renews it when
/// the orbit has moved on. Orbits may come in any order: where an expansion would not pay, it asks
/// the model.
///
/// The force differs from the model's by less than 1e-9 of its size, and so it never steps by more
/// than 2e-9 on a renewal. Those last digits depend on the earlier calls.
///
/// A tracker is for one thread at a time, and for one inspiral. It keeps its model's tables alive,
/// and allocates nothing after it is made, but for the message of a refusal.
class Tracker {
 public:
  /// Builds the model's table of the force, if that has not been done.
  explicit Tracker(const Model& model, ForceKind kind = ForceKind::hybrid);
  /// A copy goes on exactly as the original would. There is no cheaper move.
  Tracker(const Tracker& other);
  Tracker& operator=(const Tracker& other);
  ~Tracker();

  /// The force at the phase chi from periapsis, in radians. An orbit outside the domain, or a chi
  /// that is not finite, throws the model's std::domain_error, and the tracker stays usable.
  Force force(Orbit orbit, double chi);
  /// The rates that this force causes, per unit mu/M. It refuses the same.
  OsculatingRates rates(Orbit orbit, double chi);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace gsfdb
