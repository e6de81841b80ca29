// The list of stored quantities. Whatever reads, writes, builds, merges or reports goes over it.
#pragma once

#include <array>
#include <variant>
#include <vector>

#include "store/contents.hpp"
#include "store/settings.hpp"

namespace gsfdb::store {

/// The format of new files.
inline constexpr int newest_format = 3;

template <class>
struct VectorInContents;
template <class... Types>
struct VectorInContents<std::variant<Types...>> {
  using Pointer = std::variant<std::vector<Types> Contents::*...>;
};

/// A quantity has a grid over the database's chart, and a table with a row for each solved node.
struct Quantity {
  Grid grid;
  const char* name;  ///< In messages, in `gsfdb info`, and in the table of failures.
  const char* table;
  int since_format;  ///< A quantity that came after format 1 may be left out, with a 0x0 grid.

  /// Where its nodes are loaded. Their type gives the table's columns; see store/nodes.hpp.
  VectorInContents<Node>::Pointer nodes;
  GridShape Contents::*loaded_shape;

  GridShape Settings::*shape;
  double Settings::*tolerance;
  /// If set, `shape` and `tolerance` are another quantity's, whose grid this factor refines as in
  /// `dipole_shape`. The rest then does not apply.
  GridShape Settings::*refinement = nullptr;

  int max_nodes_per_side = 0;
  const char* shape_option = nullptr;  ///< Of `gsfdb build`.
  const char* tolerance_option = nullptr;

  bool loads_on_first_use = false;  ///< Else `read_contents` loads it.

  bool has_own_settings() const { return refinement == nullptr; }

  /// Whether the settings, checked or not, ask for a grid of its own.
  bool is_wanted(const Settings& settings) const {
    const auto [along_p, along_e] = settings.*shape;
    return has_own_settings() && (since_format == 1 || along_p != 0 || along_e != 0);
  }
};

inline constexpr std::array quantities{
    Quantity{.grid = Grid::force,
             .name = "force",
             .table = "force_nodes",
             .since_format = 1,
             .nodes = &Contents::forces,
             .loaded_shape = &Contents::force_shape,
             .shape = &Settings::force_shape,
             .tolerance = &Settings::force_tolerance,
             .max_nodes_per_side = max_force_nodes_per_side,
             .shape_option = "--nodes",
             .tolerance_option = "--tol"},
    Quantity{.grid = Grid::flux,
             .name = "flux",
             .table = "flux_nodes",
             .since_format = 1,
             .nodes = &Contents::fluxes,
             .loaded_shape = &Contents::flux_shape,
             .shape = &Settings::flux_shape,
             .tolerance = &Settings::flux_tolerance,
             .max_nodes_per_side = max_flux_nodes_per_side,
             .shape_option = "--flux-nodes",
             .tolerance_option = "--flux-tol"},
    Quantity{.grid = Grid::dipole,
             .name = "dipole",
             .table = "dipole_nodes",
             .since_format = 1,
             .nodes = &Contents::dipoles,
             .loaded_shape = &Contents::force_shape,
             .shape = &Settings::force_shape,
             .tolerance = &Settings::force_tolerance,
             .refinement = &Settings::dipole_factor},
    Quantity{.grid = Grid::amplitude,
             .name = "amplitude",
             .table = "amplitude_nodes",
             .since_format = 2,
             .nodes = &Contents::amplitudes,
             .loaded_shape = &Contents::amplitude_shape,
             .shape = &Settings::amplitude_shape,
             .tolerance = &Settings::amplitude_tolerance,
             .max_nodes_per_side = max_amplitude_nodes_per_side,
             .shape_option = "--amplitude-nodes",
             .tolerance_option = "--amplitude-tol",
             .loads_on_first_use = true},
    Quantity{.grid = Grid::spin_flux,
             .name = "spin_flux",
             .table = "spin_flux_nodes",
             .since_format = 3,
             .nodes = &Contents::spin_fluxes,
             .loaded_shape = &Contents::spin_flux_shape,
             .shape = &Settings::spin_flux_shape,
             .tolerance = &Settings::spin_flux_tolerance,
             .max_nodes_per_side = max_flux_nodes_per_side,
             .shape_option = "--spin-flux-nodes",
             .tolerance_option = "--spin-flux-tol"},
};

constexpr const Quantity& quantity_of(Grid grid) { return quantities.at(static_cast<int>(grid)); }
constexpr const char* name_of(Grid grid) { return quantity_of(grid).name; }

static_assert(
    [] {
      for (const Quantity& quantity : quantities) {
        if (&quantity_of(quantity.grid) != &quantity) return false;
      }
      return true;
    }(),
    "the quantities must be in the order of the enumeration Grid");

/// A node of the quantity's type, with no values yet.
inline Node blank_node(Grid grid) {
  return std::visit([]<class Type>(std::vector<Type> Contents::*) { return Node(Type{}); },
                    quantity_of(grid).nodes);
}

/// A value for each quantity.
template <class Value>
class PerGrid {
 public:
  Value& operator[](Grid grid) { return values_[static_cast<int>(grid)]; }
  const Value& operator[](Grid grid) const { return values_[static_cast<int>(grid)]; }

 private:
  std::array<Value, quantities.size()> values_ = {};
};

}  // namespace gsfdb::store
