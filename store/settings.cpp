#include "store/settings.hpp"

#include <array>
#include <cmath>
#include <stdexcept>

#include "orbit/number_text.hpp"

namespace gsfdb::store {
namespace {

std::string shape_text(GridShape shape) {
  return std::to_string(shape.along_p) + "x" + std::to_string(shape.along_e);
}

void require_valid_shape(Grid grid, GridShape shape, int limit) {
  for (const int count : {shape.along_p, shape.along_e}) {
    if (count < min_nodes_per_side || count > limit) {
      throw std::domain_error(std::string("a ") + name_of(grid) + " grid of " + shape_text(shape) +
                              " nodes is outside the limits of " +
                              std::to_string(min_nodes_per_side) + " to " + std::to_string(limit) +
                              " nodes a side");
    }
  }
}

void require_fraction(const std::string& name, double value) {
  if (!(0 < value && value < 1)) {
    throw std::domain_error(name + " = " + number_text(value) + " is outside (0, 1)");
  }
}

struct Option {
  std::string name;
  std::string value;
};

/// The texts read back exactly, so they differ whenever the values do.
std::array<Option, 8> options_of(const Settings& settings) {
  return {{{"--gap-min", number_text(settings.chart.gap_min)},
           {"--p-max", number_text(settings.chart.p_max)},
           {"--e-max", number_text(settings.chart.e_max)},
           {"--nodes", shape_text(settings.force_shape)},
           {"--tol", number_text(settings.force_tolerance)},
           {"--flux-nodes", shape_text(settings.flux_shape)},
           {"--flux-tol", number_text(settings.flux_tolerance)},
           {"--dipole-factor", std::to_string(settings.dipole_factor)}}};
}

}  // namespace

void require_valid(const Settings& settings) {
  require_valid_shape(Grid::force, settings.force_shape, max_force_nodes_per_side);
  require_valid_shape(Grid::flux, settings.flux_shape, max_flux_nodes_per_side);
  if (const int factor = settings.dipole_factor;
      factor < 1 || factor > max_dipole_factor || factor % 2 == 0) {
    throw std::domain_error("the dipole factor " + std::to_string(factor) +
                            " is not an odd number from 1 to " + std::to_string(max_dipole_factor));
  }
  require_fraction("the force tolerance", settings.force_tolerance);
  require_fraction("the flux tolerance", settings.flux_tolerance);
  const Chart& chart = settings.chart;
  require_fraction("e_max", chart.e_max);
  if (!(chart.gap_min > 0 && std::isfinite(chart.gap_min))) {
    throw std::domain_error("gap_min = " + number_text(chart.gap_min) +
                            " must be positive and finite (in units of M)");
  }
  const double corner = 6 + 2 * chart.e_max + chart.gap_min;
  if (!(chart.p_max > corner && std::isfinite(chart.p_max))) {
    throw std::domain_error("p_max = " + number_text(chart.p_max) +
                            " must be finite and above 6 + 2 e_max + gap_min = " +
                            number_text(corner) + " (in units of M)");
  }
}

std::string build_options(const Settings& settings) {
  std::string text;
  for (const Option& option : options_of(settings)) {
    text += (text.empty() ? "" : " ") + option.name + " " + option.value;
  }
  return text;
}

std::string differences(const Settings& found, const Settings& wanted) {
  const auto first = options_of(found);
  const auto second = options_of(wanted);
  std::string text;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (first[i].value == second[i].value) continue;
    text += (text.empty() ? "" : "; ") + first[i].name + " " + first[i].value + ", not " +
            second[i].value;
  }
  return text;
}

std::string describe(const Settings& settings, NodeId node) {
  const Orbit orbit = settings.orbit(node);
  return std::string(name_of(node.grid)) + " node " + std::to_string(node.index) +
         " (p = " + number_text(orbit.p) + ", e = " + number_text(orbit.e) + ")";
}

}  // namespace gsfdb::store
