// What follows from `InspiralSettings` before anything runs.
#pragma once

#include <string>
#include <vector>

#include <gsfdb/inspiral.hpp>

namespace gsfdb::detail {

/// Throws std::domain_error, with the value and its range.
void require_valid(const Model& model, const InspiralSettings& settings);
/// The same for the settings that the rates depend on, which may have a mass ratio of 0.
void require_valid_equations(const InspiralSettings& settings);

/// The signed duration of each run that the settings need, in their unit. The forward one is first.
std::vector<double> run_durations(const InspiralSettings& settings);

/// The unit of the settings' times.
class Clock {
 public:
  explicit Clock(const InspiralSettings& settings);

  double in_m(double time) const { return time / per_m_; }
  double from_m(double time) const { return time * per_m_; }
  /// A time in this unit, for a message: "0.25 years".
  std::string text(double time) const;

 private:
  double per_m_ = 1;
  const char* name_ = "M";
};

/// Up to ten digits, for a message.
std::string rounded_text(double value, int digits = 10);

/// Those about the masses.
std::vector<InspiralWarning> warnings_about(const InspiralSettings& settings);

}  // namespace gsfdb::detail
