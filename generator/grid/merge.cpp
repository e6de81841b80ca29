#include "generator/grid/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "generator/grid/provenance.hpp"
#include "store/writer.hpp"

namespace gsfdb::grid {

store::Census merge(const std::filesystem::path& output,
                    const std::vector<std::filesystem::path>& shards) {
  if (shards.empty()) throw std::invalid_argument("there are no shards to merge");
  // What the oldest of the files lacks is left out of all.
  std::optional<store::Settings> oldest = store::settings_if_begun(output);
  int format = oldest ? oldest->oldest_format() : store::newest_format;
  for (const auto& path : shards) {
    const store::Reader shard(path);
    if (shard.format_version() >= format) continue;
    format = shard.format_version();
    oldest = shard.settings();
  }
  const auto settings_of = [&](const store::Reader& shard) {
    return oldest ? fit_to_begun(shard.settings(), *oldest, format) : shard.settings();
  };
  const store::Settings settings = settings_of(store::Reader(shards.front()));
  for (const auto& path : shards) {
    const store::Reader shard(path);
    const std::string mismatch = differences(settings_of(shard), settings);
    if (!mismatch.empty()) {
      throw std::invalid_argument(fmt::format("{}: it was built with other settings than {}: {}",
                                              path.string(), shards.front().string(), mismatch));
    }
    shard.check_integrity();
  }

  store::Writer file(output, settings);
  file.check_integrity();
  for (const auto& path : shards) {
    if (!std::filesystem::equivalent(path, output)) file.add(store::Reader(path));
  }
  file.add(this_run("merge"));
  return file.census();
}

}  // namespace gsfdb::grid
