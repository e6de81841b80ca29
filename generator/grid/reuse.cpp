#include "generator/grid/reuse.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

#include "generator/grid/provenance.hpp"

namespace gsfdb::grid {
namespace {

using store::Grid;
using store::NodeId;

/// The index of the node that is this orbit, but for round-off.
std::optional<int> node_at(const store::Settings& settings, Grid grid, Orbit orbit) {
  const double x = settings.chart.x(gap(orbit));
  const double y = settings.chart.y(gap(orbit), orbit.e);
  if (!(0 < x && x < 1 && 0 < y && y < 1)) return std::nullopt;
  const auto [along_p, along_e] = settings.shape(grid);
  const int index =
      nearest_chebyshev_node(x, along_p) * along_e + nearest_chebyshev_node(y, along_e);
  const Orbit node = settings.orbit({grid, index});
  if (std::abs(node.p / orbit.p - 1) > 1e-14 || std::abs(node.e / orbit.e - 1) > 1e-14) {
    return std::nullopt;
  }
  return index;
}

}  // namespace

ReuseReport reuse(store::Writer& file, const store::Reader& old, Shard shard) {
  const store::Settings& wanted = file.settings();
  const store::Settings& found = old.settings();
  store::PerGrid<std::vector<bool>> is_to_do;
  for (const store::Quantity& quantity : store::quantities) {
    is_to_do[quantity.grid].resize(wanted.shape(quantity.grid).size());
  }
  bool any = false;
  for (const NodeId node : file.nodes_to_solve()) {
    if (shard_of(wanted, node, shard.count) != shard.index) continue;
    is_to_do[node.grid][node.index] = true;
    any = true;
  }
  ReuseReport report;
  if (!any) return report;  // A finished file need not be writable.

  const auto place = [&](const store::StoredNode& source) -> std::optional<int> {
    const Grid grid = source.id.grid;
    const std::optional<int> index = node_at(wanted, grid, found.orbit(source.id));
    if (!index || !is_to_do[grid][*index]) return std::nullopt;
    // The dipole's estimate leaves out its sampling in chi, which follows the tolerance.
    const bool is_good = store::error_of(source.values) <= wanted.tolerance(grid) &&
                         (grid != Grid::dipole || found.tolerance(grid) <= wanted.tolerance(grid));
    if (grid == Grid::force && wanted.has_redshift && !found.has_redshift) {
      ++report.without_redshift;
    } else if (grid == Grid::amplitude && found.amplitude_l_max != wanted.amplitude_l_max) {
      ++report.with_other_l_max;
    } else if (source.has_known_fault()) {
      ++report.with_known_fault;
    } else if (!is_good) {
      ++report.too_rough;
    } else {
      return index;
    }
    return std::nullopt;
  };
  report.reused = file.reuse(old, place, this_run("build"));
  return report;
}

}  // namespace gsfdb::grid
