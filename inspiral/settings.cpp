#include "inspiral/settings.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "inspiral/models.hpp"
#include "inspiral/requirements.hpp"

namespace gsfdb {
namespace {

/// Above this mass ratio, or this spin s = chi_2 mu/M, the neglected orders are no longer small.
constexpr double small_mass_ratio = 1e-2;
/// In solar masses. No known black hole has a tenth of it.
constexpr double heaviest_primary = 1e12;

void require_valid_times(const InspiralSettings& settings) {
  using inspiral_limits::samples_max;
  const detail::Clock clock(settings);
  if (settings.duration && std::isnan(*settings.duration)) {
    throw std::domain_error("the duration is not a number: " + clock.text(*settings.duration));
  }
  for (const double time : settings.times) {
    if (!std::isfinite(time)) {
      throw std::domain_error("times must be finite, and one is " + clock.text(time));
    }
  }
  if (!settings.times.empty()) {
    if (settings.duration) throw std::domain_error("give either a duration or times, not both");
    if (settings.step) throw std::domain_error("give either a step or times, not both");
  } else if (settings.step) {
    if (!(*settings.step > 0 && std::isfinite(*settings.step))) {
      throw std::domain_error("the step " + clock.text(*settings.step) +
                              " must be positive and finite; the duration gives the direction");
    }
  } else if (settings.samples < 2 || settings.samples > samples_max) {
    throw std::domain_error("the number of samples " + std::to_string(settings.samples) +
                            " is outside [2, " + std::to_string(samples_max) +
                            "]: both ends are included");
  }
}

}  // namespace

InspiralSettings binary_settings(double primary_mass, double secondary_mass, TimeUnit time_unit) {
  if (!(0 < secondary_mass && secondary_mass <= primary_mass && std::isfinite(primary_mass))) {
    throw std::domain_error(
        "secondary_mass = " + number_text(secondary_mass) +
        " and primary_mass = " + number_text(primary_mass) +
        " must be finite, with 0 < secondary_mass <= primary_mass (in solar masses)");
  }
  return {.mass_ratio = secondary_mass / primary_mass,
          .distant_time = true,
          .time_unit = time_unit,
          .primary_mass = primary_mass};
}

namespace detail {

void require_valid(const Model& model, const InspiralSettings& settings) {
  using namespace inspiral_limits;
  require_point(model, {0, settings.start.p, settings.start.e, settings.chi, settings.phi});
  require_mass_ratio(settings.mass_ratio, mass_ratio_min);
  require_within("the tolerance", settings.tolerance, tolerance_min, tolerance_max);
  require_within("the limit on cycles", settings.max_cycles, 1,
                 std::numeric_limits<double>::infinity());
  require_valid_equations(settings);
  require_valid_times(settings);
}

void require_valid_equations(const InspiralSettings& settings) {
  require_mass_ratio(settings.mass_ratio);
  require_applicable(settings);
  const double spin_max = std::min(1 / settings.mass_ratio, std::numeric_limits<double>::max());
  require_within("the secondary spin chi_2", settings.secondary_spin, -spin_max, spin_max);
  require_within("the second-order shift", settings.second_order_shift,
                 -inspiral_limits::second_order_shift_max, inspiral_limits::second_order_shift_max);
}

std::vector<double> run_durations(const InspiralSettings& settings) {
  if (settings.times.empty()) {
    return {settings.duration.value_or(std::numeric_limits<double>::infinity())};
  }
  const auto [earliest, latest] = std::ranges::minmax(settings.times);
  if (earliest < 0 && latest > 0) return {latest, earliest};
  return {earliest < 0 ? earliest : latest};
}

Clock::Clock(const InspiralSettings& settings) {
  if (settings.primary_mass) {
    require_within("the primary's mass, in solar masses,", *settings.primary_mass, 1e-100, 1e100);
  }
  if (settings.time_unit == TimeUnit::M) return;
  if (!settings.primary_mass) {
    throw std::domain_error("times in seconds or years need the primary's mass");
  }
  const bool years = settings.time_unit == TimeUnit::years;
  per_m_ = *settings.primary_mass * solar_mass_seconds / (years ? year_seconds : 1);
  name_ = years ? "years" : "s";
}

std::string Clock::text(double time) const { return rounded_text(time) + " " + name_; }

std::string rounded_text(double value, int digits) {
  std::array<char, 32> text{};
  char* end = text.data() + text.size();
  return {text.data(),
          std::to_chars(text.data(), end, value + 0.0, std::chars_format::general, digits).ptr};
}

std::vector<InspiralWarning> warnings_about(const InspiralSettings& settings) {
  std::vector<InspiralWarning> warnings;
  if (settings.mass_ratio > small_mass_ratio) {
    warnings.push_back({InspiralWarning::Kind::mass_ratio, 0,
                        "mu/M = " + number_text(settings.mass_ratio) +
                            " is not small, and the force is of first order in the mass ratio"});
  }
  if (const double s = settings.secondary_spin * settings.mass_ratio;
      std::abs(s) > small_mass_ratio) {
    warnings.push_back({InspiralWarning::Kind::spin, 0,
                        "the spin s = chi_2 mu/M = " + rounded_text(s) +
                            " is not small, and the model is linear in it"});
  }
  if (settings.primary_mass && *settings.primary_mass > heaviest_primary) {
    warnings.push_back({InspiralWarning::Kind::masses, 0,
                        "a primary of " + number_text(*settings.primary_mass) +
                            " solar masses outweighs any known black hole; the masses are in solar "
                            "masses, not kilograms"});
  }
  return warnings;
}

}  // namespace detail
}  // namespace gsfdb
