// The mean rates and the change of elements, as users call them.
#include <gsfdb/averaging.hpp>

#include <cmath>

#include "inspiral/averaging/change_of_elements.hpp"
#include "inspiral/mean_motion/validity.hpp"
#include "inspiral/models.hpp"
#include "inspiral/rates/averaged_force/averaged_force.hpp"
#include "inspiral/rates/user/user_functions.hpp"
#include "inspiral/requirements.hpp"
#include "inspiral/settings.hpp"

namespace gsfdb {
namespace {

detail::AveragedForce averaged_force(const Model& model, double mass_ratio,
                                     bool distant_time = false) {
  detail::require_mass_ratio(mass_ratio);
  return {model, mass_ratio, distant_time};
}

std::unique_ptr<detail::RateSource> checked_source(const Model& model,
                                                   const InspiralSettings& settings) {
  detail::require_model_with(&InspiralModelInfo::has_mean_elements, settings.model,
                             "has mean rates");
  detail::require_valid_equations(settings);
  return detail::rate_source(model, settings);
}

MeanRates total_at(const detail::RateSource& source, Orbit mean, const InspiralSettings& settings) {
  detail::require_orbit(source.model(), mean);
  MeanRates rates;
  detail::total_rates(source, settings.extra_rates, {&mean, 1}, {&rates, 1});
  return rates;
}

}  // namespace

MeanRates mean_rates(const Model& model, Orbit mean, double mass_ratio, bool distant_time) {
  return averaged_force(model, mass_ratio, distant_time).rates(mean);
}

MeanRates mean_rates(const Model& model, Orbit mean, const InspiralSettings& settings) {
  return total_at(*checked_source(model, settings), mean, settings);
}

std::optional<InspiralWarning> validity_warning(const Model& model, Orbit mean,
                                                const InspiralSettings& settings) {
  const auto source = checked_source(model, settings);
  const MeanRates rates = total_at(*source, mean, settings);
  // In the weak field the lifetime goes as p^4.
  const double lifetime = gap(mean) / std::abs(4 * detail::gap_rate(mean, rates));
  double duration = settings.duration ? detail::Clock(settings).in_m(*settings.duration) : lifetime;
  if (std::isinf(duration)) duration = std::copysign(lifetime, duration);
  const auto failure = detail::failure_at(*source, mean, rates, duration);
  if (!failure) return {};
  return InspiralWarning{failure->kind, 0,
                         failure->cause + ": at p = " + detail::rounded_text(mean.p, 6) + ", e = " +
                             detail::rounded_text(mean.e, 6) + ", " + failure->consequence};
}

InspiralPoint mean_elements(const Model& model, const InspiralPoint& osculating,
                            double mass_ratio) {
  detail::require_point(model, osculating);
  return detail::to_mean(averaged_force(model, mass_ratio), osculating);
}

InspiralPoint osculating_elements(const Model& model, const InspiralPoint& mean,
                                  double mass_ratio) {
  detail::require_point(model, mean);
  return detail::to_osculating(averaged_force(model, mass_ratio), mean);
}

}  // namespace gsfdb
