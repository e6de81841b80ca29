// gsfdb build: fills a database, or resumes filling it.
#include "generator/grid/build.hpp"

#include <fmt/format.h>

#include "generator/grid/cluster.hpp"
#include "tools/command.hpp"
#include "tools/pair.hpp"
#include "tools/progress.hpp"

namespace gsfdb::tools {
namespace {

store::GridShape parse_shape(const std::string& option, const std::string& text) {
  const auto [along_p, along_e] = parse_pair<int>(option, text, 'x', "8x6");
  return {along_p, along_e};
}

std::optional<grid::BuildRequest> parse_request(const Arguments& arguments) {
  grid::BuildRequest request;
  store::Settings& settings = request.settings;
  settings.chart = {.gap_min = 0.02, .p_max = 100, .e_max = 0.8};
  settings.force_tolerance = 1e-6;
  std::string path;
  std::string nodes = "8x6";
  std::string shard = "0/1";
  std::optional<std::string> flux_nodes;
  std::optional<double> flux_tolerance;

  CommandLine line(
      {.usage = "build --db FILE [OPTIONS]",
       .description =
           "Solves a grid of orbits into a database. Each orbit is saved as it finishes, so after "
           "any\ninterruption the same command resumes. Under mpirun the ranks share the orbits, "
           "with one thread\neach unless --threads or OMP_NUM_THREADS is given. Ranks that name "
           "different files build them\nseparately. The exit status is 1 if an orbit failed.",
       .example = "gsfdb build --db small.sqlite --gap-min 4 --p-max 14 --e-max 0.2 --nodes 4x3\n"
                  "mpirun -n 64 gsfdb build --db large.sqlite --nodes 32x20 --dipole-factor 5"});
  line.required("db", "FILE", &path, "the database to create or resume");
  line.option("gap-min", "GAP", &settings.chart.gap_min, "the least p - 6 - 2e, in units of M");
  line.option("p-max", "P", &settings.chart.p_max, "the greatest p, in units of M");
  line.option("e-max", "E", &settings.chart.e_max, "the greatest eccentricity");
  line.option("nodes", "NxM", &nodes,
              fmt::format("force nodes along p and along e, each from {} to {}",
                          store::min_nodes_per_side, store::max_force_nodes_per_side));
  line.option("tol", "TOL", &settings.force_tolerance, "the force error of each node");
  line.option("flux-nodes", "NxM", &flux_nodes,
              fmt::format("flux nodes, each from {} to {} (default: 1.3 times --nodes, and at "
                          "least 2 more)",
                          store::min_nodes_per_side, store::max_flux_nodes_per_side));
  line.option("flux-tol", "TOL", &flux_tolerance,
              "the flux error of each node (default: --tol times 1e-4, within [1e-12, 1e-6])");
  line.option("dipole-factor", "K", &settings.dipole_factor,
              fmt::format("solve the cheap l = 1 part on K times as many nodes along p, which a "
                          "force error below 1e-4 needs; odd, at most {}",
                          store::max_dipole_factor));
  line.threads(&request.threads, grid::find_launcher().has_value());
  line.option("shard", "I/N", &shard, "solve only part I, from 0, of N; see gsfdb merge");
  if (!line.parse(arguments)) return std::nullopt;

  request.path = path;
  settings.force_shape = parse_shape("nodes", nodes);
  settings.flux_shape = flux_nodes ? parse_shape("flux-nodes", *flux_nodes)
                                   : grid::default_flux_shape(settings.force_shape);
  settings.flux_tolerance =
      flux_tolerance.value_or(grid::default_flux_tolerance(settings.force_tolerance));
  const auto [index, count] = parse_pair<int>("shard", shard, '/', "0/3");
  request.shard = {index, count};
  return request;
}

void conclude(const grid::BuildRequest& request, const grid::BuildReport& report) {
  const std::string path = request.path.string();
  const store::Census& census = report.census;
  for (const store::Quantity& quantity : store::quantities) {
    const store::Grid grid = quantity.grid;
    const store::GridCensus& tally = census.grids[grid];
    if (tally.above_tolerance == 0) continue;
    print_warning(fmt::format("{} of {} {} nodes miss the tolerance {}; the worst error is {:.2e}",
                              tally.above_tolerance, tally.solved, name_of(grid),
                              request.settings.tolerance(grid), tally.worst_error));
  }
  if (report.failed > 0) {
    throw std::runtime_error(
        fmt::format("{}: {} of {} orbits failed; gsfdb info lists them, and the same command "
                    "tries them again",
                    path, report.failed, report.failed + report.solved));
  }
  const std::string part =
      census.missing.empty() ? "the database"
                             : fmt::format("shard {}/{}", request.shard.index, request.shard.count);
  print_progress(fmt::format("{}: {} is complete, with {} orbits ({} solved now)", path, part,
                             request.settings.node_count() - std::ssize(census.missing),
                             report.solved));
}

}  // namespace

void run_build(const Arguments& arguments) {
  const std::optional<grid::BuildRequest> request = parse_request(arguments);
  if (!request) return;

  ProgressDisplay display;
  const auto show_progress = [&](const grid::Progress& progress) {
    if (progress.finished == 0) {
      print_progress(fmt::format("{}: {} orbits to solve; if interrupted, the same command resumes",
                                 request->path.string(), progress.planned));
    }
    display.update(progress);
  };
  const grid::Observer observer{show_progress,
                                [&](const std::string& message) { display.warn(message); }};
  const grid::Solvers solvers = grid::direct_solvers(request->settings.amplitude_l_max);
  const std::optional<grid::Launcher> launcher = grid::find_launcher();
  const std::optional<grid::BuildReport> report =
      launcher ? grid::build_with_mpi(*launcher, *request, solvers, observer)
               : grid::build(*request, solvers, observer);
  display.end_bar();
  if (report) conclude(*request, *report);
}

}  // namespace gsfdb::tools
