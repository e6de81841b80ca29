#include "store/writer.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "store/columns.hpp"
#include "store/format.hpp"

namespace gsfdb::store {
namespace {

namespace fs = std::filesystem;
using sqlite::Connection;
using sqlite::Statement;
using std::int64_t;

constexpr std::size_t max_message_length = 1000;

/// `settings`, with the chart and the grids of `contents`.
Settings with_grids_of(const Contents& contents, Settings settings) {
  settings.chart = contents.chart;
  settings.dipole_factor = contents.dipole_factor;
  settings.has_redshift = contents.has_redshift;
  settings.amplitude_l_max = contents.amplitude_l_max;
  settings.dropped_factor = contents.dropped_factor;
  for (const Quantity& quantity : quantities) {
    settings.*quantity.shape = contents.*quantity.loaded_shape;
    if (quantity.has_own_settings() && !quantity.is_wanted(settings))
      settings.*quantity.tolerance = 0;
  }
  return settings;
}

void require_settings(const fs::path& path, const Settings& found, const Settings& wanted) {
  const std::string mismatch = differences(found, wanted);
  if (!mismatch.empty()) {
    throw std::invalid_argument(path.string() + ": it was built with other settings: " + mismatch);
  }
}

}  // namespace

Connection Writer::open_or_create(const fs::path& path, const Settings& settings) {
  require_valid(settings);
  Connection connection = open(path, sqlite::Access::create);
  if (connection.file_size() == 0) {
    // One transaction, so that a crash leaves an empty file, with which the next run starts over.
    sqlite::Transaction transaction(connection);
    const bool another_came_first = connection.file_size() > 0;
    if (!another_came_first) {
      create_tables(connection, settings);
      transaction.commit();
    }
  }
  return connection;
}

Writer::Writer(const fs::path& path) : Reader(open(path, sqlite::Access::write)) {}

Writer::Writer(const fs::path& path, const Settings& settings)
    : Reader(open_or_create(path, settings)) {
  require_settings(path, this->settings(), settings);
}

void Writer::require_writable() {
  const sqlite::Transaction never_committed(connection());
  connection().execute("DELETE FROM settings");
}

void Writer::compact() { connection().execute("VACUUM"); }

Orbit Writer::checked_orbit(NodeId node) const {
  if (node.index < 0 || node.index >= settings().shape(node.grid).size()) {
    throw std::out_of_range(std::string(name_of(node.grid)) + " node " +
                            std::to_string(node.index) + " is outside the grid");
  }
  return settings().orbit(node);
}

bool Writer::make_room(NodeId node, int revision) {
  const std::string where =
      std::string(" FROM ") + quantity_of(node.grid).table + " WHERE node = ?";
  const bool has_revisions = records_revisions(format_version());
  int64_t stored = unknown_revision;
  {
    Statement row(connection(), ((has_revisions ? "SELECT revision" : "SELECT 0") + where).c_str());
    row.bind(int64_t{node.index});
    if (!row.step()) return true;
    row.read(stored);
  }
  if (!has_revisions || !has_known_fault(node.grid, static_cast<int>(stored)) ||
      has_known_fault(node.grid, revision)) {
    return false;
  }
  Statement removal(connection(), ("DELETE" + where).c_str());
  removal.bind(int64_t{node.index});
  removal.step();
  return true;
}

bool Writer::insert(StoredNode stored) {
  const NodeId node = stored.id;
  Node& values = stored.values;
  if (auto* force = std::get_if<ForceNode>(&values); force != nullptr && !settings().has_redshift) {
    force->redshift = force->redshift_error = 0;
  }
  require_storable(node.grid, values);
  if (!has_all_multipoles(values, settings().amplitude_l_max)) {
    throw std::invalid_argument("the result does not end at l_max = " +
                                std::to_string(settings().amplitude_l_max));
  }
  if (!make_room(node, stored.revision)) return false;
  NewRow row(connection(), quantity_of(node.grid).table, column_names(node.grid, format_version()));
  row.add(int64_t{node.index}, stored.orbit.p, stored.orbit.e);
  write_columns(values, format_version(), row);
  if (records_revisions(format_version())) row.add(int64_t{stored.revision});
  row.insert();

  // A row that was deleted, to be solved again, has left its origin behind.
  if (keeps_origins()) {
    Statement forget(connection(), "DELETE FROM origins WHERE grid = ? AND node = ?");
    forget.bind(name_of(node.grid));
    forget.bind(int64_t{node.index});
    forget.step();
  }
  return true;
}

void Writer::insert(const Origin& origin) {
  if (!keeps_origins()) return;
  NewRow row(connection(), "origins", Origin::columns());
  row.add(std::string_view(name_of(origin.node.grid)), int64_t{origin.node.index}, origin.source,
          origin.source_node);
  row.insert();
}

void Writer::insert(const Failure& failure) {
  const Orbit orbit = checked_orbit(failure.node);
  Statement row(connection(), "INSERT OR REPLACE INTO failures VALUES (?, ?, ?, ?, ?)");
  row.bind(name_of(failure.node.grid));
  row.bind(int64_t{failure.node.index});
  row.bind(orbit.p);
  row.bind(orbit.e);
  row.bind(std::string_view(failure.message).substr(0, max_message_length));
  row.step();
}

void Writer::insert(const Provenance& run) {
  NewRow row(connection(), "provenance", Provenance::columns());
  row.add(run.date, run.command, run.version, run.git_commit, run.compiler);
  row.insert();
}

void Writer::commit(const std::function<void()>& changes) {
  sqlite::Transaction transaction(connection());
  changes();
  for (const Quantity& quantity : quantities_in(format_version())) {
    const std::string sql =
        std::string("DELETE FROM failures WHERE grid = ? AND node IN (SELECT node FROM ") +
        quantity.table + ")";
    Statement forget_solved(connection(), sql.c_str());
    forget_solved.bind(quantity.name);
    forget_solved.step();
  }
  transaction.commit();
}

void Writer::add(NodeId node, const Node& values) {
  commit([&] { insert({node, checked_orbit(node), values}); });
}

void Writer::add(const Failure& failure) {
  commit([&] { insert(failure); });
}

void Writer::add(const Provenance& run) {
  commit([&] { insert(run); });
}

void Writer::add(const Contents& contents) {
  require_settings(path(), settings(), with_grids_of(contents, settings()));
  commit([&] {
    for (const Quantity& quantity : quantities) {
      const auto insert_all = [&](auto nodes) {
        for (NodeId node{quantity.grid, 0}; const auto& values : contents.*nodes) {
          insert({node, checked_orbit(node), values});
          ++node.index;
        }
      };
      std::visit(insert_all, quantity.nodes);
    }
  });
}

void Writer::add(const Reader& other) {
  require_settings(other.path(), fit_to_begun(other.settings(), settings()), settings());
  commit([&] {
    PerGrid<std::vector<bool>> added;
    for (const Quantity& quantity : quantities) {
      const Grid grid = quantity.grid;
      added[grid].resize(other.settings().shape(grid).size());
      if (!settings().holds(grid)) continue;
      other.for_each_node(grid, [&](StoredNode&& node) {
        const int index = node.id.index;
        added[grid][index] = insert(std::move(node));
      });
    }
    for (const Origin& origin : other.origins()) {
      if (added[origin.node.grid][origin.node.index]) insert(origin);
    }
    for (const Failure& failure : other.failures()) {
      if (settings().holds(failure.node.grid)) insert(failure);
    }
    for (const Provenance& run : other.provenance()) insert(run);
  });
}

int Writer::reuse(const Reader& other, const Placement& place, const Provenance& run) {
  const std::string source = other.path().filename().string();
  int added = 0;
  commit([&] {
    for (const Quantity& quantity : quantities) {
      const Grid grid = quantity.grid;
      if (!settings().holds(grid)) continue;
      other.for_each_node(grid, [&](StoredNode&& found) {
        const std::optional<int> index = place(found);
        if (!index) return;
        const NodeId node{grid, *index};
        if (!insert({node, checked_orbit(node), std::move(found.values), found.revision})) return;
        insert(Origin{node, source, found.id.index});
        ++added;
      });
    }
    if (added == 0) return;
    for (const Provenance& earlier : other.provenance()) insert(earlier);
    insert(run);
  });
  return added;
}

void Writer::add_accuracy(const std::vector<Accuracy>& entries, const Provenance& run) {
  commit([&] {
    const std::vector<Accuracy> earlier = accuracy();
    for (const Accuracy& entry : entries) {
      if (!std::isfinite(entry.worst + entry.median + entry.tolerance)) {
        throw std::runtime_error(path().string() + ": the " + entry.quantity +
                                 " error is not finite, so the accuracy is not recorded");
      }
      if (std::ranges::find(earlier, entry) != earlier.end()) continue;
      NewRow row(connection(), "accuracy", Accuracy::columns());
      row.add(entry.quantity, entry.region, entry.orbits, entry.worst, entry.median,
              entry.tolerance, entry.seed);
      row.insert();
    }
    insert(run);
  });
}

std::optional<Settings> settings_if_begun(const fs::path& path) {
  if (std::error_code ignored; !fs::exists(path, ignored)) return std::nullopt;
  // Undoing a creation that was cut short leaves an empty file.
  const Connection connection = Writer::open(path, sqlite::Access::create);
  if (connection.file_size() == 0) return std::nullopt;
  return read_settings(connection, recognize_format(connection));
}

void write_contents(const fs::path& path, const Contents& contents, double force_tolerance,
                    double flux_tolerance) {
  if (fs::exists(path)) throw std::invalid_argument(path.string() + ": the file already exists");
  Settings settings;
  for (const Quantity& quantity : quantities) settings.*quantity.tolerance = force_tolerance;
  settings.flux_tolerance = flux_tolerance;
  Writer writer(path, with_grids_of(contents, settings));
  writer.add(contents);
}

}  // namespace gsfdb::store
