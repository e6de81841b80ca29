// Adding to a database. Each call is one transaction, and a solved node is replaced only if its
// solver had a known fault.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "store/contents.hpp"
#include "store/reader.hpp"

namespace gsfdb::store {

/// It uses a rollback journal, not a write-ahead log: that works on network file systems, and
/// leaves a single file between commits.
class Writer : public Reader {
 public:
  /// Opens an existing database.
  explicit Writer(const std::filesystem::path& path);

  /// Creates the database if the file is missing or empty. Throws std::invalid_argument, naming
  /// the differences, if it has other settings.
  Writer(const std::filesystem::path& path, const Settings& settings);

  /// Throws unless a write would succeed, and changes nothing.
  void require_writable();

  void add(NodeId node, const Node& values);
  void add(const Failure& failure);
  void add(const Provenance& run);

  /// Adds all the nodes of `contents`, whose grids must be this file's.
  void add(const Contents& contents);

  /// Adds the nodes, failures, origins and provenance of another file with the same settings. The
  /// other may also have the quantities that `fit_to_begun` leaves out.
  void add(const Reader& other);

  /// Given a node of another file, the index that it gets in this file's grid.
  using Placement = std::function<std::optional<int>(const StoredNode&)>;

  /// Adds the nodes of `other` that get a place and are missing here, each with its origin. If
  /// there are any, it adds the provenance of `other` and `run` too. Returns how many there are.
  int reuse(const Reader& other, const Placement& place, const Provenance& run);

  /// Adds a sample to those already measured. A repeat of one adds nothing.
  void add_accuracy(const std::vector<Accuracy>& entries, const Provenance& run);

  /// Closes the gaps that nodes leave when they come out of order. No row changes. It needs room
  /// for two more copies of the file, and changes nothing if it fails.
  void compact();

 private:
  friend std::optional<Settings> settings_if_begun(const std::filesystem::path& path);

  static sqlite::Connection open_or_create(const std::filesystem::path& path,
                                           const Settings& settings);

  Orbit checked_orbit(NodeId node) const;
  /// Deletes the node's row if it has a known fault that `revision` has not. False if a row stays.
  bool make_room(NodeId node, int revision);
  /// False if the node is there already, and stays.
  bool insert(StoredNode stored);
  void insert(const Origin& origin);
  void insert(const Failure& failure);
  void insert(const Provenance& run);
  /// Runs `changes` as one transaction.
  void commit(const std::function<void()>& changes);
};

/// The settings of the database that a `Writer` would resume at this path, if there is one.
std::optional<Settings> settings_if_begun(const std::filesystem::path& path);

/// Writes a whole database at once, to a path that must be new. Every quantity but the fluxes gets
/// the tolerance of the force.
void write_contents(const std::filesystem::path& path, const Contents& contents,
                    double force_tolerance = 1e-6, double flux_tolerance = 1e-10);

}  // namespace gsfdb::store
