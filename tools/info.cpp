// gsfdb info: what a database holds, finished or not.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "numerics/worst.hpp"
#include "store/reader.hpp"
#include "tools/command.hpp"

namespace gsfdb::tools {
namespace {

/// Rows of a key, a value and a note.
class Facts {
 public:
  explicit Facts(const Output& output)
      : format_(output.format), rows_(output, {{"key"}, {"value"}, {"note"}}) {}

  void add(std::string_view key, Cell value, std::string_view note = "") {
    rows_.row({key, value, note});
  }

  /// A table shows an error to two digits.
  void add_error(std::string_view key, double error, std::string_view note) {
    const std::string rounded = fmt::format("{:.1e}", error);
    add(key, format_ == Format::table ? Cell(rounded) : Cell(error), note);
  }

  void finish() { rows_.finish(); }

 private:
  Format format_;
  RowWriter rows_;
};

void add_grid(Facts& facts, const store::Settings& settings, const store::Census& census,
              store::Grid grid) {
  const std::string name = name_of(grid);
  const store::GridShape shape = settings.shape(grid);
  const store::GridCensus& tally = census.grids[grid];
  facts.add(name + "_nodes", fmt::format("{}x{}", shape.along_p, shape.along_e),
            "along p, along e");
  facts.add(name + "_solved", std::int64_t{tally.solved}, fmt::format("of {}", shape.size()));
  facts.add(name + "_tol", settings.tolerance(grid), "asked of each node");
  if (tally.solved == 0) return;
  facts.add_error(name + "_node_error", tally.worst_error,
                  fmt::format("the solver's worst estimate; {} nodes are above the tolerance",
                              tally.above_tolerance));
  for (const auto& [revision, count] : tally.by_revision) {
    facts.add(name + "_revision",
              revision == store::unknown_revision ? Cell("unknown") : Cell(std::int64_t{revision}),
              fmt::format("of the solver, for {} nodes", count));
  }
}

void add_redshift(Facts& facts, const store::Settings& settings, const store::Census& census) {
  facts.add("redshift", settings.has_redshift ? "stored" : "none",
            settings.has_redshift ? "on the force nodes" : "");
  if (!settings.has_redshift || census.grids[store::Grid::force].solved == 0) return;
  facts.add_error("redshift_node_error", census.worst_redshift_error,
                  "the solver's worst estimate");
}

void add_origins(Facts& facts, const std::vector<store::Origin>& origins) {
  std::map<std::pair<std::string, store::Grid>, std::int64_t> counts;
  for (const store::Origin& origin : origins) ++counts[{origin.source, origin.node.grid}];
  for (const auto& [key, count] : counts) {
    facts.add("reused", count, fmt::format("{} nodes from {}", name_of(key.second), key.first));
  }
}

/// The worst of all the samples of one error. Medians cannot be pooled, so the largest sample's
/// stands.
void add_pooled(Facts& facts, const std::vector<store::Accuracy>& samples) {
  const auto& largest = *std::ranges::max_element(samples, {}, &store::Accuracy::orbits);
  const std::string name = fmt::format("{} error ({})", largest.quantity, largest.region);
  const std::string source = fmt::format("measured on {} orbits solved to {}, seed {}",
                                         largest.orbits, largest.tolerance, largest.seed);
  double worst = 0;
  std::int64_t orbits = 0;
  for (const store::Accuracy& sample : samples) {
    worst = worst_of(worst, sample.worst);
    orbits += sample.orbits;
  }
  const bool alone = samples.size() == 1;
  facts.add_error(
      "worst " + name, worst,
      alone ? source
            : fmt::format("the largest of {} orbits in {} samples", orbits, samples.size()));
  facts.add_error("median " + name, largest.median, alone ? "" : source);
}

void add_accuracy(Facts& facts, std::vector<store::Accuracy> entries) {
  if (entries.empty()) facts.add("accuracy", "not measured", "see gsfdb verify --record");
  while (!entries.empty()) {
    const auto others = std::stable_partition(
        entries.begin(), entries.end(), [first = entries.front()](const store::Accuracy& entry) {
          return entry.quantity == first.quantity && entry.region == first.region;
        });
    add_pooled(facts, {entries.begin(), others});
    entries.erase(entries.begin(), others);
  }
}

}  // namespace

void run_info(const Arguments& arguments) {
  std::optional<std::string> database;
  Output output;
  CommandLine line({.usage = "info [OPTIONS]",
                    .description = "Shows a database's domain, grids, completeness, measured "
                                   "accuracy and provenance.\nIt also works while a build runs.",
                    .example = "gsfdb info --db small.sqlite"});
  line.database(&database);
  line.output(&output);
  if (!line.parse(arguments)) return;

  const store::Reader file(database_path(database));
  const store::Settings& settings = file.settings();
  const store::Census census = file.census();
  const std::vector<store::Failure> failures = file.failures();
  const std::vector<store::Accuracy> accuracy = file.accuracy();
  const std::vector<store::Provenance> provenance = file.provenance();
  const std::vector<store::Origin> origins = file.origins();

  Facts facts(output);
  facts.add("file", file.path().filename().string(),
            "in " + std::filesystem::absolute(file.path()).parent_path().string());
  facts.add("format_version", std::int64_t{file.format_version()});
  facts.add("status", census.missing.empty() ? "complete" : "incomplete",
            census.missing.empty() ? "" : describe_missing(settings, census.missing, 1));
  facts.add("gap_min", settings.chart.gap_min, "the least p - 6 - 2e, in units of M");
  facts.add("p_max", settings.chart.p_max, "in units of M");
  facts.add("e_max", settings.chart.e_max);
  for (const store::Quantity& quantity : store::quantities) {
    if (settings.holds(quantity.grid)) add_grid(facts, settings, census, quantity.grid);
  }
  facts.add("amplitude_lmax", std::int64_t{settings.amplitude_l_max},
            settings.holds(store::Grid::amplitude) ? "" : "it has no amplitudes");
  add_redshift(facts, settings, census);
  if (!settings.holds(store::Grid::spin_flux)) facts.add("spin_fluxes", "none");
  facts.add("dropped_factor", settings.dropped_factor,
            "the error that skipped harmonics may cost, over the nodes' own");
  if (!census.faulty.empty()) {
    facts.add("known_fault", std::int64_t{std::ssize(census.faulty)},
              describe_faulty(census, file.format_version()));
  }
  add_accuracy(facts, accuracy);
  facts.add("settings", "gsfdb build", build_options(settings));
  for (const store::Provenance& run : provenance) {
    facts.add("provenance", run.date,
              fmt::format("{} by gsfdb {}, commit {}, {}", run.command, run.version, run.git_commit,
                          run.compiler));
  }
  add_origins(facts, origins);
  for (const store::Failure& failure : failures) {
    facts.add("failure", name_of(failure.node.grid),
              describe(settings, failure.node) + ": " + failure.message);
  }
  facts.finish();
}

}  // namespace gsfdb::tools
