// The mean rates under the whole Lorenz-gauge force: the fluxes, and tables of their corrections.
// docs/averaging.md, "The mean rates".
#pragma once

#include "inspiral/rates/rate_source.hpp"

namespace gsfdb::detail {

class AveragedForce final : public RateSource {
 public:
  AveragedForce(const Model& model, double mass_ratio, bool distant_time = false);
  AveragedForce(const Model& model, const InspiralSettings& settings)
      : AveragedForce(model, settings.mass_ratio, settings.distant_time) {}

  MeanRates rates(Orbit mean) const override;
  double force_strength(Orbit mean) const override;
  MeanRates drift_within_cycle(Orbit mean) const override;
  std::optional<Limits> limits() const override;
  double rate_error(Orbit mean) const override;

 private:
  struct Tables;

  MeanRates rates_on(Orbit mean, bool distant_time) const;

  const Tables* tables_;
  double mass_ratio_;
  bool distant_time_;
};

}  // namespace gsfdb::detail
