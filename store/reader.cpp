#include "store/reader.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "store/checksum.hpp"
#include "store/schema.hpp"

namespace gsfdb::store {
namespace {

namespace fs = std::filesystem;
using sqlite::Access;
using sqlite::Connection;
using sqlite::Statement;

/// The fields of the first 100 bytes: "Database File Format" in SQLite's documentation, Sec. 1.3.
class Header {
 public:
  static constexpr int size = 100;

  explicit Header(const Connection& connection) : bytes_(connection.file_start(size)) {}

  bool is_sqlite() const { return std::memcmp(bytes_.data(), "SQLite format 3", 16) == 0; }
  std::int64_t page_size() const { return field(16, 2) == 1 ? 65536 : field(16, 2); }
  std::int64_t pages() const { return field(28, 4); }
  std::int64_t user_version() const { return field(60, 4); }
  std::int64_t application_id() const { return field(68, 4); }

 private:
  std::int64_t field(int offset, int length) const {
    std::int64_t value = 0;
    for (int i = 0; i < length; ++i) value = 256 * value + bytes_[offset + i];
    return value;
  }

  std::vector<unsigned char> bytes_;
};

void require_regular_file(const fs::path& path, bool may_be_missing) {
  if (path.empty()) throw std::runtime_error("the database's path is empty");
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  std::string cause;
  if (status.type() == fs::file_type::not_found) {
    if (!may_be_missing) cause = "no such file";
  } else if (error) {
    cause = error.message();
  } else if (!fs::is_regular_file(status)) {
    cause = fs::is_directory(status) ? "this is a directory, not a database"
                                     : "this is not a regular file";
  }
  if (!cause.empty()) throw std::runtime_error(path.string() + ": " + cause);
}

/// Looks at the raw bytes, as SQLite itself might repair or convert a stranger's file.
void require_our_format(const Connection& connection) {
  const Header header(connection);
  if (!header.is_sqlite()) connection.fail("not a gsfdb database: it is not an SQLite file");
  if (connection.file_size() < Header::size) {
    connection.fail("the file is truncated: it ends within its header");
  }
  if (header.application_id() != schema::application_id) {
    connection.fail("not a gsfdb database: it is another application's SQLite file");
  }
  if (header.user_version() > schema::version) {
    connection.fail("the database is too new: its format version is " +
                    std::to_string(header.user_version()) + ", and this gsfdb reads up to " +
                    std::to_string(schema::version) + "; update gsfdb");
  }
  if (header.user_version() < 1) connection.fail("the database is damaged: no format version");
}

void require_whole(const Connection& connection) {
  // The read lock keeps a running build from growing the file between the two looks. SQLite
  // refuses the lock if whole pages are missing.
  std::exception_ptr refusal;
  try {
    connection.execute("BEGIN; PRAGMA schema_version");
  } catch (const std::runtime_error&) {
    refusal = std::current_exception();
  }
  const Header header(connection);
  const std::int64_t size = connection.file_size();
  const std::int64_t expected = header.pages() * header.page_size();
  if (size < expected) {
    connection.fail("the file is truncated: it has " + std::to_string(size) + " of " +
                    std::to_string(expected) + " bytes");
  }
  if (refusal) std::rethrow_exception(refusal);
  connection.execute("COMMIT");
}

/// Reads the columns of a row, and tells whether they match the checksum that follows them.
template <class... Columns>
bool read_row(Statement& row, Columns&... columns) {
  (row.read(columns), ...);
  std::int64_t checksum = 0;
  row.read(checksum);
  return checksum == checksum_of(columns...);
}

[[noreturn]] void fail_checksum(const Connection& connection, const std::string& what) {
  connection.fail("the database is damaged: wrong checksum for " + what);
}

Settings read_settings(const Connection& connection) {
  Statement row(connection,
                "SELECT id, gap_min, p_max, e_max, force_along_p, force_along_e, flux_along_p, "
                "flux_along_e, force_tolerance, flux_tolerance, dipole_factor, checksum "
                "FROM settings");
  if (!row.step()) connection.fail("the database is damaged: it has no settings");
  Settings settings;
  Chart& chart = settings.chart;
  std::int64_t id = 0;
  std::int64_t counts[5] = {};
  const bool intact =
      read_row(row, id, chart.gap_min, chart.p_max, chart.e_max, counts[0], counts[1], counts[2],
               counts[3], settings.force_tolerance, settings.flux_tolerance, counts[4]);
  if (!intact) fail_checksum(connection, "the settings");
  const auto narrowed = [](std::int64_t count) {
    return static_cast<int>(std::clamp<std::int64_t>(count, 0, INT32_MAX));
  };
  settings.force_shape = {narrowed(counts[0]), narrowed(counts[1])};
  settings.flux_shape = {narrowed(counts[2]), narrowed(counts[3])};
  settings.dipole_factor = narrowed(counts[4]);
  try {
    require_valid(settings);
  } catch (const std::domain_error& error) {
    connection.fail(std::string("the database's settings are invalid: ") + error.what());
  }
  return settings;
}

}  // namespace

std::string describe_missing(const Settings& settings, const std::vector<NodeId>& missing,
                             std::size_t named) {
  std::string text = std::to_string(missing.size()) + " of " +
                     std::to_string(settings.node_count()) + " orbits are missing: ";
  for (std::size_t i = 0; i < std::min(named, missing.size()); ++i) {
    text += (i == 0 ? "" : ", ") + describe(settings, missing[i]);
  }
  if (missing.size() > named) text += " and " + std::to_string(missing.size() - named) + " more";
  return text;
}

Connection Reader::open(const fs::path& path, Access access) {
  require_regular_file(path, access == Access::create);
  Connection connection(path, access);
  if (connection.file_size() > 0) require_our_format(connection);
  if (!connection.recover()) {
    if (!connection.has_locks()) {
      connection.fail(
          "a write is under way or was interrupted, and this file system has no POSIX locks to "
          "tell "
          "which; once no build runs, copy the file with its -journal to a local disk, and open it "
          "there");
    }
    connection = Connection(path, Access::write);
    if (!connection.recover()) {
      connection.fail("a write was interrupted, and undoing it needs write access to the file");
    }
  }
  if (connection.file_size() > 0) {
    require_whole(connection);
  } else if (access != Access::create) {
    connection.fail("the file is empty");
  }
  // Rows are read once, in order, so a small cache is fastest, and it bounds the memory.
  connection.execute("PRAGMA cell_size_check = ON; PRAGMA cache_size = 32");
  return connection;
}

Reader::Reader(const fs::path& path) : Reader(open(path, Access::read)) {}

Reader::Reader(Connection connection)
    : connection_(std::move(connection)), settings_(read_settings(connection_)) {}

int Reader::format_version() const { return static_cast<int>(Header(connection_).user_version()); }

int Reader::checked_index(Grid grid, std::int64_t index) const {
  if (index < 0 || index >= settings_.shape(grid).size()) {
    connection_.fail(std::string("the database is damaged: ") + name_of(grid) + " node " +
                     std::to_string(index) + " is outside the grid");
  }
  return static_cast<int>(index);
}

void Reader::check_node(NodeId node, Orbit orbit, bool checksum_matches) const {
  if (!checksum_matches) fail_checksum(connection_, describe(settings_, node));
  // Another machine's exp and sin may round differently.
  const Orbit expected = settings_.orbit(node);
  if (!(std::abs(orbit.p / expected.p - 1) < 1e-12 && std::abs(orbit.e / expected.e - 1) < 1e-12)) {
    connection_.fail("the database is damaged: " + describe(settings_, node) +
                     " holds another orbit");
  }
}

void Reader::for_each_force(Grid grid,
                            const std::function<void(int, Orbit, ForceNode&&)>& visit) const {
  const std::string query =
      std::string("SELECT node, p, e, alpha, error, harmonics, checksum FROM ") + name_of(grid) +
      "_nodes ORDER BY node";
  Statement row(connection_, query.c_str());
  while (row.step()) {
    std::int64_t index = 0;
    Orbit orbit;
    ForceNode force;
    std::span<const std::byte> blob;
    const bool intact = read_row(row, index, orbit.p, orbit.e, force.alpha, force.error, blob);
    const NodeId node{grid, checked_index(grid, index)};
    check_node(node, orbit, intact);
    const std::size_t count = blob.size() / sizeof(Harmonic);
    if (count < 1 || count > max_harmonics || blob.size() % sizeof(Harmonic) != 0) {
      connection_.fail("the database is damaged: the harmonics of " + describe(settings_, node) +
                       " take " + std::to_string(blob.size()) + " bytes");
    }
    force.harmonics.resize(count);
    std::memcpy(force.harmonics.data(), blob.data(), blob.size());
    visit(node.index, orbit, std::move(force));
  }
}

void Reader::for_each_flux(const std::function<void(int, Orbit, const Fluxes&)>& visit) const {
  Statement row(connection_,
                "SELECT node, p, e, Edot, Ldot, Edot_inf, Ldot_inf, Edot_hor, Ldot_hor, "
                "eccentric_excess, error, checksum FROM flux_nodes ORDER BY node");
  while (row.step()) {
    std::int64_t index = 0;
    Orbit orbit;
    Fluxes flux;
    const bool intact =
        read_row(row, index, orbit.p, orbit.e, flux.energy, flux.angular_momentum,
                 flux.energy_infinity, flux.angular_momentum_infinity, flux.energy_horizon,
                 flux.angular_momentum_horizon, flux.eccentric_excess, flux.error);
    const NodeId node{Grid::flux, checked_index(Grid::flux, index)};
    check_node(node, orbit, intact);
    visit(node.index, orbit, flux);
  }
}

Census Reader::census() const {
  Census census;
  for (const Grid grid : all_grids) {
    GridCensus& tally = Census::of(census, grid);
    std::vector<bool> solved(settings_.shape(grid).size());
    const auto count = [&](int index, Orbit, const auto& node) {
      solved[index] = true;
      ++tally.solved;
      if (node.error > settings_.tolerance(grid)) ++tally.above_tolerance;
      tally.worst_error = std::max(tally.worst_error, node.error);
    };
    grid == Grid::flux ? for_each_flux(count) : for_each_force(grid, count);
    for (int index = 0; index < settings_.shape(grid).size(); ++index) {
      if (!solved[index]) census.missing.push_back({grid, index});
    }
  }
  return census;
}

std::vector<Failure> Reader::failures() const {
  std::vector<Failure> failures;
  Statement row(connection_, "SELECT grid, node, message FROM failures");
  while (row.step()) {
    std::string grid_name;
    std::int64_t index = 0;
    Failure& failure = failures.emplace_back();
    row.read(grid_name);
    row.read(index);
    row.read(failure.message);
    const auto named = std::ranges::find(all_grids, grid_name, name_of);
    if (named == all_grids.end())
      connection_.fail("the database is damaged: an unknown grid failed");
    const Grid grid = *named;
    failure.node = {grid, checked_index(grid, index)};
  }
  return failures;
}

std::vector<Provenance> Reader::provenance() const {
  std::vector<Provenance> runs;
  Statement row(connection_,
                "SELECT date, command, version, git_commit, compiler, checksum FROM provenance "
                "ORDER BY date");
  while (row.step()) {
    Provenance& run = runs.emplace_back();
    if (!read_row(row, run.date, run.command, run.version, run.git_commit, run.compiler)) {
      fail_checksum(connection_, "the provenance");
    }
  }
  return runs;
}

std::vector<Accuracy> Reader::accuracy() const {
  std::vector<Accuracy> entries;
  Statement row(connection_,
                "SELECT quantity, region, orbits, worst, median, tolerance, seed, checksum "
                "FROM accuracy ORDER BY rowid");
  while (row.step()) {
    Accuracy& entry = entries.emplace_back();
    if (!read_row(row, entry.quantity, entry.region, entry.orbits, entry.worst, entry.median,
                  entry.tolerance, entry.seed)) {
      fail_checksum(connection_, "the measured accuracy");
    }
  }
  return entries;
}

void Reader::check_integrity() const {
  Statement row(connection_, "PRAGMA integrity_check(1)");
  std::string verdict;
  if (row.step()) row.read(verdict);
  if (verdict != "ok") connection_.fail("the database is damaged: " + verdict);
  census();
  failures();
  provenance();
  accuracy();
}

}  // namespace gsfdb::store
