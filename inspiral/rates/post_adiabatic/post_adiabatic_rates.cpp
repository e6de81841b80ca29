#include "inspiral/rates/post_adiabatic/post_adiabatic_rates.hpp"

#include <cmath>
#include <numbers>
#include <stdexcept>

#include "inspiral/rates/post_adiabatic/terms.hpp"
#include "interp/serving/adiabatic_motion.hpp"

namespace gsfdb::detail {
namespace {

/// The table of these terms, which is made on first use.
template <Corrections (*terms)(const Model&, Orbit)>
const PostAdiabaticRates::Table* table_of(const Model& model, const Square& square) {
  struct Cached : PostAdiabaticRates::Table {};
  return &model.cached<Cached>([&] {
    return Cached{{square, [&](Orbit orbit) { return terms(model, orbit); }}};
  });
}

/// The square of the largest share by which the terms change the frequencies or the gap's rate.
double squared_size(Orbit mean, const Corrections& terms) {
  const double e_part = 2 * mean.e * mean.e * terms.e;
  return terms.p * terms.p + e_part * e_part + terms.phi * terms.phi;
}

}  // namespace

PostAdiabaticRates::PostAdiabaticRates(const Model& model, const InspiralSettings& settings,
                                       double self_force)
    : RateSource(model),
      pace_(1 / (1 + settings.mass_ratio)),
      nu_(settings.mass_ratio * pace_ * pace_),
      self_force_(self_force * nu_),
      shift_(self_force_ * settings.second_order_shift),
      spin_(settings.secondary_spin * settings.mass_ratio),
      square_(&model.cached<Square>([&] { return Square(model.domain()); })) {
  if (!model.has_redshift()) {
    throw std::runtime_error("the post-adiabatic model needs the redshift, and " +
                             model.database().string() +
                             " holds none. `gsfdb build` makes a database that does");
  }
  if (settings.secondary_spin != 0) model.require_spin_fluxes();
  self_force_table_ = table_of<self_force_terms>(model, *square_);
  if (shift_ != 0) shift_table_ = table_of<uncertain_terms>(model, *square_);
  if (spin_ != 0) spin_table_ = table_of<spin_terms>(model, *square_);
}

Corrections PostAdiabaticRates::corrections(Orbit mean) const {
  const Table::Stencil stencil = Table::stencil(square_->place(mean));
  Corrections sum;
  sum.add(self_force_, self_force_table_->at(stencil));
  if (shift_table_ != nullptr) sum.add(shift_, shift_table_->at(stencil));
  if (spin_table_ != nullptr) sum.add(spin_, spin_table_->at(stencil));
  return sum;
}

MeanRates PostAdiabaticRates::rates(Orbit mean) const {
  const auto [geodesic, adiabatic] = adiabatic_motion(model(), mean);
  const Corrections terms = corrections(mean);
  // Near the separatrix the terms outgrow the leading order, and would reverse the inspiral. This
  // holds them below a half. While they are small, it changes them only at fifth order.
  const double size2 = 4 * squared_size(mean, terms);
  const double tempering = size2 < 1e-8 ? 1 : 1 / std::sqrt(std::sqrt(1 + size2 * size2));
  const double frequency_factor = pace_ * (1 + tempering * terms.phi);
  return {.dp_dt = pace_ * nu_ * adiabatic.dp_dt * (1 + tempering * terms.p),
          .dlne_dt = pace_ * nu_ * (adiabatic.dlne_dt + adiabatic.dp_dt * tempering * terms.e),
          .dchi_dt = frequency_factor * geodesic.omega_r,
          .dphi_dt = frequency_factor * geodesic.omega_phi};
}

OrbitConstants PostAdiabaticRates::constants(Orbit mean) const {
  const OrbitConstants geodesic = orbit_constants(mean);
  const Binding shifts = binding(model(), mean);
  const Binding spin = spin_shifts(mean);
  const MeanRates frequencies = rates(mean);
  return {geodesic.energy + self_force_ * shifts.delta_energy + spin_ * spin.delta_energy,
          geodesic.angular_momentum + self_force_ * shifts.delta_angular_momentum +
              spin_ * spin.delta_angular_momentum,
          frequencies.dchi_dt, frequencies.dphi_dt};
}

std::optional<Limits> PostAdiabaticRates::limits() const {
  return Limits{InspiralWarning::Kind::expansion, "the expansion in the mass ratio",
                "no model here goes to a higher order"};
}

double PostAdiabaticRates::rate_error(Orbit mean) const {
  // The next order is taken as the square of this one, plus that of the share of the binding energy
  // that one periapsis passage radiates.
  const OrbitConstants geodesic = orbit_constants(mean);
  const double passage = nu_ * model().fluxes(mean).energy * 2 * std::numbers::pi /
                         (geodesic.omega_r * (1 - geodesic.energy));
  return nu_ * nu_ * squared_size(mean, self_force_table_->at(square_->place(mean))) +
         passage * passage;
}

}  // namespace gsfdb::detail
