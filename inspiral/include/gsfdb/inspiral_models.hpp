// The list of inspiral models: what each is called, and which settings apply to it.
#pragma once

#include <span>
#include <string_view>

#include <gsfdb/inspiral.hpp>

namespace gsfdb {

struct InspiralModelInfo {
  InspiralModel model = InspiralModel::osculating;
  std::string_view name;     ///< As the command and Python spell it.
  std::string_view summary;  ///< One line, for a help text.
  /// Whether it integrates mean rates. It then takes mean elements and `extra_rates`.
  bool has_mean_elements = false;
  /// Whether its own time is the Lorenz gauge's, so that `distant_time` changes it.
  bool lorenz_clock = false;
  /// Whether `parts` and `extra_force` apply.
  bool takes_force = false;
  /// Whether it is of second order, so that an orbit's constants and frequencies are not the
  /// geodesic's, and `secondary_spin`, `second_order_shift` and `phase_error` apply.
  bool second_order = false;
  /// Whether its waveform has the reduced mass in front, which is mu / (1 + mu/M).
  bool reduced_mass = false;
};

/// In the order of `InspiralModel`.
std::span<const InspiralModelInfo> inspiral_models();

/// These throw std::domain_error, with the list of names, for anything that is not on it.
const InspiralModelInfo& model_info(InspiralModel model);
InspiralModel inspiral_model_named(std::string_view name);

}  // namespace gsfdb
