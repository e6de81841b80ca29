// Reading a database, finished or not, one row at a time.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "store/quantities.hpp"
#include "store/revisions.hpp"
#include "store/sqlite.hpp"

namespace gsfdb::store {

/// One run that wrote to a file.
struct Provenance {
  std::string date;
  std::string command;
  std::string version;
  std::string git_commit;
  std::string compiler;

  static std::vector<std::string> columns() {
    return {"date", "command", "version", "git_commit", "compiler"};
  }
};

/// One row of a table of nodes.
struct StoredNode {
  NodeId id;
  Orbit orbit;
  Node values;
  int revision = solver_revision;

  bool has_known_fault() const { return store::has_known_fault(id.grid, revision); }
};

struct Failure {
  NodeId node;
  std::string message;
};

/// Where a node came from that was not solved for this file.
struct Origin {
  NodeId node;
  std::string source;  ///< The other file's name.
  std::int64_t source_node = 0;

  static std::vector<std::string> columns() { return {"grid", "node", "source", "source_node"}; }
};

/// The measured error of one served quantity in one part of the domain, on one sample of orbits.
struct Accuracy {
  std::string quantity;
  std::string region;
  std::int64_t orbits = 0;
  double worst = 0;
  double median = 0;
  double tolerance = 0;  ///< Of the fresh solves that it was measured against.
  std::int64_t seed = 0;

  bool operator==(const Accuracy&) const = default;

  static std::vector<std::string> columns() {
    return {"quantity", "region", "orbits", "worst", "median", "tolerance", "seed"};
  }
};

/// How far one grid has come.
struct GridCensus {
  int solved = 0;
  int above_tolerance = 0;
  double worst_error = 0;  ///< The largest of the solver's estimates.
  std::map<int, int> by_revision;
};

struct Census {
  PerGrid<GridCensus> grids;
  std::vector<NodeId> missing;
  std::vector<NodeId> faulty;       ///< Solved, but by a revision with a known fault.
  double worst_redshift_error = 0;  ///< The largest of the solver's estimates.
};

/// Such as "2 of 42 orbits are missing: force node 5 (p = ...), ...", naming at most `named`.
std::string describe_missing(const Settings& settings, const std::vector<NodeId>& missing,
                             std::size_t named);

/// Says how many nodes of a file in this format have a known fault, and how to mend them.
std::string describe_faulty(const Census& census, int format);

/// Every row is checked as it is read. Failures are std::runtime_error, with the path and the
/// cause. One thread at a time may use an object.
class Reader {
 public:
  explicit Reader(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return connection_.path(); }
  int format_version() const { return format_version_; }
  const Settings& settings() const { return settings_; }

  /// Visits the solved nodes in the order of their indices. Returns a digest of their rows.
  std::int64_t for_each_node(Grid grid, const std::function<void(StoredNode&&)>& visit) const;

  Census census() const;
  /// The missing nodes, and the faulty ones if the format can record that they were replaced.
  std::vector<NodeId> nodes_to_solve() const;
  std::vector<Failure> failures() const;
  std::vector<Provenance> provenance() const;
  std::vector<Origin> origins() const;
  std::vector<Accuracy> accuracy() const;

  /// Throws if a node is missing, and says how to finish the file.
  void require_complete() const;

  /// Checks SQLite's own structures and every checksum.
  void check_integrity() const;

 protected:
  explicit Reader(sqlite::Connection connection);

  /// Opens a file that is ours, in a format that we know, and whole. With Access::create it may
  /// also be empty or missing. No other file is changed.
  static sqlite::Connection open(const std::filesystem::path& path, sqlite::Access access);

  const sqlite::Connection& connection() const { return connection_; }

  /// Format 1 has no table for them.
  bool keeps_origins() const { return format_version_ >= 2; }

 private:
  /// The revision of all the nodes, in a format that has no column for it.
  int implied_revision() const;
  int checked_index(Grid grid, std::int64_t index) const;
  NodeId checked_node(const std::string& grid_name, std::int64_t index) const;

  sqlite::Connection connection_;
  int format_version_;
  Settings settings_;
};

}  // namespace gsfdb::store
