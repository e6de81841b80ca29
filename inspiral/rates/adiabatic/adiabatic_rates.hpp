// The mean rates from the fluxes alone. Their time is a distant observer's.
#pragma once

#include "inspiral/rates/rate_source.hpp"
#include "interp/serving/adiabatic_motion.hpp"

namespace gsfdb::detail {

class AdiabaticRates final : public RateSource {
 public:
  AdiabaticRates(const Model& model, const InspiralSettings& settings)
      : RateSource(model), mass_ratio_(settings.mass_ratio) {}

  MeanRates rates(Orbit mean) const override {
    const auto [geodesic, adiabatic] = adiabatic_motion(model(), mean);
    return {mass_ratio_ * adiabatic.dp_dt, mass_ratio_ * adiabatic.dlne_dt, geodesic.omega_r,
            geodesic.omega_phi};
  }

 private:
  double mass_ratio_;
};

}  // namespace gsfdb::detail
