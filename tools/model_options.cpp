#include "tools/model_options.hpp"

#include <fmt/format.h>

#include <gsfdb/inspiral_models.hpp>
#include <gsfdb/post_adiabatic.hpp>

namespace gsfdb::tools {

void add_model_options(CommandLine& line, InspiralSettings* settings, bool mean_only) {
  std::vector<std::pair<std::string, InspiralModel>> choices;
  for (const InspiralModelInfo& info : inspiral_models()) {
    if (info.has_mean_elements || !mean_only) choices.emplace_back(info.name, info.model);
  }
  line.choice("model", &settings->model, choices, "the equations of the inspiral");
  line.option("secondary-spin", "CHI2", &settings->secondary_spin,
              "post-adiabatic: the small body's spin S/mu^2, along the orbital angular momentum");
  line.option("second-order-shift", "X", &settings->second_order_shift,
              "post-adiabatic: add X times the one uncertain term; 1 moves the phase by its "
              "estimated error");
  line.flag("distant-time", &settings->distant_time,
            "count time on a distant observer's clock; the models that use no Lorenz-gauge force "
            "have that clock anyway");
}

bool has_model_options(const CommandLine& line) {
  return line.given("model") || line.given("secondary-spin") || line.given("second-order-shift") ||
         line.given("distant-time");
}

std::string models_help() {
  std::string text = "Models:\n";
  for (const InspiralModelInfo& info : inspiral_models()) {
    text += fmt::format("  {:<16}{}\n", info.name, info.summary);
  }
  return text + R"(
For a true phase, use the post-adiabatic model. On circular orbits it reproduces the published model
that is complete at first post-adiabatic order. On eccentric ones its second-order fluxes are a
calibrated series, and the command prints the estimated error that follows.

The osculating and averaged models lack the second-order fluxes. They are precise, but further from
the true phase than the adiabatic model. On the circular inspiral from (m1 + m2) Omega = 10^(-3/2)
to 6.5^(-3/2) they are 20.9 rad ahead of the published model, and the adiabatic one is 2.1 rad
behind. From 20^(-3/2) to 7^(-3/2) they are 172 rad ahead, and it is 19 rad behind.)";
}

std::string describe_source(const InspiralSettings& settings) {
  std::string text = fmt::format("mu/M = {}", settings.mass_ratio);
  if (settings.secondary_spin != 0) text += fmt::format(", chi_2 = {}", settings.secondary_spin);
  if (settings.second_order_shift != 0) {
    text += fmt::format(", second-order shift {}", settings.second_order_shift);
  }
  if (settings.parts == ForceParts::dissipative) text += ", with the dissipative force alone";
  if (settings.parts == ForceParts::conservative) text += ", with the conservative force alone";
  const bool is_lorenz = model_info(settings.model).lorenz_clock && !settings.distant_time &&
                         settings.parts != ForceParts::dissipative;
  return text + (is_lorenz ? ", in Lorenz-gauge time" : ", in a distant observer's time");
}

std::string title_of_run(const Model& model, const InspiralSettings& settings, Format format) {
  const InspiralModelInfo& info = model_info(settings.model);
  std::string title =
      fmt::format("The {} inspiral{} at {}", info.name,
                  settings.elements == InspiralElements::mean ? " (mean elements)" : "",
                  describe_source(settings));
  if (!info.second_order) return title;
  const std::string note = fmt::format(
      "The estimated error of the final phi, from the eccentric second-order fluxes, is {:.2g} "
      "rad.",
      phase_error(model, settings));
  if (format != Format::table) print_progress(note);
  return title + '\n' + note;
}

}  // namespace gsfdb::tools
