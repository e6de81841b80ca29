// What the oscillating force adds to the averaged rates, at the next order in the mass ratio.
// A near-identity transformation after van de Meent and Warburton (2018), arXiv:1802.05281, with
// chi as the independent variable. docs/inspirals.md derives it.
#pragma once

#include <vector>

#include <gsfdb/averaging.hpp>

#include "inspiral/averaged/lobatto.hpp"

namespace gsfdb::detail {

/// Per unit mu/M, with b = <A dchi0/dpsi + (dA/dp) Y_p + (dA/de) Y_e> for each rate A per unit chi.
struct Corrections {
  double p = 0;    ///< b_p / <A_p>.
  double e = 0;    ///< b_e / <A_p>, which vanishes as e.
  double t = 0;    ///< b_t / <A_t>.
  double phi = 0;  ///< b_phi / <A_phi>.
};

/// From the force along the orbit and four neighbours, in some 20 microseconds.
Corrections compute_corrections(const Model& model, Orbit orbit);

/// The corrections over a model's domain, as polynomials on patches that share their edges.
class CorrectionTable {
 public:
  /// Built on first use.
  static const CorrectionTable& of(const Model& model);

  explicit CorrectionTable(const Model& model);
  Corrections at(Orbit orbit) const;

 private:
  // With these, the table's error is about that of the force's derivatives.
  static constexpr int degree = 6;
  static constexpr int patches_along_gap = 16;
  static constexpr int patches_along_e = 4;
  static constexpr int nodes_along_e = patches_along_e * degree + 1;

  double stretched_e(double e) const;
  double log_gap_span(double e) const;

  Domain domain_;
  double e_span_;
  std::vector<Corrections> nodes_;
};

/// The equations of the mean elements.
class MeanEquations {
 public:
  /// Without `self_forced` they are the adiabatic ones. `model` must outlive them.
  MeanEquations(const Model& model, double mass_ratio, bool self_forced, bool distant_time);

  const Model& model() const { return *model_; }
  /// The orbit must lie in the domain.
  MeanRates rates(Orbit mean) const;
  /// The factor of the corrections and of the oscillations: mu/M, unless the averaging fails.
  double strength(Orbit mean) const;

 private:
  const Model* model_;
  const CorrectionTable* table_;
  double mass_ratio_;
  bool distant_time_;
};

}  // namespace gsfdb::detail
