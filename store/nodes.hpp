// What is stored for one orbit, and the columns that hold it.
#pragma once

#include <concepts>
#include <type_traits>
#include <variant>
#include <vector>

#include <gsfdb/invariants.hpp>
#include <gsfdb/orbit.hpp>

#include "store/packed_multipoles.hpp"

namespace gsfdb::store {

/// No orbit has more harmonics than this.
inline constexpr int max_harmonics = 256;

/// The dipole's kinks lie in its lowest harmonics, so a dipole node holds at most these.
inline constexpr int dipole_harmonics = 33;

/// The uncorrected Lorenz-gauge force on one orbit, and the redshift, which the same solve gives.
struct ForceNode {
  std::vector<Harmonic> harmonics;
  double alpha = 0;
  double error = 0;  ///< The solver's estimate of its force error.
  /// U1, as in `Redshift`. It is zero if the file has none, and the dipole's share is zero.
  double redshift = 0;
  double redshift_error = 0;  ///< Relative.
};

/// How many of a dipole node's harmonics are known. If it ends in a zero, all the rest are
/// negligible; otherwise it was cut short.
inline int known_harmonics(const ForceNode& dipole) {
  const Harmonic& last = dipole.harmonics.back();
  const bool ends_in_zero = last.radial_cons == 0 && last.radial_diss == 0 &&
                            last.torque_cons == 0 && last.torque_diss == 0;
  return ends_in_zero ? dipole_harmonics : static_cast<int>(dipole.harmonics.size());
}

/// One orbit's values of any stored quantity. Each type has a member `error`, which the solver
/// estimates, and a `list_columns` for itself or for its packed form.
using Node = std::variant<ForceNode, Fluxes, Multipoles>;

/// The type, const or not, so that one list serves for reading and for writing.
template <class Values, class Type>
concept Is = std::same_as<std::remove_const_t<Values>, Type>;

// These list the columns between (node, p, e) and the checksum, as a file of this format has them.
// A column is a double, or a blob: a vector of plain structs, with its greatest length.

void list_columns(Is<ForceNode> auto& force, int format, auto&& column) {
  column("alpha", force.alpha);
  column("error", force.error);
  column("harmonics", force.harmonics, max_harmonics);
  if (format < 2) return;
  column("redshift", force.redshift);
  column("redshift_error", force.redshift_error);
}

void list_columns(Is<Fluxes> auto& fluxes, int /*format*/, auto&& column) {
  column("Edot", fluxes.energy);
  column("Ldot", fluxes.angular_momentum);
  column("Edot_inf", fluxes.energy_infinity);
  column("Ldot_inf", fluxes.angular_momentum_infinity);
  column("Edot_hor", fluxes.energy_horizon);
  column("Ldot_hor", fluxes.angular_momentum_horizon);
  column("eccentric_excess", fluxes.eccentric_excess);
  column("error", fluxes.error);
}

void list_columns(Is<PackedMultipoles> auto& packed, int /*format*/, auto&& column) {
  column("error", packed.error);
  column("ranges", packed.ranges, multipole_count(max_amplitude_l));
  column("coefficients", packed.coefficients, max_coefficients);
}

/// False only for amplitudes that end at another l.
inline bool has_all_multipoles(const Node& node, int l_max) {
  const auto* multipoles = std::get_if<Multipoles>(&node);
  return multipoles == nullptr || std::ssize(multipoles->series) == multipole_count(l_max);
}

inline double error_of(const Node& node) {
  return std::visit([](const auto& values) { return values.error; }, node);
}

}  // namespace gsfdb::store
