#include "store/contents.hpp"

#include <stdexcept>
#include <utility>

#include "store/reader.hpp"

namespace gsfdb::store {

Contents read_contents(const std::filesystem::path& path) {
  const Reader file(path);
  const Settings& settings = file.settings();
  Contents contents;
  contents.chart = settings.chart;
  contents.dipole_factor = settings.dipole_factor;

  // Nodes arrive in the order of their indices, so memory grows only with what the file holds.
  int loaded = 0;
  for (const Quantity& quantity : quantities) {
    contents.*quantity.loaded_shape = settings.*quantity.shape;
    const auto load = [&]<class Type>(std::vector<Type> Contents::*nodes) {
      file.for_each_node(quantity.grid, [&](int index, Orbit, Node&& node) {
        if (index != std::ssize(contents.*nodes)) return;
        (contents.*nodes).push_back(std::get<Type>(std::move(node)));
        ++loaded;
      });
    };
    std::visit(load, quantity.nodes);
  }
  if (loaded == settings.node_count()) return contents;

  file.check_integrity();
  throw std::runtime_error(path.string() + ": the database is incomplete: " +
                           describe_missing(settings, file.census().missing, 2) +
                           "; to finish it, run gsfdb build on it with " + build_options(settings));
}

}  // namespace gsfdb::store
