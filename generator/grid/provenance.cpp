#include "generator/grid/provenance.hpp"

#include <ctime>
#include <utility>

#include "git_commit.hpp"

namespace gsfdb::grid {

store::Provenance this_run(std::string command) {
  const std::time_t now = std::time(nullptr);
  std::tm utc{};
  gmtime_r(&now, &utc);
  char date[32] = {};
  std::strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", &utc);
  return {date, std::move(command), GSFDB_VERSION, GSFDB_GIT_COMMIT, GSFDB_COMPILER};
}

}  // namespace gsfdb::grid
