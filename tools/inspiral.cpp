// gsfdb inspiral: evolves an orbit under the database's force.
#include <fmt/format.h>

#include <chrono>

#include <gsfdb/inspiral.hpp>

#include "tools/command.hpp"

namespace gsfdb::tools {
namespace {

/// Above this mass ratio the neglected orders are no longer small.
constexpr double small_mass_ratio = 1e-2;

Help help() {
  return {
      .usage = "inspiral --p P --e E --mass-ratio Q [OPTIONS]",
      .description =
          "Evolves an orbit under the self-force, until the duration is over or it meets an edge "
          "of\nthe database's domain. The particle is at r = p / (1 + e cos(chi)) and the azimuth "
          "phi.\nThe osculating model uses the full hybrid force; the adiabatic one uses the "
          "fluxes alone.\n\n"
          "The force is the first-order, geodesic, Lorenz-gauge one. Without second-order fluxes "
          "the\nphase is not complete at first post-adiabatic order, and p and e depend on the "
          "gauge.",
      .example =
          "gsfdb inspiral --p 11 --e 0.18 --mass-ratio 1e-4\n"
          "gsfdb inspiral --p 12 --e 0.4 --mass-ratio 1e-6 --model adiabatic --format csv"};
}

std::string describe_edge(const Inspiral& inspiral, Domain domain) {
  std::string cause = fmt::format("on the edge of the domain at e_max = {}", domain.e_max);
  if (inspiral.end == InspiralEnd::gap_min) {
    cause =
        fmt::format("on the inner edge of the domain, gap_min: p - 6 - 2e = {}", domain.gap_min);
  } else if (inspiral.end == InspiralEnd::p_max) {
    cause = fmt::format("on the outer edge of the domain, p_max = {}", domain.p_max);
  }
  return fmt::format("The inspiral stopped at t = {:.10g} M, {}.", inspiral.last.t, cause);
}

/// A line on standard error every ten seconds, so that a short run says nothing.
std::function<void(double)> occasional_progress() {
  using Clock = std::chrono::steady_clock;
  return [last = Clock::now()](double share) mutable {
    if (Clock::now() - last < std::chrono::seconds(10)) return;
    last = Clock::now();
    print_progress(fmt::format("{:.0f}% done", 100 * share));
  };
}

}  // namespace

void run_inspiral(const Arguments& arguments) {
  InspiralSettings settings;
  std::optional<std::string> database;
  Format format = Format::table;
  CommandLine line(help());
  line.required("p", "P", &settings.start.p, "the initial semi-latus rectum, in units of M");
  line.required("e", "E", &settings.start.e, "the initial eccentricity");
  line.required("mass-ratio", "Q", &settings.mass_ratio, "mu/M, the small mass over the large");
  line.option("chi", "X", &settings.chi, "the initial phase from periapsis, in radians");
  line.choice("model", &settings.model,
              {{"osculating", InspiralModel::osculating}, {"adiabatic", InspiralModel::adiabatic}},
              "the equations to solve");
  line.option("duration", "T", &settings.duration,
              "in units of M; negative runs backwards (default: to the domain's edge)");
  line.option("samples", "N", &settings.samples, "rows to print, even in t, ends included");
  line.flag("distant-time", &settings.distant_time,
            "count t and the duration on a distant observer's clock, rescaled by alpha");
  line.option("tol", "TOL", &settings.tolerance,
              "the integrator's tolerance; the default converges the final phase to 0.01 rad at "
              "mu/M = 1e-5");
  line.option("max-cycles", "N", &settings.max_cycles,
              "refuse an osculating run of more radial cycles than this");
  line.database(&database);
  line.format(&format);
  if (!line.parse(arguments)) return;

  const Model model(database_path(database));
  settings.progress = occasional_progress();
  const Inspiral inspiral = evolve(model, settings);
  if (settings.mass_ratio > small_mass_ratio) {
    print_warning(fmt::format("mu/M = {} is not small, and the force is of first order in it",
                              settings.mass_ratio));
  }

  RowWriter writer(
      format, {{"t", "M"}, {"p", "M"}, {"e"}, {"chi", "rad"}, {"phi", "rad"}},
      fmt::format("{} inspiral at mu/M = {}, in {}",
                  settings.model == InspiralModel::adiabatic ? "Adiabatic" : "Osculating",
                  settings.mass_ratio,
                  settings.distant_time ? "a distant observer's time" : "Lorenz-gauge time"));
  for (const InspiralPoint& point : inspiral.points) {
    writer.row({point.t, point.p, point.e, point.chi, point.phi});
  }
  writer.finish();
  if (inspiral.end != InspiralEnd::duration)
    print_progress(describe_edge(inspiral, model.domain()));
}

}  // namespace gsfdb::tools
