// Finds the shipped database from where this code was loaded, so that a prefix can be moved.
#include <dlfcn.h>

#include <cstdlib>
#include <stdexcept>
#include <system_error>
#include <vector>

#include <gsfdb/model.hpp>

namespace gsfdb {
namespace {

namespace fs = std::filesystem;

constexpr char file_name[] = "gsfdb.sqlite";

/// The library or program that holds this code, then the running program.
std::vector<fs::path> binaries() {
  std::vector<fs::path> paths;
  // For a program, the loader knows only the name that started it, which may be no path.
  Dl_info info{};
  if (dladdr(file_name, &info) != 0 && fs::path(info.dli_fname).has_parent_path()) {
    paths.emplace_back(info.dli_fname);
  }
  paths.emplace_back("/proc/self/exe");
  return paths;
}

}  // namespace

fs::path default_database() {
  const char* named = std::getenv("GSFDB_DATABASE");
  if (named != nullptr && *named != '\0') return named;

  std::error_code error;
  for (const fs::path& binary : binaries()) {
    const fs::path folder = fs::canonical(binary, error).parent_path();
    if (error) continue;
    // The last is the place inside the Python package.
    for (const char* data : {GSFDB_DATA_FROM_LIBDIR, GSFDB_DATA_FROM_BINDIR, "gsfdb_data"}) {
      fs::path installed = (folder / data / file_name).lexically_normal();
      if (fs::is_regular_file(installed, error)) return installed;
    }
  }
  fs::path in_source = fs::path(GSFDB_DATA_IN_SOURCE) / file_name;
  if (fs::is_regular_file(in_source, error)) return in_source;
  throw std::runtime_error("the shipped database is neither installed with gsfdb nor at " +
                           in_source.string() + "; set GSFDB_DATABASE to its path");
}

}  // namespace gsfdb
