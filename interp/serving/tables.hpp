// A database, ready to serve.
#pragma once

#include <filesystem>

#include <gsfdb/model.hpp>

#include "interp/serving/amplitude_table.hpp"
#include "interp/serving/cache.hpp"
#include "interp/serving/flux_table.hpp"
#include "interp/serving/force_table.hpp"
#include "interp/serving/lazy_table.hpp"
#include "interp/serving/spin_flux_table.hpp"
#include "interp/serving/time_mean_table.hpp"

namespace gsfdb::detail {

/// opening/build_tables.hpp fills this. Each table is built when it is first used.
struct Tables {
  std::filesystem::path source;
  Domain domain;
  bool has_redshift = false;
  bool has_spin_fluxes = false;
  int amplitude_l_max = 0;  ///< 0 if there are no amplitudes.

  LazyTable<ForceTable> force;
  LazyTable<FluxTable> fluxes;
  LazyTable<TimeMeanTable> time_means;
  LazyTable<AmplitudeTable> amplitudes;
  LazyTable<SpinFluxTable> spin_fluxes;
  Cache cache;
};

}  // namespace gsfdb::detail
