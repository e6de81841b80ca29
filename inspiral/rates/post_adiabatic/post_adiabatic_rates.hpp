// The mean rates through first post-adiabatic order, in labels that need no gauge.
// docs/post-adiabatic.md derives them. Their time is a distant observer's.
#pragma once

#include "inspiral/rates/correction_table.hpp"
#include "inspiral/rates/rate_source.hpp"

namespace gsfdb::detail {

class PostAdiabaticRates final : public RateSource {
 public:
  /// Throws std::runtime_error if the database lacks the redshift, or the fluxes that a spin needs.
  /// `self_force` multiplies the terms of order nu, so that they can be tested apart.
  PostAdiabaticRates(const Model& model, const InspiralSettings& settings, double self_force = 1);

  MeanRates rates(Orbit mean) const override;
  OrbitConstants constants(Orbit mean) const override;
  std::optional<Limits> limits() const override;
  double rate_error(Orbit mean) const override;

  using Table = Patches<4, 20, 8>;

 private:
  /// The sum of the terms, each with its weight.
  Corrections corrections(Orbit mean) const;

  double pace_;  ///< The primary's share of the total mass, which turns one unit of time into the
                 ///< other.
  double nu_, self_force_, shift_, spin_;
  const Square* square_;
  const Table* self_force_table_;
  const Table* shift_table_ = nullptr;
  const Table* spin_table_ = nullptr;
};

}  // namespace gsfdb::detail
