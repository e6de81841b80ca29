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
  const std::optional<store::Settings> begun = store::settings_if_begun(output);
  const bool as_format_1 =
      (begun && begun->fits_format_1()) || std::ranges::any_of(shards, [](const auto& path) {
        return store::Reader(path).format_version() == 1;
      });
  const auto settings_of = [&](const store::Reader& shard) {
    return as_format_1 ? cut_to_format_1(shard.settings()) : shard.settings();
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
