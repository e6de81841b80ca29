// The peak memory of a build against the size of its grid. Instant solvers with the largest
// results stand in for the real ones, whose memory belongs to one orbit and would hide the rest.
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <exception>
#include <filesystem>

#include "generator/grid/build.hpp"

namespace {

using namespace gsfdb;

#ifdef __APPLE__
constexpr double rss_units_per_mb = 1 << 20;
#else
constexpr double rss_units_per_mb = 1 << 10;
#endif

/// The process's peak so far, in MB.
double peak_after_build(store::GridShape shape) {
  const auto path =
      std::filesystem::temp_directory_path() / fmt::format("gsfdb-bench-{}.sqlite", getpid());
  grid::Solvers solvers;
  solvers[store::Grid::force] = [](Orbit, double) {
    return store::ForceNode{std::vector<Harmonic>(store::max_harmonics)};
  };
  solvers[store::Grid::flux] = [](Orbit, double) { return Fluxes{}; };
  grid::build({path, {{0.02, 100, 0.8}, shape, shape, 1e-6, 1e-10}}, solvers, {});

  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double peak = static_cast<double>(usage.ru_maxrss) / rss_units_per_mb;
  fmt::print("{:3}x{:<3} nodes: file {:5.1f} MB, peak memory {:.1f} MB\n", shape.along_p,
             shape.along_e, static_cast<double>(std::filesystem::file_size(path)) / (1 << 20),
             peak);
  std::filesystem::remove(path);
  return peak;
}

}  // namespace

int main() try {
  const double small = peak_after_build({8, 6});
  const double ratio = peak_after_build({64, 48}) / small;
  fmt::print("64 times the nodes take {:.2f} times the memory\n", ratio);
  return ratio < 1.2 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
