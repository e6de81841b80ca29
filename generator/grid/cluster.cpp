#include "generator/grid/cluster.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "generator/grid/build_lock.hpp"

#ifdef GSFDB_HAS_MPI
#include <algorithm>
#include <mutex>
#include <thread>
#include <vector>

#include "generator/grid/ledger.hpp"
#include "generator/grid/provenance.hpp"
#include "generator/grid/ranks.hpp"
#include "store/columns.hpp"
#endif

namespace gsfdb::grid {
namespace {

/// Ranks that cannot talk can still build a shard each. Anything else would repeat one build.
BuildReport build_without_mpi(const std::string& obstacle, const BuildRequest& request,
                              const Solvers& solvers, const Observer& observer) {
  if (request.shard.count == 1) {
    throw std::runtime_error(obstacle + ", or give each rank its own --db and --shard");
  }
  try {
    return build(request, solvers, observer);
  } catch (const FileIsBusy& busy) {
    throw std::runtime_error(
        fmt::format("{}. The ranks cannot share it, as {}", busy.what(), obstacle));
  }
}

#ifdef GSFDB_HAS_MPI

// The ranks that name one file are a team. Its first rank writes, and the others ask it for work.

enum Tag { want_task, task_or_none, orbit_solved, orbit_failed, rank_done };

constexpr int writer_rank = 0;

void send_outcome(const Ranks& team, const Outcome& outcome) {
  Message message;
  message.put(&outcome.node);
  const auto* values = std::get_if<store::Node>(&outcome.result);
  const std::string rest =
      values != nullptr ? store::to_bytes(*values) : std::get<std::string>(outcome.result);
  message.put(rest.data(), rest.size());
  team.send(message, writer_rank, values != nullptr ? orbit_solved : orbit_failed);
}

Outcome take_outcome(Message& message, int tag) {
  store::NodeId node;
  message.take(&node);
  std::string rest(message.bytes_left(), ' ');
  message.take(rest.data(), rest.size());
  if (tag == orbit_failed) return {node, rest};
  return {node, store::from_bytes(node.grid, rest)};
}

/// The writer's ledger, as another rank sees it.
class RemoteLedger final : public Dispatcher {
 public:
  explicit RemoteLedger(const Ranks& team) : team_(team) {}

  std::optional<Task> next() noexcept override {
    const std::scoped_lock guard(mutex_);
    Message message;
    team_.send(message, writer_rank, want_task);
    team_.receive(message);
    if (message.bytes_left() == 0) return std::nullopt;
    Task task;
    message.take(&task);
    return task;
  }

  // NOLINTNEXTLINE(bugprone-exception-escape): an outcome always holds a node or a cause.
  void submit(const Outcome& outcome) noexcept override {
    const std::scoped_lock guard(mutex_);
    send_outcome(team_, outcome);
  }

 private:
  const Ranks& team_;
  std::mutex mutex_;
};

/// Answers the team's other ranks until all are done.
void serve(Ledger& ledger, const Ranks& team) {
  for (int working = team.size() - 1; working > 0;) {
    Message message;
    const MPI_Status status = team.receive(message);
    if (status.MPI_TAG == rank_done) {
      --working;
    } else if (status.MPI_TAG == want_task) {
      Message reply;
      if (const auto task = ledger.next()) reply.put(&*task);
      team.send(reply, status.MPI_SOURCE, task_or_none);
    } else {
      ledger.submit(take_outcome(message, status.MPI_TAG));
    }
  }
}

/// Throws std::invalid_argument unless this rank asks for the same as its team's writer, which is
/// rank `writer` of the job.
void require_agreement(const Ranks& team, int writer, const BuildRequest& request) {
  const store::Provenance run = this_run("build");
  const std::string program = fmt::format("{} of commit {}", run.version, run.git_commit);
  const std::string writers_program = team.text_of(writer_rank, program);
  Message message;
  message.put(&request.settings);
  message.put(&request.shard);
  message = Message(team.text_of(writer_rank, message.bytes()));

  const auto refuse = [&](const std::string& difference) {
    throw std::invalid_argument(fmt::format(
        "{}: rank {} names this file too, but with {}; ranks that share a file must agree, so "
        "give them the same command, or each its own --db",
        request.path.string(), writer, difference));
  };
  if (writers_program != program) refuse(fmt::format("gsfdb {}, not {}", writers_program, program));
  store::Settings settings;
  Shard shard;
  message.take(&settings);
  message.take(&shard);
  const std::string mismatch = differences(settings, request.settings);
  if (!mismatch.empty()) refuse(mismatch);
  if (shard.index != request.shard.index || shard.count != request.shard.count) {
    refuse(fmt::format("--shard {}/{}, not {}/{}", shard.index, shard.count, request.shard.index,
                       request.shard.count));
  }
}

/// Runs `step` on every rank, and tells whether it succeeded on all. If not, the ranks that `speak`
/// throw the first failure. Each gives the same cause, because a launcher may end the job as soon
/// as one rank has failed.
bool succeeds_everywhere(const Ranks& job, bool speak, const std::function<void()>& step) {
  constexpr char bad_input = 'i';
  constexpr char other = 'o';
  std::string failure;  // Its kind, then its cause.
  try {
    step();
  } catch (const std::logic_error& error) {
    failure = bad_input + std::string(error.what());
  } catch (const std::exception& error) {
    failure = other + std::string(error.what());
  }
  const int failed = job.first_with(!failure.empty());
  if (failed == job.size()) return true;
  failure = job.text_of(failed, failure);
  if (!speak) return false;
  const std::string cause =
      (failed == 0 ? "" : fmt::format("rank {}: ", failed)) + failure.substr(1);
  if (failure.front() == bad_input) throw std::invalid_argument(cause);
  throw std::runtime_error(cause);
}

/// The same text for any spelling of one path.
std::string full_path(const std::filesystem::path& path) {
  std::error_code error;
  const auto full =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return error ? path : full;
}

std::optional<BuildReport> build_in_teams(const Ranks& job, const BuildRequest& request,
                                          const Solvers& solvers, const Observer& observer) {
  const std::vector<std::string> files = job.texts_of_all(full_path(request.path));
  const int writer = static_cast<int>(std::ranges::find(files, files[job.rank()]) - files.begin());
  const Ranks team = job.split(writer);
  const bool writes = team.rank() == writer_rank;

  std::optional<Ledger> ledger;
  const auto check = [&] {
    require_agreement(team, writer, request);
    require_buildable(request.settings, request.shard, request.threads);
  };
  const auto open = [&] {
    if (writes) ledger.emplace(request, observer);
  };
  if (!succeeds_everywhere(job, writes, check) || !succeeds_everywhere(job, writes, open)) {
    return std::nullopt;
  }

  if (!ledger) {
    RemoteLedger remote(team);
    work(remote, solvers, request.threads);
    team.send(Message(), writer_rank, rank_done);
    return std::nullopt;
  }
  std::thread server([&] { serve(*ledger, team); });
  work(*ledger, solvers, request.threads);
  server.join();
  try {
    return ledger->close();
  } catch (const std::exception& error) {
    // The exception waits for the other teams, which may take hours.
    if (team.size() < job.size()) observer.warning(error.what());
    throw;
  }
}

std::string foreign_launcher(const Launcher& launcher) {
  return fmt::format(
      "the launcher, which set {}, does not belong to the MPI that gsfdb was built with ({}), so "
      "the ranks cannot reach each other; use that MPI's mpirun, or build gsfdb again with the "
      "launcher's MPI",
      launcher.evidence, mpi_name());
}

#endif

}  // namespace

std::optional<BuildReport> build_with_mpi([[maybe_unused]] const Launcher& launcher,
                                          const BuildRequest& request, const Solvers& solvers,
                                          const Observer& observer) {
#ifdef GSFDB_HAS_MPI
  if (fails_under(launcher.family)) {
    return build_without_mpi(foreign_launcher(launcher), request, solvers, observer);
  }
  const MpiSession mpi;
  const Ranks job = Ranks::of_job();
  // A library that does not know the launcher takes each process for a job of its own.
  if (job.size() == 1 && launcher.surely_several) {
    return build_without_mpi(foreign_launcher(launcher), request, solvers, observer);
  }
  if (!mpi.allows_threads()) {
    return build_without_mpi("this MPI library lacks MPI_THREAD_SERIALIZED; use another", request,
                             solvers, observer);
  }
  return build_in_teams(job, request, solvers, observer);
#else
  return build_without_mpi("this gsfdb was built without MPI; install MPI and build it again",
                           request, solvers, observer);
#endif
}

}  // namespace gsfdb::grid
