#include "generator/grid/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "generator/grid/provenance.hpp"

namespace gsfdb::grid {
namespace {

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// It is checked before the new file is made, so that a failure leaves nothing behind.
std::optional<store::Reader> open_to_reuse(const BuildRequest& request) {
  if (!request.reuse) return std::nullopt;
  if (std::error_code ignored; std::filesystem::equivalent(*request.reuse, request.path, ignored)) {
    throw std::invalid_argument(request.path.string() +
                                ": a database cannot reuse itself; give --db a new file's name");
  }
  store::Reader old(*request.reuse);
  old.check_integrity();
  return old;
}

store::Settings settings_to_build(const BuildRequest& request) {
  const std::optional<store::Settings> begun = store::settings_if_begun(request.path);
  return begun ? fit_to_begun(request.settings, *begun, request.asked_format) : request.settings;
}

}  // namespace

Ledger::Ledger(const BuildRequest& request, Observer observer)
    : Ledger(request, open_to_reuse(request), std::move(observer)) {}

Ledger::Ledger(const BuildRequest& request, const std::optional<store::Reader>& old,
               Observer observer)
    : file_(request.path, settings_to_build(request)),
      lock_(request.path),
      observer_(std::move(observer)) {
  file_.check_integrity();
  if (old) observer_.reuse(reuse(file_, *old, request.shard));
  order_ = plan(file_.settings(), file_.nodes_to_solve(), request.shard);
  if (order_.empty()) return;
  // This also shows that the file can be written, before any time is spent.
  file_.add(this_run("build"));
  for (const store::NodeId node : order_) planned_cost_ += cost_of(file_.settings(), node);
  observer_.progress(progress());
}

std::optional<Task> Ledger::next() noexcept {
  const std::scoped_lock guard(mutex_);
  if (write_failure_ || handed_out_ == order_.size()) return std::nullopt;
  const store::NodeId node = order_[handed_out_++];
  in_flight_.push_back({node, Clock::now()});
  workers_ = std::max(workers_, in_flight_.size());
  return Task{node, file_.settings().orbit(node), file_.settings().tolerance(node.grid)};
}

void Ledger::submit(const Outcome& outcome) noexcept {
  const std::scoped_lock guard(mutex_);
  try {
    record(outcome);
    const auto flight = std::ranges::find(in_flight_, outcome.node, &Flight::node);
    worker_seconds_ += seconds_since(flight->start);
    finished_cost_ += cost_of(file_.settings(), outcome.node);
    in_flight_.erase(flight);
    observer_.progress(progress());
  } catch (const std::exception& error) {
    if (write_failure_) return;
    write_failure_ = std::make_exception_ptr(std::runtime_error(fmt::format(
        "{}; the orbits saved so far are safe, and the same command resumes", error.what())));
  }
}

void Ledger::record(const Outcome& outcome) {
  const store::NodeId node = outcome.node;
  const std::string name = describe(file_.settings(), node);
  if (const auto* cause = std::get_if<std::string>(&outcome.result)) {
    file_.add(store::Failure{node, *cause});
    ++report_.failed;
    observer_.warning(fmt::format("{} failed: {}", name, *cause));
    return;
  }
  const auto& values = std::get<store::Node>(outcome.result);
  file_.add(node, values);
  ++report_.solved;
  const double error = store::error_of(values);
  const double tolerance = file_.settings().tolerance(node.grid);
  if (error > tolerance) {
    observer_.warning(fmt::format("{} is kept with an error of {:.2e}, above the tolerance {}",
                                  name, error, tolerance));
  }
}

Progress Ledger::progress() const {
  Progress progress;
  progress.planned = static_cast<int>(order_.size());
  progress.finished = report_.solved + report_.failed;
  progress.fraction = progress.finished == progress.planned ? 1 : finished_cost_ / planned_cost_;
  progress.seconds_elapsed = seconds_since(start_);
  if (progress.finished > 0) {
    // The finished orbits calibrate the costs. Those in flight count for the time they have had.
    double left = worker_seconds_ * (1 / progress.fraction - 1);
    for (const Flight& flight : in_flight_) left -= seconds_since(flight.start);
    progress.seconds_left = std::max(0.0, left / static_cast<double>(workers_));
  }
  return progress;
}

BuildReport Ledger::close() {
  if (write_failure_) std::rethrow_exception(write_failure_);
  report_.census = file_.census();
  report_.settings = file_.settings();
  report_.format = file_.format_version();
  if (report_.solved > 0 && report_.census.missing.empty()) compact();
  return report_;
}

void Ledger::compact() {
  try {
    file_.compact();
  } catch (const std::runtime_error& error) {
    observer_.warning(fmt::format("{}; the file is whole, but not compacted", error.what()));
  }
}

}  // namespace gsfdb::grid
