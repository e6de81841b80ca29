// gsfdb merge: joins the shards of a build.
#include "generator/grid/merge.hpp"

#include <fmt/format.h>

#include "tools/command.hpp"

namespace gsfdb::tools {

void run_merge(const Arguments& arguments) {
  std::string output;
  std::vector<std::string> shards;
  CommandLine line(
      {.usage = "merge --db OUT SHARD...",
       .description =
           "Joins the files that gsfdb build --shard wrote. Their settings must be equal. OUT is "
           "created, or\nadded to. If orbits are still missing, it names them and the exit status "
           "is 1.",
       .example = "gsfdb merge --db grid.sqlite shard-0.sqlite shard-1.sqlite shard-2.sqlite"});
  line.required("db", "OUT", &output, "the database to write");
  line.positional(&shards);
  if (!line.parse(arguments)) return;

  const store::Census census = grid::merge(output, {shards.begin(), shards.end()});
  const store::Reader merged(output);
  const store::Settings& settings = merged.settings();
  for (const std::string& shard : shards) {
    const std::string lost = left_out(store::Reader(shard).settings(), settings);
    if (lost.empty()) continue;
    print_warning(fmt::format("{}: its {} are left out, as other files of this build lack them",
                              shard, lost));
  }
  if (!census.faulty.empty()) {
    print_warning(fmt::format("{}: {}", output, describe_faulty(census, merged.format_version())));
  }
  if (!census.missing.empty()) {
    throw std::runtime_error(fmt::format(
        "{}: the shards are merged, but {}; merge the other shards into it, or run gsfdb build on "
        "it with {}",
        output, describe_missing(settings, census.missing, 20), build_options(settings)));
  }
  print_progress(
      fmt::format("{}: the database is complete, with {} orbits", output, settings.node_count()));
}

}  // namespace gsfdb::tools
