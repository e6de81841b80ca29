// The self-force at the stages of the osculating model's steps.
#pragma once

#include <gsfdb/inspiral.hpp>

#include "inspiral/osculating/integrator.hpp"
#include "interp/tracking/local_force.hpp"

namespace gsfdb::detail {

/// It expands the force as a `Tracker` does. But a step must give the same digits whenever it is
/// repeated, so the expansion changes only between steps, and the memo says which one holds.
class StageForce {
 public:
  /// `model` must outlive it.
  StageForce(const Model& model, const InspiralSettings& settings);

  /// As those of `Equations`. A memo of zeros stands for no expansion.
  void recall(const Memo& memo);
  void update(Orbit from, Orbit to, Memo& memo);

  const LocalForce& expansion() const { return expansion_; }
  /// The model's own force. The latest is kept.
  const OrbitForce& along(Orbit orbit);

  /// Whether the run's clock needs `alpha`.
  bool has_alpha() const { return has_alpha_; }
  double alpha(Orbit orbit) const {
    return expansion_.covers(orbit) ? expansion_.alpha(orbit) : model_.alpha(orbit);
  }

 private:
  const Model& model_;
  bool has_alpha_, may_expand_;
  LocalForce expansion_;
  Memo recalled_{};
  Orbit forced_orbit_;
  OrbitForce along_;
};

}  // namespace gsfdb::detail
