// gsfdb query: results interpolated from a database.
#include <gsfdb/model.hpp>

#include "tools/command.hpp"
#include "tools/orbit_list.hpp"
#include "tools/orbit_options.hpp"

namespace gsfdb::tools {
namespace {

enum class Show { force, fluxes, orbit, rates, averages, harmonics };

struct Request {
  Phases phases;
  std::optional<std::string> input, database;
  ForceKind kind = ForceKind::hybrid;
  Show show = Show::force;
  Format format = Format::table;

  bool depends_on_chi() const { return show == Show::force || show == Show::rates; }
};

RowWriter writer(const Request& request) {
  const std::string source = " the " + force_name(request.kind);
  switch (request.show) {
    case Show::fluxes:
      return flux_writer(request.format);
    case Show::orbit:
      return constants_writer(request.format);
    case Show::rates:
      return orbit_writer(request.format,
                          {{"chi", "rad"},
                           {"dp_dt", "mu/M", 7},
                           {"de_dt", "mu/M^2", 7},
                           {"e_dchi0_dt", "mu/M^2", 7}},
                          "Rates of the osculating elements under" + source + ".");
    case Show::averages:
      return orbit_writer(request.format, {{"dp_dt", "mu/M", 10}, {"dlne_dt", "mu/M^2", 10}},
                          "The adiabatic rates; dlne_dt is (de/dt)/e.");
    case Show::harmonics:
      return orbit_writer(
          request.format,
          {{"n"},
           {"radial_cons", "mu^2", 7},
           {"radial_diss", "mu^2", 7},
           {"torque_cons", "mu^2", 7},
           {"torque_diss", "mu^2", 7}},
          "r^2 F^r         = sum of radial_cons cos(n chi) + radial_diss sin(n chi)\n"
          "F_phi dtau/dchi = sum of torque_cons sin(n chi) + torque_diss cos(n chi)\n"
          "Harmonics of" +
              source + ".");
    default:
      return force_writer(request.format, request.kind);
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
  std::optional<double> p, e;
  line.option("p", "P", &p, p_help);
  line.option("e", "E", &e, e_help);
  request.phases.add_options(line);
  line.option("input", "FILE", &request.input,
              "a list of orbits, with columns p, e and optionally chi; - is standard input");
  line.choice("show", &request.show,
              {{"force", Show::force},
               {"fluxes", Show::fluxes},
               {"orbit", Show::orbit},
               {"rates", Show::rates},
               {"averages", Show::averages},
               {"harmonics", Show::harmonics}},
              "what to print");
  add_force_option(line, &request.kind);
  line.database(&request.database);
  line.format(&request.format);
  if (!line.parse(arguments)) return;

  if (request.input ? p || e : !p || !e) {
    throw std::invalid_argument("give either --p and --e, or --input; see --help");
  }
  request.phases.check(line, request.depends_on_chi());

  const Model model(database_path(request.database));
  RowWriter out = writer(request);
  if (request.input) write_list(out, model, request, *request.input, Phases::given(line));
  if (p && e) write_orbit(out, model, request, {.p = *p, .e = *e});
  out.finish();
}

}  // namespace gsfdb::tools
