#include "generator/grid/merge.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "generator/grid/provenance.hpp"
#include "store/writer.hpp"

namespace gsfdb::grid {

store::Census merge(const std::filesystem::path& output,
                    const std::vector<std::filesystem::path>& shards) {
  if (shards.empty()) throw std::invalid_argument("there are no shards to merge");
  const store::Settings settings = store::Reader(shards.front()).settings();
  for (const auto& path : shards) {
    const store::Reader shard(path);
    const std::string mismatch = differences(shard.settings(), settings);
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
