// gsfdb solve: one orbit, computed from the field equations.
#include "generator/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "generator/amplitudes.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_series.hpp"
#include "tools/command.hpp"
#include "tools/orbit_options.hpp"

namespace gsfdb::tools {
namespace {

using generator::ForceSolution;

enum class Show { force, fluxes, orbit, modes, balance, amplitudes, redshift, spin_fluxes };

struct Request {
  Orbit orbit;
  Phases phases;
  generator::ForceSettings settings;
  ForceKind kind = ForceKind::hybrid;
  int l_max = generator::AmplitudeSettings{}.l_max;
  Show show = Show::force;
  Output output;
};

void warn_if_missed(std::string_view measure, double error, double tolerance) {
  if (error <= tolerance) return;
  print_warning(fmt::format(
      "the tolerance {} was not met: the best result has an estimated {} error of {:.1e}",
      tolerance, measure, error));
}

ForceSolution solve_lorenz(const Request& request) {
  generator::ForceSettings settings = request.settings;
  settings.with_fluxes = request.show == Show::balance;
  ForceSolution solution = generator::solve_force(request.orbit, settings);
  warn_if_missed("force", solution.error, settings.tolerance);
  return solution;
}

/// It may aim finer than the user asked, but warns only if the user's tolerance is missed.
Fluxes solve_fluxes(const Request& request, double tolerance) {
  const Fluxes fluxes = generator::solve_fluxes(
      request.orbit, {.tolerance = tolerance, .threads = request.settings.threads});
  warn_if_missed("flux", fluxes.error, request.settings.tolerance);
  return fluxes;
}

/// Fluxes that are fit to correct or to check the force.
Fluxes solve_finer_fluxes(const Request& request) {
  return solve_fluxes(request, std::max(1e-3 * request.settings.tolerance, 1e-12));
}

void show_force(const Request& request) {
  ForceSolution solution = solve_lorenz(request);
  if (request.kind == ForceKind::hybrid) {
    const Fluxes fluxes = solve_finer_fluxes(request);
    impose_fluxes(request.orbit, fluxes, solution.harmonics);
    solution.error = worst_of(solution.error, fluxes.error);
  }
  RowWriter out = force_writer(request.output, request.kind);
  for (int k = 0; k < request.phases.size(); ++k) {
    Force force = force_from_harmonics(request.orbit, solution.harmonics, request.phases[k]);
    force.error = solution.error;
    write_force(out, request.orbit, request.phases[k], force);
  }
  out.finish();
}

void show_fluxes(const Request& request) {
  RowWriter out = flux_writer(request.output);
  write_fluxes(out, request.orbit, solve_fluxes(request, request.settings.tolerance));
  out.finish();
}

void show_spin_fluxes(const Request& request) {
  const double tolerance = request.settings.tolerance;
  const Fluxes slopes = generator::solve_spin_fluxes(
      request.orbit, {.tolerance = tolerance, .threads = request.settings.threads});
  warn_if_missed("spin flux", slopes.error, tolerance);
  RowWriter out = spin_flux_writer(request.output);
  write_fluxes(out, request.orbit, slopes);
  out.finish();
}

void show_orbit(const Request& request) {
  RowWriter out = constants_writer(request.output);
  write_constants(out, request.orbit, orbit_constants(request.orbit), solve_lorenz(request).alpha);
  out.finish();
}

void show_modes(const Request& request) {
  const ForceSolution solution = solve_lorenz(request);
  RowWriter out = orbit_writer(
      request.output,
      {{"chi", "rad"},
       {"l"},
       {"Ft_cons", force_unit, 7},
       {"Ft_diss", force_unit, 7},
       {"Fr_cons", force_unit, 7},
       {"Fr_diss", force_unit, 7},
       {"Fphi_cons", azimuthal_force_unit, 7},
       {"Fphi_diss", azimuthal_force_unit, 7}},
      "Regularized scalar modes l' of the uncorrected force, without the fitted tail.");
  const auto [p, e] = request.orbit;
  for (int k = 0; k < request.phases.size(); ++k) {
    std::int64_t l = 0;
    for (const std::vector<Harmonic>& mode : solution.modes) {
      const Force force = force_from_harmonics(request.orbit, mode, request.phases[k]);
      const ForceVector& cons = force.conservative;
      const ForceVector& diss = force.dissipative;
      out.row({p, e, request.phases[k], l++, cons.t, diss.t, cons.r, diss.r, cons.phi, diss.phi});
    }
  }
  out.finish();
}

void show_balance(const Request& request) {
  const ForceSolution solution = solve_lorenz(request);
  if (!solution.fluxes) throw std::runtime_error("this method gives no Lorenz-gauge fluxes");
  const Fluxes reference = solve_finer_fluxes(request);
  const auto [work, torque] = mean_dissipation(request.orbit, solution.harmonics);
  constexpr double none = std::numeric_limits<double>::quiet_NaN();

  std::vector<Column> columns = flux_columns();
  columns.insert(columns.begin(), {"source"});
  columns.push_back({"difference", "relative", 2});
  RowWriter out = orbit_writer(
      request.output, columns,
      "rwz: Regge-Wheeler-Zerilli fluxes. lorenz: fluxes from the Lorenz-gauge amplitudes.\n"
      "local: the work and torque of the uncorrected force. Differences are from rwz.");
  const auto write = [&](std::string_view source, const Fluxes& f) {
    out.row({request.orbit.p, request.orbit.e, source, f.energy, f.angular_momentum,
             f.energy_infinity, f.angular_momentum_infinity, f.energy_horizon,
             f.angular_momentum_horizon, flux_error(f, reference)});
  };
  write("rwz", reference);
  write("lorenz", *solution.fluxes);
  write("local", {work, torque, none, none, none, none});
  out.finish();
}

void show_amplitudes(const Request& request) {
  const double tolerance = request.settings.tolerance;
  const generator::AmplitudeSolution solution = generator::solve_amplitudes(
      request.orbit,
      {.l_max = request.l_max, .tolerance = tolerance, .threads = request.settings.threads});
  warn_if_missed("amplitude", solution.error, tolerance);
  RowWriter out = amplitude_writer(
      request.output, fmt::format("The estimated amplitude error is {:.1e}.", solution.error));
  write_amplitudes(out, request.orbit, solution.modes);
  out.finish();
}

void show_redshift(const Request& request) {
  generator::ForceSettings settings = request.settings;
  settings.goal = generator::Goal::redshift;
  const Redshift redshift = generator::solve_force(request.orbit, settings).redshift;
  warn_if_missed("redshift", redshift.error, settings.tolerance);
  RowWriter out = redshift_writer(request.output);
  write_redshift(out, request.orbit, redshift);
  out.finish();
}

}  // namespace

void run_solve(const Arguments& arguments) {
  namespace limits = generator::limits;
  CommandLine line(
      {.usage = "solve --p P --e E [OPTIONS]",
       .description = fmt::format(
           "Computes one orbit from the field equations, with no database. G = c = M = 1.\n"
           "It accepts p - 6 - 2e >= {}, p <= {} and 0 <= e <= {}. A tolerance that cannot be met\n"
           "gives the best result, with a warning.",
           limits::gap_min, limits::p_max, limits::e_max),
       .example = "gsfdb solve --p 7 --e 0.2 --tol 1e-8\n"
                  "gsfdb solve --p 10 --e 0.5 --show fluxes --tol 1e-11\n"
                  "gsfdb solve --p 10 --e 0.5 --show redshift --tol 1e-7\n"
                  "gsfdb solve --p 10 --e 0.5 --show amplitudes --lmax 4"});
  Request request;
  line.required("p", "P", &request.orbit.p, p_help);
  line.required("e", "E", &request.orbit.e, e_help);
  request.phases.add_options(line);
  line.choice("show", &request.show,
              {{"force", Show::force},
               {"fluxes", Show::fluxes},
               {"orbit", Show::orbit},
               {"modes", Show::modes},
               {"balance", Show::balance},
               {"redshift", Show::redshift},
               {"amplitudes", Show::amplitudes},
               {"spin-fluxes", Show::spin_fluxes}},
              "what to print; spin-fluxes are the slopes of the fluxes in the small body's spin s "
              "= chi_2 mu/M, at a fixed virtual geodesic");
  add_force_option(line, &request.kind);
  line.option(
      "tol", "TOL", &request.settings.tolerance,
      "the relative error to aim for: of the force, or of the fluxes, spin fluxes, redshift or "
      "amplitudes if shown");
  line.option("lmax", "L", &request.l_max,
              fmt::format("with --show amplitudes: the highest l, from {} to {}",
                          limits::amplitude_l_min, limits::amplitude_l_max));
  line.choice("method", &request.settings.method,
              {{"windowed", generator::Method::windowed}, {"classic", generator::Method::classic}},
              "classic is the method of arXiv:1409.4419, a slower cross-check");
  line.threads(&request.settings.threads);
  line.output(&request.output);
  if (!line.parse(arguments)) return;

  generator::require_solvable(request.orbit);
  generator::require_valid_effort(request.settings.tolerance, request.settings.threads);
  if (line.given("lmax") && request.show != Show::amplitudes) {
    throw std::invalid_argument("--lmax goes only with --show amplitudes");
  }
  request.phases.check(line, request.show == Show::force || request.show == Show::modes);
  switch (request.show) {
    case Show::force:
      return show_force(request);
    case Show::fluxes:
      return show_fluxes(request);
    case Show::orbit:
      return show_orbit(request);
    case Show::modes:
      return show_modes(request);
    case Show::balance:
      return show_balance(request);
    case Show::redshift:
      return show_redshift(request);
    case Show::amplitudes:
      return show_amplitudes(request);
    case Show::spin_fluxes:
      return show_spin_fluxes(request);
  }
}

}  // namespace gsfdb::tools
