#include "generator/grid/cluster.hpp"

#include <cstdlib>
#include <stdexcept>
#include <string_view>

#ifdef GSFDB_HAS_MPI
#include <mpi.h>

#include <cstring>
#include <mutex>
#include <thread>
#include <vector>

#include "generator/grid/ledger.hpp"
#endif

namespace gsfdb::grid {

bool launched_by_mpi() {
  // Open MPI's launcher; then MPICH's, and srun with PMI-2.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
  }
  // PMIx itself does not give the size.
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return std::getenv("PMIX_RANK") != nullptr &&
         (tasks == nullptr || std::string_view(tasks) != "1");
}

#ifdef GSFDB_HAS_MPI
namespace {

// Structures travel as their bytes, so all ranks must run one build of gsfdb. MPI's default
// handler ends the job on any error, so no call's result needs a check.
enum Tag { want_task, task_or_none, force_solved, fluxes_solved, orbit_failed, rank_done };

constexpr int writer_rank = 0;

class Message {
 public:
  template <class Value>
  void put(const Value* values, std::size_t count = 1) {
    const auto* first = reinterpret_cast<const char*>(values);
    bytes_.append(first, count * sizeof(Value));
  }

  template <class Value>
  void take(Value* values, std::size_t count = 1) {
    taken_ += bytes_.copy(reinterpret_cast<char*>(values), count * sizeof(Value), taken_);
  }

  std::size_t bytes_left() const { return bytes_.size() - taken_; }

  void send(int rank, Tag tag) const {
    MPI_Send(bytes_.data(), static_cast<int>(bytes_.size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD);
  }

  /// It sleeps between looks, because a blocking receive would spin on a core that could solve.
  MPI_Status receive() {
    MPI_Status status;
    for (int arrived = 0;;) {
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
      if (arrived != 0) break;
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    bytes_.resize(size);
    MPI_Recv(bytes_.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return status;
  }

 private:
  std::string bytes_;
  std::size_t taken_ = 0;
};

void send_outcome(const Outcome& outcome) {
  Message message;
  message.put(&outcome.node);
  if (const auto* force = std::get_if<store::ForceNode>(&outcome.result)) {
    message.put(&force->alpha);
    message.put(&force->error);
    message.put(force->harmonics.data(), force->harmonics.size());
    message.send(writer_rank, force_solved);
  } else if (const auto* fluxes = std::get_if<Fluxes>(&outcome.result)) {
    message.put(fluxes);
    message.send(writer_rank, fluxes_solved);
  } else if (const auto* cause = std::get_if<std::string>(&outcome.result)) {
    message.put(cause->data(), cause->size());
    message.send(writer_rank, orbit_failed);
  }
}

Outcome take_outcome(Message& message, int tag) {
  Outcome outcome;
  message.take(&outcome.node);
  if (tag == force_solved) {
    auto& force = outcome.result.emplace<store::ForceNode>();
    message.take(&force.alpha);
    message.take(&force.error);
    force.harmonics.resize(message.bytes_left() / sizeof(Harmonic));
    message.take(force.harmonics.data(), force.harmonics.size());
  } else if (tag == fluxes_solved) {
    message.take(&outcome.result.emplace<Fluxes>());
  } else {
    auto& cause = outcome.result.emplace<std::string>(message.bytes_left(), ' ');
    message.take(cause.data(), cause.size());
  }
  return outcome;
}

/// The writer's ledger, as another rank sees it.
class RemoteLedger final : public Dispatcher {
 public:
  std::optional<Task> next() noexcept override {
    const std::scoped_lock guard(mutex_);
    Message message;
    message.send(writer_rank, want_task);
    message.receive();
    if (message.bytes_left() == 0) return std::nullopt;
    Task task;
    message.take(&task);
    return task;
  }

  void submit(const Outcome& outcome) noexcept override {
    const std::scoped_lock guard(mutex_);
    send_outcome(outcome);
  }

 private:
  std::mutex mutex_;
};

/// Answers the other ranks until all are done. With no ledger, it sends them all home.
void serve(Ledger* ledger, int ranks) {
  for (int working = ranks - 1; working > 0;) {
    Message message;
    const MPI_Status status = message.receive();
    if (status.MPI_TAG == rank_done) {
      --working;
    } else if (status.MPI_TAG == want_task) {
      Message reply;
      if (const auto task = ledger != nullptr ? ledger->next() : std::nullopt) reply.put(&*task);
      reply.send(status.MPI_SOURCE, task_or_none);
    } else if (ledger != nullptr) {
      ledger->submit(take_outcome(message, status.MPI_TAG));
    }
  }
}

struct MpiJob {
  int rank = 0;
  int ranks = 1;
  int thread_support = MPI_THREAD_SINGLE;

  MpiJob() {
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &thread_support);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  }
  MpiJob(const MpiJob&) = delete;
  MpiJob& operator=(const MpiJob&) = delete;
  ~MpiJob() { MPI_Finalize(); }
};

}  // namespace

std::optional<BuildReport> build_with_mpi(const BuildRequest& request, const Solvers& solvers,
                                          const Observer& observer) {
  require_buildable(request.settings, request.shard, request.threads);
  const MpiJob job;
  if (job.thread_support < MPI_THREAD_SERIALIZED) {
    throw std::runtime_error("this MPI library lacks MPI_THREAD_SERIALIZED; use --shard instead");
  }
  if (job.rank != writer_rank) {
    RemoteLedger ledger;
    work(ledger, solvers, request.threads);
    Message().send(writer_rank, rank_done);
    return std::nullopt;
  }

  std::optional<Ledger> ledger;
  try {
    ledger.emplace(request, observer);
  } catch (const std::exception&) {
    serve(nullptr, job.ranks);
    throw;
  }
  std::thread server(serve, &*ledger, job.ranks);
  work(*ledger, solvers, request.threads);
  server.join();
  return ledger->close();
}

#else

std::optional<BuildReport> build_with_mpi(const BuildRequest&, const Solvers&, const Observer&) {
  throw std::runtime_error(
      "this gsfdb was built without MPI; install MPI and build it again, or use --shard");
}

#endif

}  // namespace gsfdb::grid
