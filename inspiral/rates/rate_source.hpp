// Where the mean rates come from. A source knows nothing of how they are integrated.
#pragma once

#include <optional>

#include <gsfdb/inspiral.hpp>

namespace gsfdb::detail {

/// How a source that expands in the mass ratio words its warnings.
struct Limits {
  InspiralWarning::Kind kind;
  const char* what_fails;
  const char* advice;
};

/// Every orbit given to it is a mean one, and must lie in the domain. Times are in units of M.
class RateSource {
 public:
  /// `model` must outlive it.
  explicit RateSource(const Model& model) : model_(&model) {}
  virtual ~RateSource() = default;

  const Model& model() const { return *model_; }

  virtual MeanRates rates(Orbit mean) const = 0;

  // The motion within one cycle, which the rows add. By default it is the geodesic's.

  /// The factor of the oscillations that the force causes: mu/M, but less where the averaging
  /// fails.
  virtual double force_strength(Orbit /*mean*/) const { return 0; }
  /// The mean rates that those oscillations are measured from, on their own clock.
  virtual MeanRates drift_within_cycle(Orbit mean) const {
    const OrbitConstants geodesic = orbit_constants(mean);
    return {.dchi_dt = geodesic.omega_r, .dphi_dt = geodesic.omega_phi};
  }

  /// The constants that name the orbit (p, e) as a start.
  virtual OrbitConstants constants(Orbit mean) const { return orbit_constants(mean); }

  /// A source with limits is watched along the run; see mean_motion/validity.hpp.
  virtual std::optional<Limits> limits() const { return {}; }
  /// The relative error that the neglected orders leave in the rates, away from the separatrix.
  virtual double rate_error(Orbit /*mean*/) const { return 0; }

 private:
  const Model* model_;
};

}  // namespace gsfdb::detail
