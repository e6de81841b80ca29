// The one writer of a build: it hands out the missing orbits and commits each outcome.
#pragma once

#include <chrono>
#include <exception>
#include <mutex>
#include <vector>

#include "generator/grid/build.hpp"
#include "generator/grid/build_lock.hpp"
#include "generator/grid/worker.hpp"
#include "store/writer.hpp"

namespace gsfdb::grid {

class Ledger final : public Dispatcher {
 public:
  Ledger(const BuildRequest& request, Observer observer);

  /// After a failure to write, it hands out no more.
  std::optional<Task> next() noexcept override;
  void submit(const Outcome& outcome) noexcept override;

  /// Call it when the workers are done. Throws the first failure to write, if there was one.
  BuildReport close();

 private:
  using Clock = std::chrono::steady_clock;

  struct Flight {
    store::NodeId node;
    Clock::time_point start;
  };

  Ledger(const BuildRequest& request, const std::optional<store::Reader>& old, Observer observer);

  void record(const Outcome& outcome);
  void compact();
  Progress progress() const;

  std::mutex mutex_;
  store::Writer file_;
  BuildLock lock_;
  Observer observer_;
  std::vector<store::NodeId> order_;
  std::size_t handed_out_ = 0;
  std::vector<Flight> in_flight_;
  BuildReport report_;
  std::exception_ptr write_failure_;

  // For the time left.
  Clock::time_point start_ = Clock::now();
  std::size_t workers_ = 1;
  double planned_cost_ = 0;
  double finished_cost_ = 0;
  double worker_seconds_ = 0;  ///< Spent on the finished orbits.
};

}  // namespace gsfdb::grid
