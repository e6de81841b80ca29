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

store::GridShape parse_dipole_factor(const std::string& text) {
  int along_p = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = scan_number(text.data(), end, along_p);
  if (error == std::errc() && stop == end) return {along_p, 1};
  const auto factors = parse_pair<int>("dipole-factor", text, 'x', "3 or 5x3");
  return {factors.first, factors.second};
}

/// What was typed. The rest comes from the database to reuse, or from the defaults.
struct Options {
  std::string path;
  std::optional<double> gap_min, p_max, e_max;
  std::optional<std::string> nodes, flux_nodes, amplitude_nodes, spin_flux_nodes, dipole_factor;
  std::optional<double> tolerance, flux_tolerance, amplitude_tolerance, spin_flux_tolerance;
  std::optional<double> dropped_factor;
  std::optional<int> amplitude_l_max;
  bool no_amplitudes = false;
  bool no_redshift = false;
  bool no_spin_fluxes = false;
  std::optional<std::string> reuse;
  std::string shard = "0/1";
  int threads = 1;

  bool describes_amplitudes() const {
    return amplitude_nodes || amplitude_tolerance || amplitude_l_max;
  }
  bool describes_spin_fluxes() const { return spin_flux_nodes || spin_flux_tolerance; }

  /// See `BuildRequest`.
  int asked_format() const {
    if (describes_spin_fluxes() || dropped_factor) return 3;
    return describes_amplitudes() ? 2 : 1;
  }
};

constexpr store::Chart default_chart{.gap_min = 0.02, .p_max = 100, .e_max = 0.8};
constexpr store::GridShape default_shape{8, 6};
constexpr double default_tolerance = 1e-6;

std::optional<Options> parse_options(const Arguments& arguments) {
  Options options;
  CommandLine line(
      {.usage = "build --db FILE [OPTIONS]",
       .description =
           "Solves a grid of orbits into a database. Each orbit is saved as it finishes, so after "
           "any\ninterruption the same command resumes. Under mpirun the ranks share the orbits, "
           "with one thread\neach unless --threads or OMP_NUM_THREADS is given. Ranks that name "
           "different files build them\nseparately. The exit status is 1 if an orbit failed.",
       .example = "gsfdb build --db small.sqlite --gap-min 4 --p-max 14 --e-max 0.2 --nodes 8x6\n"
                  "gsfdb build --db finer.sqlite --reuse small.sqlite --nodes 24x6\n"
                  "mpirun -n 64 gsfdb build --db large.sqlite --nodes 32x20 --dipole-factor 5x3"});
  const auto with_default = [](const std::string& help, auto value) {
    return fmt::format("{} (default: {})", help, value);
  };
  line.required("db", "FILE", &options.path, "the database to create or resume");
  line.option("gap-min", "GAP", &options.gap_min,
              with_default("the least p - 6 - 2e, in units of M", default_chart.gap_min));
  line.option("p-max", "P", &options.p_max,
              with_default("the greatest p, in units of M", default_chart.p_max));
  line.option("e-max", "E", &options.e_max,
              with_default("the greatest eccentricity", default_chart.e_max));
  line.option("nodes", "NxM", &options.nodes,
              fmt::format("force nodes along p and along e, each from {} to {} (default: {}x{})",
                          store::min_nodes_per_side, store::max_force_nodes_per_side,
                          default_shape.along_p, default_shape.along_e));
  line.option("tol", "TOL", &options.tolerance,
              with_default("the force error of each node", default_tolerance));
  line.option("flux-nodes", "NxM", &options.flux_nodes,
              fmt::format("flux nodes, each from {} to {} (default: 1.3 times --nodes, and at "
                          "least 2 more)",
                          store::min_nodes_per_side, store::max_flux_nodes_per_side));
  line.option("flux-tol", "TOL", &options.flux_tolerance,
              "the flux error of each node (default: --tol times 1e-4, within [1e-12, 1e-6])");
  line.option(
      "dipole-factor", "K[xL]", &options.dipole_factor,
      fmt::format("solve the cheap l = 1 part on K times as many nodes along p, and L times "
                  "along e, which a force error below 1e-4 needs; odd, at most {} (default: 1)",
                  store::max_dipole_factor));
  line.option("amplitude-nodes", "NxM", &options.amplitude_nodes,
              fmt::format("waveform amplitude nodes, each from {} to {}, or 0x0 (default: "
                          "--nodes, up to 32x20)",
                          store::min_nodes_per_side, store::max_amplitude_nodes_per_side));
  line.option("amplitude-tol", "TOL", &options.amplitude_tolerance,
              "the amplitude error of each node, from 1e-7 (default: --tol, within [1e-5, 1e-3])");
  line.option("amplitude-lmax", "L", &options.amplitude_l_max,
              fmt::format("the highest l of the amplitudes, from {0} to {1} (default: {1})",
                          store::min_amplitude_l, store::max_amplitude_l));
  line.option("spin-flux-nodes", "NxM", &options.spin_flux_nodes,
              fmt::format("nodes of the fluxes' slopes in the small body's spin, each from {} to "
                          "{}, or 0x0 (default: --nodes, up to 28x20)",
                          store::min_nodes_per_side, store::max_flux_nodes_per_side));
  line.option(
      "spin-flux-tol", "TOL", &options.spin_flux_tolerance,
      "the relative error of those slopes at each node (default: --tol, within [1e-7, 1e-3])");
  line.option(
      "dropped-factor", "X", &options.dropped_factor,
      with_default(
          fmt::format(
              "queries skip the force's high harmonics where that costs less than X times the "
              "nodes' own error, and at most 2e-6; from 0 to {}",
              store::max_dropped_factor),
          store::default_dropped_factor));
  line.flag("no-spin-fluxes", &options.no_spin_fluxes, "leave the spin fluxes out");
  line.flag("no-amplitudes", &options.no_amplitudes, "leave the amplitudes out");
  line.flag("no-redshift", &options.no_redshift,
            "leave the redshift out, so that --reuse can take force nodes that lack it");
  line.option("reuse", "OLD", &options.reuse,
              "take the nodes of the database OLD that lie on the new grids and are good enough; "
              "the domain, grids and tolerances then default to OLD's");
  line.threads(&options.threads, grid::find_launcher().has_value());
  line.option("shard", "I/N", &options.shard, "solve only part I, from 0, of N; see gsfdb merge");
  if (!line.parse(arguments)) return std::nullopt;
  if (options.no_amplitudes && options.describes_amplitudes()) {
    throw std::invalid_argument("--no-amplitudes contradicts the other amplitude options");
  }
  if (options.no_spin_fluxes && options.describes_spin_fluxes()) {
    throw std::invalid_argument("--no-spin-fluxes contradicts the other spin flux options");
  }
  return options;
}

/// A grid that OLD lacks follows from the force's.
store::Settings settings_of(const Options& options) {
  using store::Grid;
  store::Settings settings =
      options.reuse ? store::Reader(*options.reuse).settings()
                    : store::Settings{default_chart, default_shape, {}, default_tolerance};
  settings.chart = {.gap_min = options.gap_min.value_or(settings.chart.gap_min),
                    .p_max = options.p_max.value_or(settings.chart.p_max),
                    .e_max = options.e_max.value_or(settings.chart.e_max)};
  if (options.nodes) settings.force_shape = parse_shape("nodes", *options.nodes);
  settings.force_tolerance = options.tolerance.value_or(settings.force_tolerance);
  if (options.dipole_factor) settings.dipole_factor = parse_dipole_factor(*options.dipole_factor);

  if (!settings.holds(Grid::flux)) {
    settings.flux_shape = grid::default_flux_shape(settings.force_shape);
    settings.flux_tolerance = grid::default_flux_tolerance(settings.force_tolerance);
  }
  if (options.flux_nodes) settings.flux_shape = parse_shape("flux-nodes", *options.flux_nodes);
  settings.flux_tolerance = options.flux_tolerance.value_or(settings.flux_tolerance);

  if (!settings.holds(Grid::amplitude)) {
    settings.amplitude_shape = grid::default_amplitude_shape(settings.force_shape);
    settings.amplitude_tolerance = grid::default_amplitude_tolerance(settings.force_tolerance);
    settings.amplitude_l_max = store::max_amplitude_l;
  }
  if (options.amplitude_nodes) {
    settings.amplitude_shape = parse_shape("amplitude-nodes", *options.amplitude_nodes);
  }
  settings.amplitude_tolerance = options.amplitude_tolerance.value_or(settings.amplitude_tolerance);
  settings.amplitude_l_max = options.amplitude_l_max.value_or(settings.amplitude_l_max);
  if (options.no_amplitudes || !store::quantity_of(Grid::amplitude).is_wanted(settings)) {
    settings.amplitude_shape = {};
    settings.amplitude_tolerance = 0;
    settings.amplitude_l_max = 0;
  }

  if (!settings.holds(Grid::spin_flux)) {
    settings.spin_flux_shape = grid::default_spin_flux_shape(settings.force_shape);
    settings.spin_flux_tolerance = grid::default_spin_flux_tolerance(settings.force_tolerance);
  }
  if (options.spin_flux_nodes) {
    settings.spin_flux_shape = parse_shape("spin-flux-nodes", *options.spin_flux_nodes);
  }
  settings.spin_flux_tolerance = options.spin_flux_tolerance.value_or(settings.spin_flux_tolerance);
  if (options.no_spin_fluxes || !store::quantity_of(Grid::spin_flux).is_wanted(settings)) {
    settings = cut_to_format(settings, 2);
  }
  settings.dropped_factor = options.dropped_factor.value_or(settings.dropped_factor);
  settings.has_redshift = !options.no_redshift;
  return settings;
}

grid::BuildRequest request_of(const Options& options) {
  const auto [index, count] = parse_pair<int>("shard", options.shard, '/', "0/3");
  return {.path = options.path,
          .settings = settings_of(options),
          .shard = {index, count},
          .threads = options.threads,
          .reuse = options.reuse,
          .asked_format = options.asked_format()};
}

void report_reuse(const std::string& old, const grid::ReuseReport& report) {
  print_progress(fmt::format("{}: {} orbits are reused", old, report.reused));
  const auto explain = [&](int count, std::string_view cause) {
    if (count > 0) print_progress(fmt::format("{}: {} are solved again, as {}", old, count, cause));
  };
  explain(report.too_rough, "they miss the new tolerance");
  explain(report.with_known_fault, fmt::format("they {}", store::known_fault));
  explain(report.with_other_l_max, "their amplitudes have another --amplitude-lmax");
  if (report.without_redshift == 0) return;
  print_warning(fmt::format(
      "{}: {} force nodes are solved again, as they have no redshift; to reuse them, build a new "
      "file with --no-redshift",
      old, report.without_redshift));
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
                              report.settings.tolerance(grid), tally.worst_error));
  }
  if (const std::string lost = left_out(request.settings, report.settings); !lost.empty()) {
    print_progress(
        fmt::format("{}: it was begun without the {}, and stays so; --reuse makes a copy with them",
                    path, lost));
  }
  if (census.missing.empty() && !census.faulty.empty()) {
    print_warning(fmt::format("{}: {}", path, describe_faulty(census, report.format)));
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
                             report.settings.node_count() - std::ssize(census.missing),
                             report.solved));
}

}  // namespace

void run_build(const Arguments& arguments) {
  const std::optional<Options> options = parse_options(arguments);
  if (!options) return;
  const grid::BuildRequest request = request_of(*options);

  ProgressDisplay display;
  const auto show_progress = [&](const grid::Progress& progress) {
    if (progress.finished == 0) {
      print_progress(fmt::format("{}: {} orbits to solve; if interrupted, the same command resumes",
                                 request.path.string(), progress.planned));
    }
    display.update(progress);
  };
  const grid::Observer observer{
      show_progress, [&](const std::string& message) { display.warn(message); },
      [&](const grid::ReuseReport& report) { report_reuse(options->reuse.value_or(""), report); }};
  const grid::Solvers solvers = grid::direct_solvers(request.settings.amplitude_l_max);
  const std::optional<grid::Launcher> launcher = grid::find_launcher();
  const std::optional<grid::BuildReport> report =
      launcher ? grid::build_with_mpi(*launcher, request, solvers, observer)
               : grid::build(request, solvers, observer);
  display.end_bar();
  if (report) conclude(request, *report);
}

}  // namespace gsfdb::tools
