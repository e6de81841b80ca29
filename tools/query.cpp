// gsfdb query: results interpolated from a database.
#include <fmt/format.h>

#include <gsfdb/averaging.hpp>
#include <gsfdb/model.hpp>

#include "tools/command.hpp"
#include "tools/orbit_list.hpp"
#include "tools/orbit_options.hpp"

namespace gsfdb::tools {
namespace {

enum class Show {
  force,
  fluxes,
  orbit,
  rates,
  averages,
  harmonics,
  precession,
  mean_rates,
  redshift,
  amplitudes
};

struct Request {
  Phases phases;
  std::optional<std::string> input, database;
  ForceKind kind = ForceKind::hybrid;
  Show show = Show::force;
  Output output;
  std::optional<double> mass_ratio;
  bool distant_time = false;
  std::optional<int> l_max;

  bool depends_on_chi() const { return show == Show::force || show == Show::rates; }
};

/// The amplitudes have no column for their error, so it stands in the title where there is one
/// orbit.
std::string amplitude_remark(const Model& model, const std::vector<Orbit>& orbits) {
  if (orbits.size() != 1) return "A query of one orbit gives its estimated error.";
  return fmt::format("The estimated amplitude error is {:.1e}.", model.amplitude_error(orbits[0]));
}

RowWriter writer(const Model& model, const Request& request, const std::vector<Orbit>& orbits) {
  const std::string source = " the " + force_name(request.kind);
  switch (request.show) {
    case Show::fluxes:
      return flux_writer(request.output);
    case Show::orbit:
      return constants_writer(request.output);
    case Show::rates:
      return orbit_writer(request.output,
                          {{"chi", "rad"},
                           {"dp_dt", "mu/M", 7},
                           {"de_dt", "mu/M^2", 7},
                           {"e_dchi0_dt", "mu/M^2", 7}},
                          "Rates of the osculating elements under" + source + ".");
    case Show::averages:
      return orbit_writer(request.output, {{"dp_dt", "mu/M", 10}, {"dlne_dt", "mu/M^2", 10}},
                          "The adiabatic rates; dlne_dt is (de/dt)/e.");
    case Show::harmonics:
      return orbit_writer(
          request.output,
          {{"n"},
           {"radial_cons", "mu^2", 7},
           {"radial_diss", "mu^2", 7},
           {"torque_cons", "mu^2", 7},
           {"torque_diss", "mu^2", 7}},
          "r^2 F^r         = sum of radial_cons cos(n chi) + radial_diss sin(n chi)\n"
          "F_phi dtau/dchi = sum of torque_cons sin(n chi) + torque_diss cos(n chi)\n"
          "Harmonics of" +
              source + ".");
    case Show::precession:
      return orbit_writer(
          request.output, {{"rho", "", 7}},
          "(Omega_r/Omega_phi)^2 = 1 - 6x + (mu/M) rho, at x = ((M + mu) "
          "Omega_phi)^(2/3) = 1/p.\nThe periapsis advance of a nearly circular orbit.");
    case Show::mean_rates:
      return orbit_writer(
          request.output,
          {{"dp_dt", "", 10},
           {"dlne_dt", "1/M", 10},
           {"dchi_dt", "1/M", 10},
           {"dphi_dt", "1/M", 10}},
          fmt::format("Rates of the mean elements at mu/M = {}, in {}.",
                      request.mass_ratio.value_or(0), clock_name(request.distant_time)));
    case Show::redshift:
      return redshift_writer(request.output);
    case Show::amplitudes:
      return amplitude_writer(request.output, amplitude_remark(model, orbits));
    default:
      return force_writer(request.output, request.kind);
  }
}

void write_point(RowWriter& out, const Model& model, const Request& request, Orbit orbit,
                 double chi) {
  if (request.show == Show::force) {
    write_force(out, orbit, chi, model.force(orbit, chi, request.kind));
  } else {
    const OsculatingRates rates = model.rates(orbit, chi, request.kind);
    out.row({orbit.p, orbit.e, chi, rates.dp_dt, rates.de_dt, rates.e_dchi0_dt});
  }
}

void write_orbit(RowWriter& out, const Model& model, const Request& request, Orbit orbit) {
  if (request.depends_on_chi()) {
    for (int k = 0; k < request.phases.size(); ++k) {
      write_point(out, model, request, orbit, request.phases[k]);
    }
  } else if (request.show == Show::fluxes) {
    write_fluxes(out, orbit, model.fluxes(orbit));
  } else if (request.show == Show::orbit) {
    write_constants(out, orbit, model.constants(orbit), model.alpha(orbit));
  } else if (request.show == Show::averages) {
    const AveragedRates rates = model.averages(orbit);
    out.row({orbit.p, orbit.e, rates.dp_dt, rates.dlne_dt});
  } else if (request.show == Show::precession) {
    if (orbit.e != 0) {
      throw std::domain_error(fmt::format(
          "the precession is that of nearly circular orbits, so e must be 0, not {}", orbit.e));
    }
    out.row({orbit.p, orbit.e, periapsis_advance(model, orbit.p)});
  } else if (request.show == Show::mean_rates) {
    const MeanRates rates =
        mean_rates(model, orbit, request.mass_ratio.value_or(0), request.distant_time);
    out.row({orbit.p, orbit.e, rates.dp_dt, rates.dlne_dt, rates.dchi_dt, rates.dphi_dt});
  } else if (request.show == Show::redshift) {
    write_redshift(out, orbit, model.redshift(orbit));
  } else if (request.show == Show::amplitudes) {
    write_amplitudes(
        out, orbit, model.amplitudes(orbit, request.l_max.value_or(model.amplitude_l_max())).modes);
  } else {
    std::int64_t n = 0;
    for (const Harmonic& h : model.harmonics(orbit, request.kind)) {
      out.row({orbit.p, orbit.e, n++, h.radial_cons, h.radial_diss, h.torque_cons, h.torque_diss});
    }
  }
}

void write_list(RowWriter& out, const Model& model, const Request& request, const std::string& file,
                bool phases_given) {
  OrbitList list(file, request.depends_on_chi());
  while (const std::optional<ListedOrbit> row = list.next()) {
    if (row->chi && phases_given) {
      list.refuse("the input has a chi column, so leave out --chi and --samples");
    }
    try {
      if (row->chi) {
        write_point(out, model, request, row->orbit, *row->chi);
      } else {
        write_orbit(out, model, request, row->orbit);
      }
    } catch (const std::domain_error& error) {
      list.refuse(error.what());
    }
  }
}

}  // namespace

void run_query(const Arguments& arguments) {
  CommandLine line(
      {.usage = "query (--p P --e E | --input FILE) [OPTIONS]",
       .description =
           "Interpolates the self-force, or what follows from it, from a database. G = c = M = 1.\n"
           "An orbit outside the database's domain is refused; 'gsfdb info' shows the domain.",
       .example = "gsfdb query --p 10 --e 0.5 --chi 0 1.5708\n"
                  "gsfdb query --input orbits.csv --show fluxes --format csv"});
  Request request;
  OrbitChoice choice;
  choice.add_options(line);
  request.phases.add_options(line);
  line.option("input", "FILE", &request.input,
              "a list of orbits, with columns p, e and optionally chi; - is standard input");
  line.choice("show", &request.show,
              {{"force", Show::force},
               {"fluxes", Show::fluxes},
               {"orbit", Show::orbit},
               {"rates", Show::rates},
               {"averages", Show::averages},
               {"harmonics", Show::harmonics},
               {"precession", Show::precession},
               {"mean-rates", Show::mean_rates},
               {"redshift", Show::redshift},
               {"amplitudes", Show::amplitudes}},
              "what to print");
  line.option("lmax", "L", &request.l_max,
              "the highest l of the amplitudes (default: the database's)");
  line.option("mass-ratio", "Q", &request.mass_ratio, "mu/M, for mean-rates");
  line.flag("distant-time", &request.distant_time, "mean-rates on a distant observer's clock");
  add_force_option(line, &request.kind);
  line.database(&request.database);
  line.output(&request.output);
  if (!line.parse(arguments)) return;

  if (request.show == Show::precession && choice.p && !choice.e) choice.e = 0;
  const std::vector<Orbit> orbits = choice.orbits();
  if (request.input ? choice.given() > 0 : orbits.empty()) {
    throw std::invalid_argument(
        fmt::format("give either --p and --e, or --input; {}; see --help", other_orbit_options));
  }
  if (request.show == Show::mean_rates ? !request.mass_ratio
                                       : request.mass_ratio || request.distant_time) {
    throw std::invalid_argument(
        "--show mean-rates needs --mass-ratio, and no other output takes that or --distant-time");
  }
  if (request.show == Show::precession || request.show == Show::mean_rates) {
    if (request.kind != ForceKind::hybrid)
      print_warning("this output always uses the hybrid force");
  }
  if (line.given("lmax") && request.show != Show::amplitudes) {
    throw std::invalid_argument("--lmax goes only with --show amplitudes");
  }
  std::error_code absent;
  if (std::filesystem::equivalent(request.input.value_or(""), line.output_file().value_or(""),
                                  absent)) {
    throw std::invalid_argument("--output names the list that --input reads, which would be lost");
  }
  request.phases.check(line, request.depends_on_chi());

  const Model model(database_path(request.database));
  const std::vector<Orbit> inside = served(model, orbits);
  RowWriter out = writer(model, request, inside);
  if (request.input) write_list(out, model, request, *request.input, Phases::given(line));
  for (const Orbit orbit : inside) write_orbit(out, model, request, orbit);
  out.finish();
}

}  // namespace gsfdb::tools
