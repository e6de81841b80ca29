// Adaptive steps through equations that hold only within a domain. It knows nothing of orbits.
#pragma once

#include <array>
#include <limits>
#include <memory>
#include <utility>

#include "inspiral/osculating/step_polynomial.hpp"

namespace gsfdb::detail {

/// Component 0 is a clock, which must rise with the independent variable s.
using State = std::array<double, 6>;

/// What the equations carry from step to step besides the state, such as the centre of an
/// expansion.
using Memo = std::array<double, 5>;

class Equations {
 public:
  virtual ~Equations() = default;

  /// Comes before every step. The rates must then depend on no earlier call.
  virtual void recall(const Memo& memo) = 0;
  /// After a step, it may change the memo for the next one.
  virtual void update(const State& from, const State& to, Memo& memo) = 0;
  /// Sets d(state)/ds, and returns whether the state lies in the domain. Outside it, the rates
  /// must still be finite and continuous.
  virtual bool rates(double s, const State& state, State& rates) = 0;
  /// The same for a stage that has no weight in the step from `origin`. Its errors cancel to high
  /// order, so it may take what changes slowly from the origin.
  virtual bool rough_rates(const State& origin, double s, const State& state, State& rates) = 0;
  /// The error in each component that counts as 1, for the tolerance.
  virtual State error_scales(const State& state, const State& rates) const = 0;
  /// Whether the state is as near to the domain's edge, on either side, as we care to come.
  virtual bool on_edge(const State& state) const = 0;
  /// After a step of this signed length, it may express the state and its rates anew.
  virtual void settle(double step, State& state, State& rates) const = 0;
};

struct StepControl {
  double tolerance = 0;
  double first_step = 0;
  double longest_step = std::numeric_limits<double>::infinity();
  /// A step grows only after this many in a row would have allowed it. Under a periodic force the
  /// errors of equal steps cancel, while those of steps that follow the phase add up.
  int patience = 1;
};

/// All that is needed to go on from one point. A copy repeats the same steps.
struct Cursor {
  double s = 0;
  State state{};
  State rates{};
  double step = 0;       ///< What the error allows. Its sign is the direction.
  double edge_step = 0;  ///< The length that the domain's edge allows.
  double growth = 0;     ///< The least length that the last `calm_steps` have proposed.
  int calm_steps = 0;
  Memo memo{};

  double clock() const { return state[0]; }
};

class Integrator {
 public:
  /// `equations` must outlive the integrator.
  Integrator(Equations& equations, StepControl control);
  ~Integrator();

  /// `direction` is 1 or -1.
  Cursor start(double s, const State& state, double direction) const;

  /// Takes one step. On the domain's edge it returns false and stays where it is.
  bool advance(Cursor& cursor);

  /// The point at which the clock reads `time`, within the step from `from` to `to`. Only its `s`
  /// and `state` are of use. The first point in a step costs four steps, and the others little.
  Cursor locate(const Cursor& from, const Cursor& to, double time);

 private:
  struct Stepper;
  using Polynomial = StepPolynomial<State>;

  /// The change of the state over the step of this signed length.
  const Polynomial& polynomial(const Cursor& from, double whole);

  Equations* equations_;
  StepControl control_;
  std::unique_ptr<Stepper> stepper_;
  Polynomial polynomial_;
  std::pair<double, double> polynomial_step_;  ///< Its first s and its length.
};

}  // namespace gsfdb::detail
