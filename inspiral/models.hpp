// What the library needs of each model, beyond what <gsfdb/inspiral_models.hpp> tells its users.
#pragma once

#include <memory>

#include <gsfdb/inspiral_models.hpp>

#include "inspiral/rates/rate_source.hpp"

namespace gsfdb::detail {

/// The mean rates of the settings' model, without `extra_rates`. The osculating model has none of
/// its own, and gets those of the averaged force, which follows it but for a few cycles.
std::unique_ptr<RateSource> rate_source(const Model& model, const InspiralSettings& settings);

/// Throws std::domain_error unless the model has this `property`. The message names the models
/// that have it, and the `ability` that it gives them, such as "takes extra_force".
void require_model_with(bool InspiralModelInfo::*property, InspiralModel model,
                        const char* ability);

/// Throws std::domain_error for a setting that does not apply to the settings' model.
void require_applicable(const InspiralSettings& settings);

}  // namespace gsfdb::detail
