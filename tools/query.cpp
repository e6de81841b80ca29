// gsfdb query: results interpolated from a database.
#include <fmt/format.h>

#include "tools/command.hpp"
#include "tools/model_options.hpp"
#include "tools/orbit_list.hpp"
#include "tools/orbit_options.hpp"
#include "tools/query_results.hpp"

namespace gsfdb::tools {
namespace {

void write_orbit(RowWriter& out, const Result& result, Query& query, const Phases& phases,
                 Orbit orbit) {
  const int points = result.depends_on_chi ? phases.size() : 1;
  for (int k = 0; k < points; ++k) result.write(out, query, orbit, phases[k]);
}

void write_list(RowWriter& out, const Result& result, Query& query, const Phases& phases,
                const std::string& file, bool phases_given) {
  OrbitList list(file, result.depends_on_chi);
  while (const std::optional<ListedOrbit> row = list.next()) {
    if (row->chi && phases_given) {
      list.refuse("the input has a chi column, so leave out --chi and --samples");
    }
    try {
      if (row->chi) {
        result.write(out, query, row->orbit, *row->chi);
      } else {
        write_orbit(out, result, query, phases, row->orbit);
      }
    } catch (const std::domain_error& error) {
      list.refuse(error.what());
    }
  }
}

Help help() {
  std::string description =
      "Interpolates the self-force, or what follows from it, from a database. G = c = M = 1.\n"
      "An orbit outside the database's domain is refused; 'gsfdb info' shows the domain.\n\n"
      "What --show can print:";
  for (const Result& result : query_results()) {
    description += fmt::format("\n  {:<13}{}", result.name, result.summary);
  }
  return {
      .usage = "query (--p P --e E | --input FILE) [OPTIONS]",
      .description = description,
      .example =
          "gsfdb query --p 10 --e 0.5 --chi 0 1.5708\n"
          "gsfdb query --input orbits.csv --show fluxes --output fluxes.csv\n"
          "gsfdb query --p 10 --e 0.4 --show mean-rates --model post-adiabatic --mass-ratio 1e-5"};
}

/// Throws for an option that the chosen result has no use for, or lacks.
void check_options(const CommandLine& line, const Result& result, ForceKind kind) {
  if (result.name == "mean-rates" ? !line.given("mass-ratio")
                                  : line.given("mass-ratio") || has_model_options(line)) {
    throw std::invalid_argument(
        "--show mean-rates needs --mass-ratio, and no other output takes that, --model, "
        "--distant-time, --secondary-spin or --second-order-shift");
  }
  if (kind != ForceKind::hybrid && (result.name == "precession" || result.name == "mean-rates")) {
    print_warning("this output always uses the hybrid force");
  }
  if (line.given("lmax") && result.name != "amplitudes") {
    throw std::invalid_argument("--lmax goes only with --show amplitudes");
  }
}

}  // namespace

void run_query(const Arguments& arguments) {
  CommandLine line(help());
  OrbitChoice choice;
  Phases phases;
  QueryOptions options;
  std::optional<std::string> input, database;
  std::optional<double> mass_ratio;
  Output output;
  const Result* result = &query_results().front();
  std::vector<std::pair<std::string, const Result*>> results;
  for (const Result& offered : query_results()) results.emplace_back(offered.name, &offered);

  choice.add_options(line);
  phases.add_options(line);
  line.option("input", "FILE", &input,
              "a list of orbits, with columns p, e and optionally chi; - is standard input");
  line.choice("show", &result, results, "what to print, from the list above", "WHAT");
  line.option("lmax", "L", &options.l_max,
              "the highest l of the amplitudes (default: the database's)");
  line.option("mass-ratio", "Q", &mass_ratio, "mu/M; it and the next four are for mean-rates");
  add_model_options(line, &options.inspiral, true);
  add_force_option(line, &options.kind);
  line.database(&database);
  line.output(&output);
  if (!line.parse(arguments)) return;

  if (result->name == "precession" && choice.p && !choice.e) choice.e = 0;
  if (input ? choice.given() > 0 : !choice.is_complete()) {
    throw std::invalid_argument(
        fmt::format("give either --p and --e, or --input; {}; see --help", other_orbit_options));
  }
  std::error_code absent;
  if (std::filesystem::equivalent(input.value_or(""), line.output_file().value_or(""), absent)) {
    throw std::invalid_argument("--output names the list that --input reads, which would be lost");
  }
  check_options(line, *result, options.kind);
  phases.check(line, result->depends_on_chi);
  options.inspiral.mass_ratio = mass_ratio.value_or(0);

  const Model model(database_path(database));
  Query query{options, model, choice.orbits(model, options.inspiral)};
  RowWriter out = result->writer(output, query);
  if (input) write_list(out, *result, query, phases, *input, Phases::given(line));
  for (const Orbit orbit : query.orbits) write_orbit(out, *result, query, phases, orbit);
  out.finish();
}

}  // namespace gsfdb::tools
