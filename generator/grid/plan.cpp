#include "generator/grid/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "generator/grid/solvers.hpp"
#include "generator/solve.hpp"

namespace gsfdb::grid {

using store::Grid;
using store::NodeId;

store::GridShape default_flux_shape(store::GridShape force_shape) {
  const auto denser = [](int count) {
    // A count past the limit is refused later, by its own name.
    count = std::clamp(count, 0, store::max_force_nodes_per_side);
    return std::max(count + 2, (13 * count + 5) / 10);
  };
  return {denser(force_shape.along_p), denser(force_shape.along_e)};
}

double as_typed(double tolerance) { return std::stod(fmt::format("{:.12g}", tolerance)); }

double default_flux_tolerance(double force_tolerance) {
  return as_typed(std::clamp(force_tolerance * 1e-4, 1e-12, 1e-6));
}

store::GridShape default_amplitude_shape(store::GridShape force_shape) {
  // These cover the widest domain, and more would only swell the file.
  return {std::min(force_shape.along_p, 32), std::min(force_shape.along_e, 20)};
}

double default_amplitude_tolerance(double force_tolerance) {
  return as_typed(std::clamp(force_tolerance, 1e-5, 1e-3));
}

store::GridShape default_spin_flux_shape(store::GridShape force_shape) {
  // They act at the same order as the force, and are much smoother.
  return {std::min(force_shape.along_p, 28), std::min(force_shape.along_e, 20)};
}

double default_spin_flux_tolerance(double force_tolerance) {
  return as_typed(std::clamp(force_tolerance, 1e-7, 1e-3));
}

void require_buildable(const store::Settings& settings, Shard shard, int threads) {
  namespace limits = generator::limits;
  for (const store::Quantity& quantity : store::quantities) {
    if (!quantity.is_wanted(settings)) continue;
    generator::require_valid_effort(settings.tolerance(quantity.grid), threads);
  }
  if (store::quantity_of(Grid::amplitude).is_wanted(settings)) {
    require_storable_amplitudes(settings.amplitude_tolerance);
  }
  const store::Chart& chart = settings.chart;
  if (!(0 < chart.e_max && chart.e_max <= limits::e_max)) {
    throw std::domain_error(fmt::format("e_max = {} is outside the solver's range (0, {}]",
                                        chart.e_max, limits::e_max));
  }
  if (!(chart.gap_min >= limits::gap_min)) {
    throw std::domain_error(
        fmt::format("gap_min = {} must be at least {}, the solver's limit (in units of M)",
                    chart.gap_min, limits::gap_min));
  }
  store::require_valid(settings);
  if (chart.p_max + 2 * chart.e_max > limits::p_max) {
    throw std::domain_error(fmt::format(
        "p_max = {} is above {:.15g}: nodes reach p_max + 2 e_max, and the solver's limit is {} "
        "(in units of M)",
        chart.p_max, limits::p_max - 2 * chart.e_max, limits::p_max));
  }
  if (shard.count < 1 || shard.count > max_shards || shard.index < 0 ||
      shard.index >= shard.count) {
    throw std::domain_error(fmt::format("the shard {}/{} is not I/N with 0 <= I < N <= {}",
                                        shard.index, shard.count, max_shards));
  }
}

int shard_of(const store::Settings& settings, NodeId node, int shard_count) {
  const store::GridShape shape = settings.shape(node.grid);
  const int i = node.index / shape.along_e;
  const int j = node.index % shape.along_e;
  // Cost rises with e, so nodes are dealt out one row of j at a time. Each row starts one place
  // further on, or one shard might get the whole costly edge at the separatrix.
  const int place = j * shape.along_p + (i + j) % shape.along_p;
  return (place + (node.grid == Grid::force ? 0 : settings.force_shape.size())) % shard_count;
}

std::vector<NodeId> plan(const store::Settings& settings, const std::vector<NodeId>& missing,
                         Shard shard) {
  std::vector<std::pair<double, NodeId>> priced;
  for (const NodeId node : missing) {
    if (shard_of(settings, node, shard.count) == shard.index) {
      priced.emplace_back(cost_of(settings, node), node);
    }
  }
  std::sort(priced.begin(), priced.end(),
            [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<NodeId> order;
  order.reserve(priced.size());
  for (const auto& entry : priced) order.push_back(entry.second);
  return order;
}

}  // namespace gsfdb::grid
