// The options that choose an inspiral's equations, for `inspiral`, `waveform` and `query`.
#pragma once

#include <string>

#include <gsfdb/inspiral.hpp>

#include "tools/command.hpp"

namespace gsfdb::tools {

/// `--model`, `--distant-time`, `--secondary-spin` and `--second-order-shift`. With `mean_only`,
/// the models that have no mean rates are not offered.
void add_model_options(CommandLine& line, InspiralSettings* settings, bool mean_only = false);
bool has_model_options(const CommandLine& line);

/// Paragraphs for a help text: a line for each model, and what their phases are worth.
std::string models_help();

/// Such as "mu/M = 1e-05, secondary spin 0.7, in a distant observer's time".
std::string describe_source(const InspiralSettings& settings);

/// The title of a run's table, with the phase's estimated error if the model has one. The other
/// formats have no title, so for them this prints that error on standard error.
std::string title_of_run(const Model& model, const InspiralSettings& settings, Format format);

}  // namespace gsfdb::tools
