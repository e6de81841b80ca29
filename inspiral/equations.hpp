// The equations of motion of the two inspiral models.
#pragma once

#include <memory>

#include <gsfdb/inspiral.hpp>

#include "inspiral/integrator.hpp"

namespace gsfdb::detail {

/// Equations whose clock is the time t, and whose domain is that of a model.
class InspiralEquations : public Equations {
 public:
  virtual StepControl control() const = 0;
  /// The state at s = 0, which is the start of the inspiral.
  virtual State initial_state() const = 0;
  virtual Orbit orbit(const State& state) const = 0;
  virtual InspiralPoint point(const Cursor& cursor) const = 0;

  bool on_edge(const State& state) const final;
  InspiralEnd nearest_edge(const State& state) const;

 protected:
  InspiralEquations(const Model& model, const InspiralSettings& settings)
      : model_(model), settings_(settings), domain_(model.domain()) {}

  /// Moves an orbit that a trial step took past the edge back to it. Returns whether it was inside.
  bool confine(Orbit& orbit) const;
  /// The rate of the clock, per unit Schwarzschild time.
  double clock_rate(Orbit orbit) const;

  const Model& model_;
  const InspiralSettings& settings_;

 private:
  Domain domain_;
};

/// `model` and `settings` must outlive the result.
std::unique_ptr<InspiralEquations> make_equations(InspiralModel kind, const Model& model,
                                                  const InspiralSettings& settings);

}  // namespace gsfdb::detail
