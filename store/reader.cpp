#include "store/reader.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "numerics/worst.hpp"
#include "store/columns.hpp"
#include "store/format.hpp"

namespace gsfdb::store {
namespace {

namespace fs = std::filesystem;
using sqlite::Access;
using sqlite::Connection;
using sqlite::Statement;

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

/// Another machine's exp and sin may round differently.
bool is_same_orbit(Orbit found, Orbit expected) {
  return std::abs(found.p / expected.p - 1) < 1e-12 && std::abs(found.e / expected.e - 1) < 1e-12;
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

std::string describe_faulty(const Census& census, int format) {
  return std::to_string(census.faulty.size()) + " nodes " + known_fault +
         ", so they are served with wider error estimates; " +
         (records_revisions(format) ? "gsfdb build on this file solves them again"
                                    : "gsfdb build --reuse solves them again, into a copy");
}

Connection Reader::open(const fs::path& path, Access access) {
  require_regular_file(path, access == Access::create);
  Connection connection(path, access);
  if (connection.file_size() > 0) recognize_format(connection);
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
    : connection_(std::move(connection)),
      format_version_(recognize_format(connection_)),
      settings_(read_settings(connection_, format_version_)) {}

int Reader::checked_index(Grid grid, std::int64_t index) const {
  if (index < 0 || index >= settings_.shape(grid).size()) {
    connection_.fail(std::string("the database is damaged: ") + name_of(grid) + " node " +
                     std::to_string(index) + " is outside the grid");
  }
  return static_cast<int>(index);
}

NodeId Reader::checked_node(const std::string& grid_name, std::int64_t index) const {
  const auto named = std::ranges::find(quantities, grid_name, &Quantity::name);
  if (named == quantities.end()) connection_.fail("the database is damaged: a grid is unknown");
  return {named->grid, checked_index(named->grid, index)};
}

int Reader::implied_revision() const {
  // Version 1.0.0 was released twice. Only the second release, of format 2, had revision 1.
  const auto is_earlier = [](const Provenance& run) {
    return run.version == "1.0.0" && !run.git_commit.starts_with("6494f37");
  };
  if (format_version_ == 1) return unknown_revision;
  std::vector<Provenance> builds = provenance();
  std::erase_if(builds, [](const Provenance& run) { return run.command != "build"; });
  return builds.empty() || std::ranges::any_of(builds, is_earlier) ? unknown_revision : 1;
}

std::int64_t Reader::for_each_node(Grid grid,
                                   const std::function<void(StoredNode&&)>& visit) const {
  const Quantity& quantity = quantity_of(grid);
  if (quantity.since_format > format_version_) return 0;
  const bool has_revisions = records_revisions(format_version_);
  std::int64_t revision = has_revisions ? unknown_revision : implied_revision();
  Checksum digest;
  NodeOrbits orbit_of(settings_.chart, settings_.shape(grid));
  RowReader row(connection_, quantity.table, column_names(grid, format_version_), "node");
  while (row.next_row()) {
    std::int64_t index = 0;
    Orbit orbit;
    Node values = blank_node(grid);
    row.read(index, orbit.p, orbit.e);
    const std::optional<BadBlob> bad_blob = read_columns(row, format_version_, values);
    if (has_revisions) row.read(revision);
    const NodeId node{grid, checked_index(grid, index)};
    if (!row.matches_checksum()) fail_checksum(connection_, describe(settings_, node));
    if (!is_same_orbit(orbit, orbit_of(node.index))) {
      connection_.fail("the database is damaged: " + describe(settings_, node) +
                       " holds another orbit");
    }
    if (bad_blob) {
      connection_.fail("the database is damaged: the " + bad_blob->column + " of " +
                       describe(settings_, node) + " " + bad_blob->fault);
    }
    if (!has_all_multipoles(values, settings_.amplitude_l_max)) {
      connection_.fail("the database is damaged: " + describe(settings_, node) +
                       " has another l_max");
    }
    digest.add(row.checksum());
    visit({node, orbit, std::move(values), static_cast<int>(revision)});
  }
  return digest.value();
}

Census Reader::census() const {
  Census census;
  for (const Quantity& quantity : quantities) {
    const Grid grid = quantity.grid;
    GridCensus& tally = census.grids[grid];
    std::vector<bool> solved(settings_.shape(grid).size());
    for_each_node(grid, [&](const StoredNode& stored) {
      const Node& node = stored.values;
      solved[stored.id.index] = true;
      if (stored.has_known_fault()) census.faulty.push_back(stored.id);
      ++tally.by_revision[stored.revision];
      ++tally.solved;
      if (!(error_of(node) <= settings_.tolerance(grid))) ++tally.above_tolerance;
      tally.worst_error = worst_of(tally.worst_error, error_of(node));
      if (const auto* force = std::get_if<ForceNode>(&node)) {
        census.worst_redshift_error = worst_of(census.worst_redshift_error, force->redshift_error);
      }
    });
    for (int index = 0; index < std::ssize(solved); ++index) {
      if (!solved[index]) census.missing.push_back({grid, index});
    }
  }
  return census;
}

std::vector<NodeId> Reader::nodes_to_solve() const {
  Census found = census();
  if (records_revisions(format_version_)) {
    found.missing.insert(found.missing.end(), found.faulty.begin(), found.faulty.end());
  }
  return std::move(found.missing);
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
    failure.node = checked_node(grid_name, index);
  }
  return failures;
}

std::vector<Provenance> Reader::provenance() const {
  std::vector<Provenance> runs;
  RowReader row(connection_, "provenance", Provenance::columns(), "date");
  while (row.next_row()) {
    Provenance& run = runs.emplace_back();
    row.read(run.date, run.command, run.version, run.git_commit, run.compiler);
    if (!row.matches_checksum()) fail_checksum(connection_, "the provenance");
  }
  return runs;
}

std::vector<Origin> Reader::origins() const {
  std::vector<Origin> origins;
  if (!keeps_origins()) return origins;
  RowReader row(connection_, "origins", Origin::columns(), "grid, node");
  while (row.next_row()) {
    std::string grid_name;
    std::int64_t index = 0;
    Origin& origin = origins.emplace_back();
    row.read(grid_name, index, origin.source, origin.source_node);
    if (!row.matches_checksum()) fail_checksum(connection_, "the origin of a node");
    origin.node = checked_node(grid_name, index);
  }
  return origins;
}

std::vector<Accuracy> Reader::accuracy() const {
  std::vector<Accuracy> entries;
  RowReader row(connection_, "accuracy", Accuracy::columns(), "rowid");
  while (row.next_row()) {
    Accuracy& entry = entries.emplace_back();
    row.read(entry.quantity, entry.region, entry.orbits, entry.worst, entry.median, entry.tolerance,
             entry.seed);
    if (!row.matches_checksum()) fail_checksum(connection_, "the measured accuracy");
  }
  return entries;
}

void Reader::require_complete() const {
  const std::vector<NodeId> missing = census().missing;
  if (missing.empty()) return;
  connection_.fail("the database is incomplete: " + describe_missing(settings_, missing, 2) +
                   "; to finish it, run gsfdb build on it with " + build_options(settings_));
}

void Reader::check_integrity() const {
  Statement row(connection_, "PRAGMA integrity_check(1)");
  std::string verdict;
  if (row.step()) row.read(verdict);
  if (verdict != "ok") connection_.fail("the database is damaged: " + verdict);
  census();
  failures();
  provenance();
  origins();
  accuracy();
}

}  // namespace gsfdb::store
