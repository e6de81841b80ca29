// gsfdb verify: a database's integrity, and its true errors between the nodes.
#include "generator/grid/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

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
  std::vector<std::string> only;
  std::optional<double> tolerance;
  std::optional<double> flux_tolerance;
  std::optional<double> amplitude_tolerance;
  std::optional<double> spin_flux_tolerance;
  int threads = 1;
  bool record = false;
  Output output;
};

std::optional<Options> parse_options(const Arguments& arguments) {
  Options options;
  CommandLine line(
      {.usage = "verify [OPTIONS]",
       .description =
           "Checks a database's structure and checksums. Then solves fresh orbits, and prints the "
           "true errors\nof the hybrid force, the fluxes, alpha, the redshift, the amplitudes and "
           "the spin fluxes\n"
           "beside the database's estimates. The exit status is 1 if the file is damaged, or if an "
           "error is\n"
           "ten times what the estimates allow.",
       .example = "gsfdb verify --db small.sqlite --points 8 --orbit 12,0.1 --record"});
  line.database(&options.database);
  line.option("points", "N", &options.points,
              fmt::format("how many orbits, up to {}: a few corners, then random ones; 0 checks "
                          "only the integrity",
                          grid::max_check_orbits));
  line.option("seed", "N", &options.seed, "chooses the random orbits");
  line.option("orbit", "P,E...", &options.orbits, "more orbits to check");
  line.option("only", "NAME...", &options.only,
              "check only these of force, flux, alpha, redshift, amplitude and spin_flux; the "
              "fluxes alone are much quicker than the force");
  line.option("tol", "TOL", &options.tolerance,
              "the force error of the fresh solves (default: a tenth of the database's, down to "
              "1e-8)");
  line.option("flux-tol", "TOL", &options.flux_tolerance,
              "their flux error (default: a tenth of the database's, down to 1e-12)");
  line.option("amplitude-tol", "TOL", &options.amplitude_tolerance,
              "their amplitude error (default: a tenth of the database's, down to 1e-7)");
  line.option("spin-flux-tol", "TOL", &options.spin_flux_tolerance,
              "the error of their spin fluxes (default: a tenth of the database's, down to 1e-8)");
  line.threads(&options.threads);
  line.flag("record", &options.record, "add the summary to the database, for gsfdb info");
  line.output(&options.output);
  if (!line.parse(arguments)) return std::nullopt;
  if (options.record && options.points == 0 && options.orbits.empty()) {
    throw std::invalid_argument("--record needs at least one orbit");
  }
  return options;
}

grid::CheckSettings check_settings(const Options& options, const store::Settings& built) {
  grid::CheckSettings settings = grid::default_check(built);
  settings.threads = options.threads;
  if (options.tolerance) settings.tolerances[store::Grid::force] = *options.tolerance;
  if (options.flux_tolerance) settings.tolerances[store::Grid::flux] = *options.flux_tolerance;
  if (options.amplitude_tolerance) {
    grid::require_storable_amplitudes(*options.amplitude_tolerance);
    settings.tolerances[store::Grid::amplitude] = *options.amplitude_tolerance;
  }
  if (options.spin_flux_tolerance)
    settings.tolerances[store::Grid::spin_flux] = *options.spin_flux_tolerance;
  for (const grid::Measure& measure : settings.measures) {
    generator::require_valid_effort(settings.tolerances[measure.grid], settings.threads);
  }
  if (!options.only.empty()) grid::keep_only(settings.measures, options.only);
  return settings;
}

store::Node serve(const Model& model, store::Grid grid, Orbit orbit) {
  switch (grid) {
    case store::Grid::force: {
      const Redshift redshift = model.has_redshift() ? model.redshift(orbit) : Redshift{};
      return store::ForceNode{model.harmonics(orbit), model.alpha(orbit), model.force_error(orbit),
                              redshift.u1, redshift.error};
    }
    case store::Grid::flux:
      return model.fluxes(orbit);
    case store::Grid::amplitude:
      return model.multipoles(orbit, model.amplitude_l_max());
    case store::Grid::spin_flux:
      return model.spin_fluxes(orbit);
    case store::Grid::dipole:
      break;
  }
  throw std::logic_error(fmt::format("the {} is not served on its own", name_of(grid)));
}

/// One number of a comparison, as a column of the output.
struct Figure {
  std::string name;
  std::size_t measure;
  double grid::Discrepancy::*value;
};

/// They go format by format, so that a new quantity's columns come after all the older ones.
std::vector<Figure> figures_of(const std::vector<grid::Measure>& measures) {
  std::map<std::pair<int, bool>, std::vector<Figure>> groups;
  for (std::size_t k = 0; k < measures.size(); ++k) {
    const std::string name = measures[k].name;
    const int format = measures[k].since_format;
    groups[{format, false}].push_back({name + "_error", k, &grid::Discrepancy::error});
    if (measures[k].estimate == nullptr) continue;
    groups[{format, false}].push_back({name + "_estimate", k, &grid::Discrepancy::estimate});
    groups[{format, true}].push_back({"solver_" + name + "_error", k, &grid::Discrepancy::solver});
  }
  std::vector<Figure> figures;
  for (const auto& [key, group] : groups) figures.insert(figures.end(), group.begin(), group.end());
  return figures;
}

std::vector<grid::Comparison> print_comparisons(const Model& model,
                                                const std::vector<Orbit>& orbits,
                                                const grid::CheckSettings& settings,
                                                const Output& output) {
  const std::vector<Figure> figures = figures_of(settings.measures);
  std::vector<Column> columns = {{"p", "M"}, {"e"}};
  for (const Figure& figure : figures) columns.push_back({figure.name, "", 3});
  RowWriter rows(output, columns,
                 "Relative errors against fresh solves, beside the database's estimates.\n"
                 "The solver_ columns are the fresh solves' own estimates.");
  std::size_t done = 0;
  const auto print = [&](const grid::Comparison& row) {
    if (row.found.empty()) {
      print_warning(row.failure);
    } else {
      std::vector<Cell> cells = {row.orbit.p, row.orbit.e};
      for (const Figure& figure : figures) {
        cells.emplace_back(row.found[figure.measure].*figure.value);
      }
      rows.row(cells);
    }
    // A table waits for all its rows, to fit its columns.
    if (output.format != Format::table) return rows.flush();
    print_progress(fmt::format("{}/{} orbits", ++done, orbits.size()));
  };
  auto comparisons = grid::compare(
      orbits, [&](store::Grid grid, Orbit orbit) { return serve(model, grid, orbit); },
      grid::direct_solvers(settings.amplitude_l_max), settings, print);
  rows.finish();
  return comparisons;
}

/// Warns of each error that its estimate understates, and returns how many fail the check.
int count_failures(const std::vector<grid::Comparison>& comparisons,
                   const std::vector<grid::Measure>& measures) {
  int failures = 0;
  for (const grid::Comparison& comparison : comparisons) {
    for (std::size_t k = 0; k < comparison.found.size(); ++k) {
      const grid::Discrepancy& found = comparison.found[k];
      const char* name = measures[k].name;
      const bool is_estimated = measures[k].estimate != nullptr;
      if (is_estimated ? found.is_within(suspect_excess) : std::isfinite(found.error)) {
        continue;
      }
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
  const grid::CheckSettings settings = check_settings(*options, built);
  std::vector<Orbit> orbits = grid::check_orbits(built.chart, options->points, options->seed);

  file.check_integrity();
  file.require_complete();
  const Model model(path);
  for (const std::string& text : options->orbits) {
    const auto [p, e] = parse_pair<double>("orbit", text, ',', "10,0.5");
    // This refuses an orbit outside the domain, before any time is spent.
    serve(model, store::Grid::force, orbits.emplace_back(Orbit{p, e}));
  }
  if (options->record) store::Writer(path).require_writable();
  print_progress(
      fmt::format("{}: complete, and its structure and checksums are intact", path.string()));

  const auto comparisons = print_comparisons(model, orbits, settings, options->output);
  const std::vector<store::Accuracy> summary = summarize(comparisons, settings, options->seed);
  for (const store::Accuracy& entry : summary) {
    print_progress(fmt::format("{} error for {}: worst {:.1e}, median {:.1e}, on {} orbits",
                               entry.quantity, entry.region, entry.worst, entry.median,
                               entry.orbits));
  }
  // The orbits that cannot be solved may well be the worst served, so the rest are no summary.
  const auto unsolved = std::ranges::count_if(
      comparisons, [](const grid::Comparison& comparison) { return comparison.found.empty(); });
  const int failures = count_failures(comparisons, settings.measures);
  if (unsolved > 0) {
    throw std::runtime_error(fmt::format("{}: {} of {} fresh solves failed{}", path.string(),
                                         unsolved, orbits.size(),
                                         options->record ? ", so nothing is recorded" : ""));
  }
  if (options->record) store::Writer(path).add_accuracy(summary, grid::this_run("verify"));
  if (failures > 0) {
    throw std::runtime_error(fmt::format("{}: {} errors are over {} times their estimates",
                                         path.string(), failures, failing_excess));
  }
}

}  // namespace gsfdb::tools
