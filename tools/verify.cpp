// gsfdb verify: a database's integrity, and its true errors between the nodes.
#include "generator/grid/verify.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <gsfdb/model.hpp>

#include "generator/grid/provenance.hpp"
#include "generator/solve.hpp"
#include "store/writer.hpp"
#include "tools/command.hpp"
#include "tools/pair.hpp"

namespace gsfdb::tools {
namespace {

/// An error this many times its estimate gets a warning, or fails the check.
constexpr double suspect_excess = 3;
constexpr double failing_excess = 10;

struct Options {
  std::optional<std::string> database;
  int points = 8;
  int seed = 1;
  std::vector<std::string> orbits;
  std::optional<double> tolerance;
  std::optional<double> flux_tolerance;
  int threads = 1;
  bool record = false;
  Format format = Format::table;
};

std::optional<Options> parse_options(const Arguments& arguments) {
  Options options;
  CommandLine line(
      {.usage = "verify [OPTIONS]",
       .description =
           "Checks a database's structure and checksums. Then solves fresh orbits, and prints the "
           "true errors\nof the hybrid force, the fluxes and alpha beside the database's estimates."
           " The exit status is 1\nif the file is damaged, or if an error is ten times what the "
           "estimates allow.",
       .example = "gsfdb verify --db small.sqlite --points 8 --orbit 12,0.1 --record"});
  line.database(&options.database);
  line.option("points", "N", &options.points,
              fmt::format("how many orbits, up to {}: a few corners, then random ones; 0 checks "
                          "only the integrity",
                          grid::max_check_orbits));
  line.option("seed", "N", &options.seed, "chooses the random orbits");
  line.option("orbit", "P,E...", &options.orbits, "more orbits to check");
  line.option("tol", "TOL", &options.tolerance,
              "the force error of the fresh solves (default: a tenth of the database's, down to "
              "1e-8)");
  line.option("flux-tol", "TOL", &options.flux_tolerance,
              "their flux error (default: a tenth of the database's, down to 1e-12)");
  line.threads(&options.threads);
  line.flag("record", &options.record, "save the summary in the database, for gsfdb info");
  line.format(&options.format);
  if (!line.parse(arguments)) return std::nullopt;
  if (options.record && options.points == 0 && options.orbits.empty()) {
    throw std::invalid_argument("--record needs at least one orbit");
  }
  return options;
}

/// A tenth of `tolerance`, unless that passes `floor`, where round-off makes solves slow.
double tighter(double tolerance, double floor) {
  return std::stod(fmt::format("{:.12g}", std::max(tolerance / 10, std::min(tolerance, floor))));
}

grid::Served serve(const Model& model, Orbit orbit) {
  return {{model.harmonics(orbit), model.alpha(orbit), model.force_error(orbit)},
          model.fluxes(orbit)};
}

std::vector<grid::Comparison> print_comparisons(const Model& model,
                                                const std::vector<Orbit>& orbits,
                                                const grid::CheckSettings& settings,
                                                Format format) {
  RowWriter rows(format,
                 {{"p", "M"},
                  {"e"},
                  {"force_error", "", 3},
                  {"force_estimate", "", 3},
                  {"flux_error", "", 3},
                  {"flux_estimate", "", 3},
                  {"alpha_error", "", 3},
                  {"solver_force_error", "", 3},
                  {"solver_flux_error", "", 3}},
                 "Relative errors against fresh solves, beside the database's estimates.\n"
                 "The last two columns are the fresh solves' own estimates.");
  std::size_t done = 0;
  const auto print = [&](const grid::Comparison& row) {
    rows.row({row.orbit.p, row.orbit.e, row.force.error, row.force.estimate, row.flux.error,
              row.flux.estimate, row.alpha_error, row.force.solver, row.flux.solver});
    // A table waits for all its rows, to fit its columns.
    if (format != Format::table) return rows.flush();
    print_progress(fmt::format("{}/{} orbits", ++done, orbits.size()));
  };
  auto comparisons = grid::compare(
      orbits, [&](Orbit orbit) { return serve(model, orbit); }, grid::direct_solvers(), settings,
      print);
  rows.finish();
  return comparisons;
}

/// Warns of each error that its estimate understates, and returns how many fail the check.
int count_failures(const std::vector<grid::Comparison>& comparisons) {
  int failures = 0;
  for (const grid::Comparison& comparison : comparisons) {
    for (const auto& [name, found] :
         {std::pair("force", comparison.force), std::pair("flux", comparison.flux)}) {
      if (found.is_within(suspect_excess)) continue;
      print_warning(fmt::format("at p = {}, e = {} the {} error is {:.1e}, but estimated as {:.1e}",
                                comparison.orbit.p, comparison.orbit.e, name, found.error,
                                found.estimate));
      if (!found.is_within(failing_excess)) ++failures;
    }
  }
  return failures;
}

}  // namespace

void run_verify(const Arguments& arguments) {
  const std::optional<Options> options = parse_options(arguments);
  if (!options) return;

  const std::filesystem::path path = database_path(options->database);
  const store::Reader file(path);
  const store::Settings& built = file.settings();
  const grid::CheckSettings settings{
      options->tolerance.value_or(tighter(built.force_tolerance, 1e-8)),
      options->flux_tolerance.value_or(tighter(built.flux_tolerance, 1e-12)), options->threads};
  generator::require_valid_effort(settings.force_tolerance, settings.threads);
  generator::require_valid_effort(settings.flux_tolerance, settings.threads);
  std::vector<Orbit> orbits = grid::check_orbits(built.chart, options->points, options->seed);

  file.check_integrity();
  const Model model(path);
  for (const std::string& text : options->orbits) {
    const auto [p, e] = parse_pair<double>("orbit", text, ',', "10,0.5");
    // This refuses an orbit outside the domain, before any time is spent.
    serve(model, orbits.emplace_back(Orbit{p, e}));
  }
  if (options->record) store::Writer(path).require_writable();
  print_progress(
      fmt::format("{}: complete, and its structure and checksums are intact", path.string()));

  const auto comparisons = print_comparisons(model, orbits, settings, options->format);
  const std::vector<store::Accuracy> summary = summarize(comparisons, settings, options->seed);
  for (const store::Accuracy& entry : summary) {
    print_progress(fmt::format("{} error for {}: worst {:.1e}, median {:.1e}, on {} orbits",
                               entry.quantity, entry.region, entry.worst, entry.median,
                               entry.orbits));
  }
  if (options->record) store::Writer(path).set_accuracy(summary, grid::this_run("verify"));
  if (const int failures = count_failures(comparisons); failures > 0) {
    throw std::runtime_error(fmt::format("{}: {} errors are over {} times their estimates",
                                         path.string(), failures, failing_excess));
  }
}

}  // namespace gsfdb::tools
