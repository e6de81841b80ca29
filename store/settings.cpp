#include "store/settings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "numerics/number_text.hpp"
#include "store/quantities.hpp"

namespace gsfdb::store {
namespace {

std::string shape_text(GridShape shape) {
  return std::to_string(shape.along_p) + "x" + std::to_string(shape.along_e);
}

std::string factor_text(GridShape factor) {
  return factor.along_e == 1 ? std::to_string(factor.along_p) : shape_text(factor);
}

void require_valid_shape(const Quantity& quantity, GridShape shape) {
  const int limit = quantity.max_nodes_per_side;
  for (const int count : {shape.along_p, shape.along_e}) {
    if (count < min_nodes_per_side || count > limit) {
      throw std::domain_error(std::string("the ") + quantity.name + " grid of " +
                              shape_text(shape) + " nodes is outside the limits of " +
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
  std::string value;  ///< Empty if the option does not apply.
};

/// The texts read back exactly, so they differ whenever the values do.
std::vector<Option> options_of(const Settings& settings) {
  std::vector<Option> options = {{"--gap-min", number_text(settings.chart.gap_min)},
                                 {"--p-max", number_text(settings.chart.p_max)},
                                 {"--e-max", number_text(settings.chart.e_max)}};
  for (const Quantity& quantity : quantities) {
    if (!quantity.has_own_settings()) {
      options.push_back({"--dipole-factor", factor_text(settings.*quantity.refinement)});
      continue;
    }
    options.push_back({quantity.shape_option, shape_text(settings.*quantity.shape)});
    options.push_back({quantity.tolerance_option, quantity.is_wanted(settings)
                                                      ? number_text(settings.*quantity.tolerance)
                                                      : ""});
  }
  options.push_back({"--amplitude-lmax", settings.holds(Grid::amplitude)
                                             ? std::to_string(settings.amplitude_l_max)
                                             : ""});
  options.push_back({"--dropped-factor", number_text(settings.dropped_factor)});
  return options;
}

void require_valid_l_max(const Settings& settings) {
  const int l_max = settings.amplitude_l_max;
  if (settings.holds(Grid::amplitude) ? min_amplitude_l <= l_max && l_max <= max_amplitude_l
                                      : l_max == 0) {
    return;
  }
  throw std::domain_error("the amplitudes' l_max = " + std::to_string(l_max) + " is outside [" +
                          std::to_string(min_amplitude_l) + ", " + std::to_string(max_amplitude_l) +
                          "], or they have no grid");
}

}  // namespace

GridShape Settings::shape(Grid grid) const {
  const Quantity& quantity = quantity_of(grid);
  const GridShape base = this->*quantity.shape;
  return quantity.has_own_settings() ? base : dipole_shape(base, this->*quantity.refinement);
}

double Settings::tolerance(Grid grid) const { return this->*quantity_of(grid).tolerance; }

int Settings::node_count() const {
  int count = 0;
  for (const Quantity& quantity : quantities) count += shape(quantity.grid).size();
  return count;
}

int Settings::oldest_format() const {
  int format = has_redshift ? 2 : 1;
  for (const Quantity& quantity : quantities) {
    if (holds(quantity.grid)) format = std::max(format, quantity.since_format);
  }
  return format;
}

Settings cut_to_format(Settings settings, int format) {
  for (const Quantity& quantity : quantities) {
    if (quantity.since_format <= format) continue;
    settings.*quantity.shape = {};
    settings.*quantity.tolerance = 0;
  }
  if (format < 2) {
    settings.has_redshift = false;
    settings.amplitude_l_max = 0;
  }
  return settings;
}

Settings fit_to_begun(const Settings& settings, const Settings& begun, int kept_format) {
  const int format = std::max(kept_format, begun.oldest_format());
  Settings fitted = cut_to_format(settings, format);
  if (format < 3) fitted.dropped_factor = begun.dropped_factor;
  return fitted;
}

void require_valid(const Settings& settings) {
  for (const Quantity& quantity : quantities) {
    if (!quantity.is_wanted(settings)) continue;
    require_valid_shape(quantity, settings.*quantity.shape);
    require_fraction(std::string("the ") + quantity.name + " tolerance",
                     settings.*quantity.tolerance);
  }
  require_valid_l_max(settings);
  for (const int factor :
       std::array{settings.dipole_factor.along_p, settings.dipole_factor.along_e}) {
    if (1 <= factor && factor <= max_dipole_factor && factor % 2 == 1) continue;
    throw std::domain_error("the dipole factor " + std::to_string(factor) +
                            " is not an odd number from 1 to " + std::to_string(max_dipole_factor));
  }
  if (!(0 <= settings.dropped_factor && settings.dropped_factor <= max_dropped_factor)) {
    throw std::domain_error("the dropped factor " + number_text(settings.dropped_factor) +
                            " is outside [0, " + number_text(max_dropped_factor) + "]");
  }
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
    if (option.value.empty()) continue;
    text += (text.empty() ? "" : " ") + option.name + " " + option.value;
  }
  return settings.has_redshift ? text : text + " --no-redshift";
}

std::string differences(const Settings& found, const Settings& wanted) {
  const auto first = options_of(found);
  const auto second = options_of(wanted);
  std::string text;
  for (std::size_t i = 0; i < first.size(); ++i) {
    const bool applies = !first[i].value.empty() && !second[i].value.empty();
    if (!applies || first[i].value == second[i].value) continue;
    text += (text.empty() ? "" : "; ") + first[i].name + " " + first[i].value + ", not " +
            second[i].value;
  }
  if (found.has_redshift != wanted.has_redshift) {
    text += text.empty() ? "" : "; ";
    text +=
        found.has_redshift ? "the redshift, not --no-redshift" : "--no-redshift, not the redshift";
  }
  return text;
}

std::string left_out(const Settings& wanted, const Settings& kept) {
  std::vector<std::string> names;
  const auto is_lost = [&](Grid grid) { return wanted.holds(grid) && !kept.holds(grid); };
  if (wanted.has_redshift && !kept.has_redshift) names.emplace_back("redshift");
  if (is_lost(Grid::amplitude)) names.emplace_back("amplitudes");
  if (is_lost(Grid::spin_flux)) names.emplace_back("spin fluxes");
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) text += i + 1 == names.size() ? " and " : ", ";
    text += names[i];
  }
  return text;
}

std::string describe(const Settings& settings, NodeId node) {
  const Orbit orbit = settings.orbit(node);
  return std::string(name_of(node.grid)) + " node " + std::to_string(node.index) +
         " (p = " + number_text(orbit.p) + ", e = " + number_text(orbit.e) + ")";
}

}  // namespace gsfdb::store
