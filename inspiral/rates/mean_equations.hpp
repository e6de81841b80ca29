// The equations of the mean elements, from the fluxes and from tables of their corrections.
#pragma once

#include <gsfdb/averaging.hpp>

namespace gsfdb::detail {

struct CorrectionTables;

class MeanEquations {
 public:
  /// Without `self_forced` they are the adiabatic ones. `model` must outlive them.
  MeanEquations(const Model& model, double mass_ratio, bool self_forced, bool distant_time);

  const Model& model() const { return *model_; }
  double mass_ratio() const { return mass_ratio_; }
  /// The same on the Lorenz-gauge clock.
  MeanEquations in_lorenz_time() const { return {*model_, mass_ratio_, tables_ != nullptr, false}; }

  /// The orbit must lie in the domain.
  MeanRates rates(Orbit mean) const;
  /// The factor of the corrections and of the oscillations: mu/M, but less where the averaging
  /// fails, and 0 in the adiabatic model.
  double strength(Orbit mean) const;

 private:
  const Model* model_;
  const CorrectionTables* tables_;
  double mass_ratio_;
  bool distant_time_;
};

}  // namespace gsfdb::detail
