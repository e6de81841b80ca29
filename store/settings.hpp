// What a database was asked to hold. Two files can be joined only if their settings are equal.
#pragma once

#include <string>

#include <gsfdb/orbit.hpp>

#include "store/grid.hpp"

namespace gsfdb::store {

inline constexpr int min_nodes_per_side = 2;
inline constexpr int max_force_nodes_per_side = 128;
inline constexpr int max_flux_nodes_per_side = 192;
inline constexpr int max_amplitude_nodes_per_side = 128;
inline constexpr int max_dipole_factor = 9;
inline constexpr double default_dropped_factor = 4;
inline constexpr double max_dropped_factor = 100;

/// Names a stored quantity, and its grid. store/quantities.hpp describes each.
enum class Grid { force, flux, dipole, amplitude, spin_flux };

struct NodeId {
  Grid grid = Grid::force;
  int index = 0;

  bool operator==(const NodeId&) const = default;
};

struct Settings {
  Chart chart;
  GridShape force_shape;
  GridShape flux_shape;
  double force_tolerance = 0;
  double flux_tolerance = 0;
  GridShape dipole_factor = {1, 1};  ///< See dipole_shape. Format 1 has 1 along e.
  // Format 1 has none of the rest, which then keep these values.
  bool has_redshift = false;  ///< Whether the force nodes hold it.
  GridShape amplitude_shape = {};
  double amplitude_tolerance = 0;
  int amplitude_l_max = 0;
  // Formats 1 and 2 have none of the rest.
  GridShape spin_flux_shape = {};
  double spin_flux_tolerance = 0;
  /// The force's high harmonics are not served where that costs less than this times the nodes' own
  /// error. It is 1 in format 1, and 4 in format 2.
  double dropped_factor = default_dropped_factor;

  GridShape shape(Grid grid) const;
  double tolerance(Grid grid) const;
  bool holds(Grid grid) const { return shape(grid).size() > 0; }
  /// The oldest format that has a place for all the quantities that these hold.
  int oldest_format() const;
  int node_count() const;
  Orbit orbit(NodeId node) const { return node_orbit(chart, shape(node.grid), node.index); }
};

/// The same, without the quantities that came after this format.
Settings cut_to_format(Settings settings, int format);

/// `settings`, as they go on with a build that an earlier release may have `begun` from the same
/// command: without the later formats' quantities if it has none of them, and then with its
/// `dropped_factor`. The quantities of formats up to `kept_format` always stay.
Settings fit_to_begun(const Settings& settings, const Settings& begun, int kept_format = 1);

/// Throws std::domain_error, with the value and its range, unless the format can hold these.
void require_valid(const Settings& settings);

/// The options of `gsfdb build` that give exactly these settings.
std::string build_options(const Settings& settings);

/// Such as "--tol 1e-06, not 1e-05; --nodes 4x3, not 8x6". Empty if the settings are equal.
std::string differences(const Settings& found, const Settings& wanted);

/// What `kept` lacks of `wanted`, such as "redshift and amplitudes". Empty if nothing.
std::string left_out(const Settings& wanted, const Settings& kept);

/// Such as "force node 5 (p = 10.5, e = 0.1)".
std::string describe(const Settings& settings, NodeId node);

}  // namespace gsfdb::store
