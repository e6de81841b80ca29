// Filling a database, so that an interruption loses only the orbits in flight.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "generator/grid/plan.hpp"
#include "generator/grid/reuse.hpp"
#include "generator/grid/solvers.hpp"
#include "store/reader.hpp"

namespace gsfdb::grid {

struct BuildRequest {
  std::filesystem::path path;
  store::Settings settings;
  Shard shard = {};
  int threads = 1;                                  ///< In each process.
  std::optional<std::filesystem::path> reuse = {};  ///< A database to take nodes from.
  /// The newest format whose options were asked for. If the file exists and has none of the later
  /// quantities, it goes on without them. So the command that began an older file resumes it.
  int asked_format = store::newest_format;
};

struct Progress {
  int planned = 0;      ///< The orbits that this run set out to solve.
  int finished = 0;     ///< Failures included.
  double fraction = 0;  ///< Of the estimated cost.
  double seconds_elapsed = 0;
  std::optional<double> seconds_left;
};

/// Called one at a time, but from any thread.
struct Observer {
  /// Before the first orbit, and after each is committed.
  std::function<void(const Progress&)> progress = [](const Progress&) {};
  std::function<void(const std::string&)> warning = [](const std::string&) {};
  /// Before any progress, if the request names a database to reuse.
  std::function<void(const ReuseReport&)> reuse = [](const ReuseReport&) {};
};

struct BuildReport {
  int solved = 0;  ///< In this run.
  int failed = 0;
  store::Census census;      ///< Of the whole file, afterwards.
  store::Settings settings;  ///< The file's.
  int format = 0;            ///< Likewise.
};

/// Creates or resumes the file, and solves the shard's missing orbits, those that failed before
/// or have a known fault included. An orbit that fails is recorded and counted. Throws if the file
/// cannot be written.
BuildReport build(const BuildRequest& request, const Solvers& solvers, const Observer& observer);

}  // namespace gsfdb::grid
