#include "store/contents.hpp"

#include <stdexcept>
#include <utility>

#include "store/reader.hpp"

namespace gsfdb::store {

Contents read_contents(const std::filesystem::path& path) {
  const Reader file(path);
  const Settings& settings = file.settings();
  Contents contents{settings.chart,        settings.force_shape, settings.flux_shape, {}, {},
                    settings.dipole_factor};

  // Nodes arrive in the order of their indices, so memory grows only with what the file holds.
  for (const Grid grid : {Grid::force, Grid::dipole}) {
    std::vector<ForceNode>& nodes = grid == Grid::force ? contents.forces : contents.dipoles;
    file.for_each_force(grid, [&](int index, Orbit, ForceNode&& force) {
      if (index == std::ssize(nodes)) nodes.push_back(std::move(force));
    });
  }
  file.for_each_flux([&](int index, Orbit, const Fluxes& flux) {
    if (index == std::ssize(contents.fluxes)) contents.fluxes.push_back(flux);
  });
  if (std::ssize(contents.forces) + std::ssize(contents.fluxes) + std::ssize(contents.dipoles) ==
      settings.node_count()) {
    return contents;
  }

  file.check_integrity();
  throw std::runtime_error(path.string() + ": the database is incomplete: " +
                           describe_missing(settings, file.census().missing, 2) +
                           "; to finish it, run gsfdb build on it with " + build_options(settings));
}

}  // namespace gsfdb::store
