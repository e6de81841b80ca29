// What `inspiral` and `waveform` have in common.
#pragma once

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include <gsfdb/inspiral.hpp>

#include "tools/command.hpp"
#include "tools/model_options.hpp"
#include "tools/orbit_options.hpp"

namespace gsfdb::tools {

/// The options that say which inspiral is meant.
class InspiralOptions {
 public:
  explicit InspiralOptions(InspiralModel model) { given_.model = model; }

  void add_to(CommandLine& line, const char* elements_help) {
    start_.add_options(line);
    line.flag("end-at-edge", &end_at_edge_,
              "in place of --p: start so as to meet the inner edge as the duration ends");
    line.option("chi", "X", &given_.chi, "the initial phase from periapsis, in radians");
    line.option("phi", "X", &given_.phi, "the initial azimuth, in radians");
    line.option("mass-ratio", "Q", &mass_ratio_, "mu/M, the small mass over the large");
    line.option("primary-mass", "M", &primary_mass_,
                "in solar masses; time is then a distant observer's");
    line.option("secondary-mass", "MU", &secondary_mass_, "in solar masses");
    add_model_options(line, &given_);
    line.choice("parts", &given_.parts,
                {{"all", ForceParts::all},
                 {"dissipative", ForceParts::dissipative},
                 {"conservative", ForceParts::conservative}},
                "osculating: which parts of the force act");
    line.choice("elements", &given_.elements,
                {{"osculating", InspiralElements::osculating}, {"mean", InspiralElements::mean}},
                elements_help);
    line.option("duration", "T", &given_.duration,
                "in units of M; negative runs backwards (default: to the domain's edge)");
    line.option("years", "Y", &years_, "with masses: the duration in Julian years");
    line.option("samples", "N", &given_.samples, "rows to print, even in t, ends included");
    line.option("step", "S", &given_.step,
                "in place of --samples: a row at each multiple of this many seconds, or without "
                "masses of this many M");
    line.option("tol", "TOL", &given_.tolerance,
                "the integrator's tolerance; the default converges the final phase to 0.01 rad at "
                "mu/M = 1e-5");
    line.option("max-cycles", "N", &given_.max_cycles,
                "refuse an osculating run of more radial cycles than this");
  }

  /// All but the start. Throws for options that do not go together.
  InspiralSettings settings(const CommandLine& line) const {
    if (years_ && given_.duration) refuse("give --duration or --years, not both");
    if (given_.step && line.given("samples")) refuse("give --samples or --step, not both");
    InspiralSettings settings = given_;
    if (mass_ratio_ && !primary_mass_ && !secondary_mass_) {
      if (years_) refuse("--years needs --primary-mass and --secondary-mass, not --mass-ratio");
      settings.mass_ratio = *mass_ratio_;
      return settings;
    }
    if (mass_ratio_ || !primary_mass_ || !secondary_mass_) {
      refuse("either --mass-ratio is required, or else both --primary-mass and --secondary-mass");
    }
    // The unit is that of the rows' times, so that they come out exact.
    settings.time_unit = given_.step ? TimeUnit::seconds : years_ ? TimeUnit::years : TimeUnit::M;
    settings.mass_ratio = binary_settings(*primary_mass_, *secondary_mass_, TimeUnit::M).mass_ratio;
    settings.primary_mass = primary_mass_;
    settings.distant_time = true;
    if (years_) settings.duration = *years_ * (given_.step ? year_seconds : 1);
    if (given_.duration && given_.step) {
      settings.duration = *given_.duration * *primary_mass_ * solar_mass_seconds;
    }
    return settings;
  }

  Orbit start(const Model& model, InspiralSettings settings) const {
    if (end_at_edge_) {
      if (!start_.e || start_.given() != 1) refuse("--end-at-edge needs --e, and takes no --p");
      if (!settings.duration) refuse("--end-at-edge needs --duration or --years");
      settings.start.e = *start_.e;
      return {p_ending_at_edge(model, settings), *start_.e};
    }
    if (!start_.is_complete()) {
      const char* lacking = start_.p ? "--e" : "--p";
      refuse(fmt::format("{} is required; {}", lacking, other_orbit_options));
    }
    const std::vector<Orbit> orbits = start_.orbits(model, settings);
    if (orbits.size() > 1) {
      throw std::domain_error(
          fmt::format("two orbits have these frequencies; choose --p {} --e {}, or --p {} --e {}",
                      orbits[0].p, orbits[0].e, orbits[1].p, orbits[1].e));
    }
    return orbits.front();
  }

 private:
  [[noreturn]] static void refuse(const std::string& cause) {
    throw std::invalid_argument(cause + "; see --help");
  }

  InspiralSettings given_;
  OrbitChoice start_;
  bool end_at_edge_ = false;
  std::optional<double> mass_ratio_, primary_mass_, secondary_mass_, years_;
};

/// A line on standard error every ten seconds, so that a short run says nothing.
inline std::function<void(double)> occasional_progress() {
  using Clock = std::chrono::steady_clock;
  return [last = Clock::now()](double share) mutable {
    if (Clock::now() - last < std::chrono::seconds(10)) return;
    last = Clock::now();
    print_progress(fmt::format("{:.0f}% done", 100 * share));
  };
}

/// A time of the run in units of M, and in seconds.
inline std::pair<double, double> both_times(const InspiralSettings& settings, double time) {
  const double seconds_per_m = settings.primary_mass.value_or(0) * solar_mass_seconds;
  if (settings.time_unit == TimeUnit::M) return {time, time * seconds_per_m};
  const double seconds = settings.time_unit == TimeUnit::years ? time * year_seconds : time;
  return {seconds / seconds_per_m, seconds};
}

/// Calls `write_rows`, and gives the warnings and the end of a `Trajectory` or a `WaveformStream`.
template <class Run, class Write>
void write_and_report(const Run& run, const InspiralSettings& settings, Domain domain,
                      const Write& write_rows) {
  const auto report = [&] {
    for (const InspiralWarning& warning : run.warnings()) print_warning(warning.message);
    if (settings.duration && std::isfinite(*settings.duration)) return;
    print_progress(fmt::format("The inspiral stopped at t = {:.10g} M, on {}.",
                               both_times(settings, run.last().t).first,
                               describe_edge(run.end(), domain)));
  };
  // After a short table the report stays on the screen. A long one may never be read to its end.
  const bool is_long = run.size() > 1000;
  if (is_long) report();
  write_rows();
  if (!is_long) report();
}

}  // namespace gsfdb::tools
