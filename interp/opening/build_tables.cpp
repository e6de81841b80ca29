#include "interp/opening/build_tables.hpp"

#include <utility>

#include "interp/opening/build_amplitudes.hpp"
#include "interp/opening/build_fluxes.hpp"
#include "interp/opening/build_force.hpp"
#include "interp/opening/build_spin_fluxes.hpp"
#include "interp/opening/build_time_means.hpp"
#include "interp/opening/fork_delay.hpp"

namespace gsfdb::detail {
namespace {

std::vector<Multipoles> amplitudes_of(const store::Contents& contents) {
  if (!contents.amplitudes.empty()) return contents.amplitudes;  // They were made in memory.
  const ForkDelay delay;
  return store::read_amplitudes(contents.file);
}

/// The dipole is most of the memory, and is kept apart, to be freed as soon as the force is built.
std::shared_ptr<const Tables> lazy_tables(store::Contents contents,
                                          const std::shared_ptr<const DipoleNodes>& dipoles,
                                          std::filesystem::path path, const Kernels& kernels) {
  const auto tables = std::make_shared<Tables>();
  tables->source = std::move(path);
  tables->domain = {contents.chart.gap_min, contents.chart.p_max, contents.chart.e_max};
  tables->has_redshift = contents.has_redshift;
  tables->has_spin_fluxes = !contents.spin_fluxes.empty();
  tables->amplitude_l_max = contents.amplitude_l_max;

  const auto nodes = std::make_shared<const store::Contents>(std::move(contents));
  tables->force.build_with([nodes, dipoles, &fluxes = tables->fluxes, &kernels] {
    return build_force(*nodes, *dipoles, *fluxes, kernels);
  });
  tables->fluxes.build_with([nodes, &kernels] { return build_fluxes(*nodes, kernels); });
  tables->time_means.build_with([nodes, &kernels] { return build_time_means(*nodes, kernels); });
  tables->amplitudes.build_with([nodes, &kernels] {
    return build_amplitudes(nodes->chart, nodes->amplitude_shape, amplitudes_of(*nodes),
                            kernels.transform);
  });
  tables->spin_fluxes.build_with([nodes, &fluxes = tables->fluxes, &kernels] {
    return build_spin_fluxes(*nodes, *fluxes, kernels);
  });
  return tables;
}

std::shared_ptr<const Tables> open_tables(const std::filesystem::path& database) {
  const auto dipoles = std::make_shared<DipoleNodes>();
  const ForkDelay delay;
  return lazy_tables(
      store::read_contents(database, [&](const store::ForceNode& node) { dipoles->add(node); }),
      dipoles, database, supported_kernels().front());
}

}  // namespace

std::shared_ptr<const Tables> build_tables(store::Contents contents, std::filesystem::path path,
                                           const Kernels& kernels) {
  const auto dipoles = std::make_shared<DipoleNodes>();
  for (const store::ForceNode& node : std::exchange(contents.dipoles, {})) dipoles->add(node);
  return lazy_tables(std::move(contents), dipoles, std::move(path), kernels);
}

}  // namespace gsfdb::detail

namespace gsfdb {

Model::Model() : Model(default_database()) {}

Model::Model(const std::filesystem::path& database) : Model(detail::open_tables(database)) {}

}  // namespace gsfdb
