// What a finished database holds, in memory.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <vector>

#include <gsfdb/orbit.hpp>

#include "store/grid.hpp"
#include "store/nodes.hpp"
#include "store/settings.hpp"

namespace gsfdb::store {

/// Tells the file that was read from another that later takes its place.
struct FileIdentity {
  std::filesystem::path path = {};  ///< Absolute, as the working directory may change.
  std::int64_t fingerprint = 0;     ///< Of the settings, and of the nodes that were loaded.
};

struct Contents {
  Chart chart;
  GridShape force_shape;
  GridShape flux_shape;
  std::vector<ForceNode> forces;        ///< By node index.
  std::vector<Fluxes> fluxes;           ///< By node index.
  GridShape dipole_factor = {1, 1};     ///< See dipole_shape.
  std::vector<ForceNode> dipoles = {};  ///< The part of `forces` due to l = m = 1, by node index.
  bool has_redshift = false;            ///< Whether `forces` hold it.
  GridShape amplitude_shape = {};       ///< 0x0 if the file has no amplitudes,
  int amplitude_l_max = 0;              ///< and then this is 0.
  /// By node index. They are written with the rest, but `read_contents` leaves them out.
  std::vector<Multipoles> amplitudes = {};
  FileIdentity file = {};
  GridShape spin_flux_shape = {};                  ///< 0x0 if the file has no spin fluxes.
  std::vector<Fluxes> spin_fluxes = {};            ///< By node index.
  double dropped_factor = default_dropped_factor;  ///< See `Settings`.
};

/// Reads and checks all but the amplitudes, whose table it does not touch. Throws
/// std::runtime_error with the path and the cause, also if any of these nodes is missing. The
/// errors of nodes from a solver with a known fault are widened to allow for it.
/// If `take_dipole` is set, it gets the dipole's nodes in order, in place of `Contents::dipoles`.
Contents read_contents(const std::filesystem::path& path,
                       const std::function<void(const ForceNode&)>& take_dipole = {});

/// The same for the amplitudes of a file that `read_contents` has read, by node index. It throws
/// too if the file has none, or if another database has taken its place since.
std::vector<Multipoles> read_amplitudes(const FileIdentity& opened);

}  // namespace gsfdb::store
