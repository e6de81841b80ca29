#include "store/writer.hpp"

#include <cmath>
#include <initializer_list>
#include <stdexcept>

#include "store/checksum.hpp"
#include "store/schema.hpp"

namespace gsfdb::store {
namespace {

namespace fs = std::filesystem;
using sqlite::Connection;
using sqlite::Statement;
using std::int64_t;

static_assert(sizeof(Harmonic) == 4 * sizeof(double), "a blob holds harmonics as they are");

constexpr std::size_t max_message_length = 1000;

template <class... Values>
void run_statement(const Connection& connection, const char* sql, const Values&... values) {
  Statement statement(connection, sql);
  (statement.bind(values), ...);
  statement.step();
}

/// Inserts the columns, followed by their checksum.
template <class... Columns>
void insert_row(const Connection& connection, const char* sql, const Columns&... columns) {
  run_statement(connection, sql, columns..., checksum_of(columns...));
}

void require_finite(std::initializer_list<double> values) {
  for (const double value : values) {
    if (!std::isfinite(value)) throw std::invalid_argument("the result is not finite");
  }
}

}  // namespace

void require_storable(const ForceNode& force) {
  if (force.harmonics.empty() || force.harmonics.size() > max_harmonics) {
    throw std::invalid_argument("the result has " + std::to_string(force.harmonics.size()) +
                                " harmonics, outside [1, " + std::to_string(max_harmonics) + "]");
  }
  require_finite({force.alpha, force.error});
  for (const Harmonic& term : force.harmonics) {
    require_finite({term.radial_cons, term.radial_diss, term.torque_cons, term.torque_diss});
  }
}

void require_storable(const Fluxes& flux) {
  require_finite({flux.energy, flux.angular_momentum, flux.energy_infinity,
                  flux.angular_momentum_infinity, flux.energy_horizon,
                  flux.angular_momentum_horizon, flux.eccentric_excess, flux.error});
}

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
      connection.execute(schema::sql);
      const Chart& chart = settings.chart;
      insert_row(connection, "INSERT INTO settings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 int64_t{1}, chart.gap_min, chart.p_max, chart.e_max,
                 int64_t{settings.force_shape.along_p}, int64_t{settings.force_shape.along_e},
                 int64_t{settings.flux_shape.along_p}, int64_t{settings.flux_shape.along_e},
                 settings.force_tolerance, settings.flux_tolerance,
                 int64_t{settings.dipole_factor});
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

void Writer::insert(NodeId node, Orbit orbit, const ForceNode& force) {
  require_storable(force);
  const std::string sql = std::string("INSERT OR IGNORE INTO ") + name_of(node.grid) +
                          "_nodes VALUES (?, ?, ?, ?, ?, ?, ?)";
  insert_row(connection(), sql.c_str(), int64_t{node.index}, orbit.p, orbit.e, force.alpha,
             force.error, std::as_bytes(std::span(force.harmonics)));
}

void Writer::insert(int index, Orbit orbit, const Fluxes& flux) {
  require_storable(flux);
  insert_row(connection(),
             "INSERT OR IGNORE INTO flux_nodes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
             int64_t{index}, orbit.p, orbit.e, flux.energy, flux.angular_momentum,
             flux.energy_infinity, flux.angular_momentum_infinity, flux.energy_horizon,
             flux.angular_momentum_horizon, flux.eccentric_excess, flux.error);
}

void Writer::insert(const Failure& failure) {
  const Orbit orbit = checked_orbit(failure.node);
  run_statement(connection(), "INSERT OR REPLACE INTO failures VALUES (?, ?, ?, ?, ?)",
                std::string_view(name_of(failure.node.grid)), int64_t{failure.node.index}, orbit.p,
                orbit.e, std::string_view(failure.message).substr(0, max_message_length));
}

void Writer::insert(const Provenance& run) {
  insert_row(connection(), "INSERT OR IGNORE INTO provenance VALUES (?, ?, ?, ?, ?, ?)", run.date,
             run.command, run.version, run.git_commit, run.compiler);
}

void Writer::commit(const std::function<void()>& changes) {
  sqlite::Transaction transaction(connection());
  changes();
  connection().execute(
      "DELETE FROM failures WHERE (grid = 'force' AND node IN (SELECT node FROM force_nodes)) "
      "OR (grid = 'flux' AND node IN (SELECT node FROM flux_nodes)) "
      "OR (grid = 'dipole' AND node IN (SELECT node FROM dipole_nodes))");
  transaction.commit();
}

void Writer::add(int index, const ForceNode& force, Grid grid) {
  commit([&] { insert({grid, index}, checked_orbit({grid, index}), force); });
}

void Writer::add(int index, const Fluxes& flux) {
  commit([&] { insert(index, checked_orbit({Grid::flux, index}), flux); });
}

void Writer::add(const Failure& failure) {
  commit([&] { insert(failure); });
}

void Writer::add(const Provenance& run) {
  commit([&] { insert(run); });
}

void Writer::add(const Contents& contents) {
  require_settings(
      *this, {contents.chart, contents.force_shape, contents.flux_shape, settings().force_tolerance,
              settings().flux_tolerance, contents.dipole_factor});
  commit([&] {
    for (const Grid grid : {Grid::force, Grid::dipole}) {
      const auto& nodes = grid == Grid::force ? contents.forces : contents.dipoles;
      for (int index = 0; index < std::ssize(nodes); ++index) {
        insert({grid, index}, checked_orbit({grid, index}), nodes[index]);
      }
    }
    for (int index = 0; index < std::ssize(contents.fluxes); ++index) {
      insert(index, checked_orbit({Grid::flux, index}), contents.fluxes[index]);
    }
  });
}

void Writer::add(const Reader& other) {
  require_settings(other, settings());
  commit([&] {
    for (const Grid grid : {Grid::force, Grid::dipole}) {
      other.for_each_force(grid, [&](int index, Orbit orbit, const ForceNode& node) {
        insert({grid, index}, orbit, node);
      });
    }
    other.for_each_flux(
        [&](int index, Orbit orbit, const Fluxes& node) { insert(index, orbit, node); });
    for (const Failure& failure : other.failures()) insert(failure);
    for (const Provenance& run : other.provenance()) insert(run);
  });
}

void Writer::set_accuracy(const std::vector<Accuracy>& entries, const Provenance& run) {
  commit([&] {
    connection().execute("DELETE FROM accuracy");
    for (const Accuracy& entry : entries) {
      require_finite({entry.worst, entry.median, entry.tolerance});
      insert_row(connection(), "INSERT INTO accuracy VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                 entry.quantity, entry.region, entry.orbits, entry.worst, entry.median,
                 entry.tolerance, entry.seed);
    }
    insert(run);
  });
}

void write_contents(const fs::path& path, const Contents& contents, double force_tolerance,
                    double flux_tolerance) {
  if (fs::exists(path)) throw std::invalid_argument(path.string() + ": the file already exists");
  Writer writer(path, {contents.chart, contents.force_shape, contents.flux_shape, force_tolerance,
                       flux_tolerance, contents.dipole_factor});
  writer.add(contents);
}

}  // namespace gsfdb::store
