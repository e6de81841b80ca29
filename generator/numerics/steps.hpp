// Where the Taylor steps go, on the real axis and off it. Radii are in units of M.
#pragma once

#include <complex>
#include <vector>

namespace gsfdb::generator {

/// A series about the middle serves the whole step.
struct Step {
  double left = 0;
  double right = 0;
  /// The factor by which an error made here has faded on reaching the orbit.
  double fading = 1;
};

/// What the step planners need to know of a batch of modes.
struct ModeScales {
  int l = 0;
  double separation = 0;  ///< See WaveEquation.
  double omega = 0;
};

/// Fills `steps`, in rising order, from `outermost` down past `periapsis`. They go on to where the
/// horizon series converges quickly, unless errors have faded below `precision` before.
/// Returns whether they reach that far.
bool plan_real_steps(const ModeScales& mode, double periapsis, double outermost, double precision,
                     std::vector<Step>& steps);

/// Fills `steps`, in rising order, from `inner` to `outer` exactly. They are longer if
/// `precision` leaves room for more round-off.
void plan_steps_between(const ModeScales& mode, double inner, double outer, double precision,
                        std::vector<Step>& steps);

/// A path from the real axis along which the outgoing solutions fall off fastest: out to the wave
/// zone, then along i sign(omega).
class OutgoingPath {
 public:
  OutgoingPath() = default;
  OutgoingPath(const ModeScales& mode, double start) : mode_(mode), r_(start) {}

  void advance();
  std::complex<double> radius() const { return mode_.omega < 0 ? std::conj(r_) : r_; }
  /// An estimate of the outgoing solutions' logarithmic derivative here.
  std::complex<double> slope() const;
  /// The factor by which an error made here has faded at the start.
  double fading() const { return fading_; }

 private:
  std::complex<double> decay_rate(std::complex<double> r) const;

  ModeScales mode_;
  std::complex<double> r_;
  double fading_ = 1;
};

}  // namespace gsfdb::generator
