// What is stored for one orbit, and the columns that hold it.
#pragma once

#include <concepts>
#include <type_traits>
#include <variant>
#include <vector>

#include <gsfdb/orbit.hpp>

namespace gsfdb::store {

/// No orbit has more harmonics than this.
inline constexpr int max_harmonics = 256;

/// The dipole's kinks lie in its lowest harmonics, so a dipole node holds only these.
inline constexpr int dipole_harmonics = 17;

/// The uncorrected Lorenz-gauge force on one orbit.
struct ForceNode {
  std::vector<Harmonic> harmonics;
  double alpha = 0;
  double error = 0;  ///< The solver's estimate of its force error.
};

/// One orbit's values of any stored quantity. Each type has a member `error`, which the solver
/// estimates, and a `list_columns`.
using Node = std::variant<ForceNode, Fluxes>;

/// The type, const or not, so that one list serves for reading and for writing.
template <class Values, class Type>
concept Is = std::same_as<std::remove_const_t<Values>, Type>;

// These list the columns between (node, p, e) and the checksum, in the order of schema/tables.sql.
// A column is a double, or a blob: a vector of structs of doubles, with its greatest length.

void list_columns(Is<ForceNode> auto& force, auto&& column) {
  column("alpha", force.alpha);
  column("error", force.error);
  column("harmonics", force.harmonics, max_harmonics);
}

void list_columns(Is<Fluxes> auto& fluxes, auto&& column) {
  column("Edot", fluxes.energy);
  column("Ldot", fluxes.angular_momentum);
  column("Edot_inf", fluxes.energy_infinity);
  column("Ldot_inf", fluxes.angular_momentum_infinity);
  column("Edot_hor", fluxes.energy_horizon);
  column("Ldot_hor", fluxes.angular_momentum_horizon);
  column("eccentric_excess", fluxes.eccentric_excess);
  column("error", fluxes.error);
}

inline double error_of(const Node& node) {
  return std::visit([](const auto& values) { return values.error; }, node);
}

}  // namespace gsfdb::store
