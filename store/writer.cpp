#include "store/writer.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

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
  for (const Quantity& quantity : quantities) {
    settings.*quantity.shape = contents.*quantity.loaded_shape;
  }
  return settings;
}

}  // namespace

void require_settings(const Reader& file, const Settings& settings) {
  const std::string mismatch = differences(file.settings(), settings);
  if (!mismatch.empty()) {
    throw std::invalid_argument(file.path().string() +
                                ": it was built with other settings: " + mismatch);
  }
}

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
  require_settings(*this, settings);
}

void Writer::require_writable() {
  const sqlite::Transaction never_committed(connection());
  connection().execute("DELETE FROM settings");
}

Orbit Writer::checked_orbit(NodeId node) const {
  if (node.index < 0 || node.index >= settings().shape(node.grid).size()) {
    throw std::out_of_range(std::string(name_of(node.grid)) + " node " +
                            std::to_string(node.index) + " is outside the grid");
  }
  return settings().orbit(node);
}

void Writer::insert(NodeId node, Orbit orbit, const Node& values) {
  require_storable(node.grid, values);
  NewRow row(connection(), quantity_of(node.grid).table, column_names(node.grid));
  row.add(int64_t{node.index}, orbit.p, orbit.e);
  write_columns(values, row);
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
  commit([&] { insert(node, checked_orbit(node), values); });
}

void Writer::add(const Failure& failure) {
  commit([&] { insert(failure); });
}

void Writer::add(const Provenance& run) {
  commit([&] { insert(run); });
}

void Writer::add(const Contents& contents) {
  require_settings(*this, with_grids_of(contents, settings()));
  commit([&] {
    for (const Quantity& quantity : quantities) {
      const auto insert_all = [&](auto nodes) {
        for (NodeId node{quantity.grid, 0}; const auto& values : contents.*nodes) {
          insert(node, checked_orbit(node), values);
          ++node.index;
        }
      };
      std::visit(insert_all, quantity.nodes);
    }
  });
}

void Writer::add(const Reader& other) {
  require_settings(other, settings());
  commit([&] {
    for (const Quantity& quantity : quantities) {
      other.for_each_node(quantity.grid, [&](int index, Orbit orbit, const Node& values) {
        insert({quantity.grid, index}, orbit, values);
      });
    }
    for (const Failure& failure : other.failures()) insert(failure);
    for (const Provenance& run : other.provenance()) insert(run);
  });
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
