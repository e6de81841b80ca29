#include "store/contents.hpp"

#include <stdexcept>
#include <utility>

#include "store/checksum.hpp"
#include "store/reader.hpp"

namespace gsfdb::store {
namespace {

[[noreturn]] void fail_incomplete(const Reader& file) {
  file.check_integrity();
  file.require_complete();
  throw std::runtime_error(file.path().string() +
                           ": the database was incomplete as it was read; open it again");
}

/// Passes on each of the quantity's nodes in the order of their indices, and returns their digest.
template <class Type>
std::int64_t read_all(const Reader& file, Grid grid, const auto& take) {
  int count = 0;
  const std::int64_t digest = file.for_each_node(grid, [&](StoredNode&& node) {
    if (node.id.index != count) return;
    ++count;
    Type& values = std::get<Type>(node.values);
    if (node.has_known_fault()) values.error = error_with_known_fault(node.orbit, values.error);
    take(std::move(values));
  });
  if (count != file.settings().shape(grid).size()) fail_incomplete(file);
  return digest;
}

/// Memory grows only with what the file holds, whatever its settings claim.
template <class Type>
std::int64_t load(const Reader& file, Grid grid, std::vector<Type>& nodes) {
  return read_all<Type>(file, grid, [&](Type&& values) { nodes.push_back(std::move(values)); });
}

/// `digest` reads one of the quantities that are loaded on opening.
std::int64_t fingerprint_of(const Reader& file, auto digest) {
  Checksum fingerprint;
  fingerprint.add(build_options(file.settings()));
  for (const Quantity& quantity : quantities) {
    if (!quantity.loads_on_first_use) fingerprint.add(digest(quantity));
  }
  return fingerprint.value();
}

}  // namespace

Contents read_contents(const std::filesystem::path& path,
                       const std::function<void(const ForceNode&)>& take_dipole) {
  const Reader file(path);
  const Settings& settings = file.settings();
  Contents contents;
  contents.chart = settings.chart;
  contents.dipole_factor = settings.dipole_factor;
  contents.has_redshift = settings.has_redshift;
  contents.amplitude_l_max = settings.amplitude_l_max;
  contents.dropped_factor = settings.dropped_factor;
  for (const Quantity& quantity : quantities) {
    contents.*quantity.loaded_shape = settings.*quantity.shape;
  }
  contents.file.path = std::filesystem::absolute(path);
  contents.file.fingerprint = fingerprint_of(file, [&](const Quantity& quantity) {
    if (quantity.grid == Grid::dipole && take_dipole) {
      return read_all<ForceNode>(file, quantity.grid, take_dipole);
    }
    return std::visit([&](auto nodes) { return load(file, quantity.grid, contents.*nodes); },
                      quantity.nodes);
  });
  return contents;
}

std::vector<Multipoles> read_amplitudes(const FileIdentity& opened) {
  const Reader file(opened.path);
  const std::int64_t fingerprint = fingerprint_of(file, [&](const Quantity& quantity) {
    return file.for_each_node(quantity.grid, [](StoredNode&&) {});
  });
  if (fingerprint != opened.fingerprint) {
    throw std::runtime_error(opened.path.string() +
                             ": another database has replaced the one that was opened, so its "
                             "amplitudes cannot be loaded; open the file again");
  }
  if (!file.settings().holds(Grid::amplitude)) {
    throw std::runtime_error(opened.path.string() +
                             ": the database has no amplitudes; gsfdb build --reuse makes a copy "
                             "that has them");
  }
  std::vector<Multipoles> amplitudes;
  load(file, Grid::amplitude, amplitudes);
  return amplitudes;
}

}  // namespace gsfdb::store
