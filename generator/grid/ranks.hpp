// The little of MPI that a build needs. MPI's default handler ends the job on any error, so no
// call's result needs a check.
#pragma once

#include <mpi.h>

#include <chrono>
#include <numeric>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "generator/grid/launcher.hpp"

namespace gsfdb::grid {

/// MPI's account of itself, which it gives before it is started.
inline std::string mpi_description() {
  char text[MPI_MAX_LIBRARY_VERSION_STRING] = {};
  int length = 0;
  MPI_Get_library_version(text, &length);
  return text;
}

/// Such as "Open MPI v4.1.4".
inline std::string mpi_name() {
  const std::string whole = mpi_description();
  return whole.substr(0, whole.find_first_of(",\n"));
}

/// Whether starting MPI under this launcher is known to fail. It may then abort the process, with
/// a message that does not name the cause.
inline bool fails_under([[maybe_unused]] LauncherFamily family) {
#if defined(OPEN_MPI)
  return family == LauncherFamily::hydra;
#elif defined(MPICH_VERSION)
  // Open MPI's launcher speaks only PMIx. MPICH's description lists its configure options.
  return family == LauncherFamily::open_mpi &&
         mpi_description().find("with-pmix") == std::string::npos;
#else
  return false;
#endif
}

/// Sleeps between looks, because a blocking call would spin on a core that could solve.
template <class Look>
void wait_until(Look look) {
  for (int done = 0; look(&done), done == 0;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

/// Structures travel as their bytes, so both ends must run one version of gsfdb.
class Message {
 public:
  explicit Message(std::string bytes = "") : bytes_(std::move(bytes)) {}

  template <class Value>
  void put(const Value* values, std::size_t count = 1) {
    bytes_.append(reinterpret_cast<const char*>(values), count * sizeof(Value));
  }

  template <class Value>
  void take(Value* values, std::size_t count = 1) {
    taken_ += bytes_.copy(reinterpret_cast<char*>(values), count * sizeof(Value), taken_);
  }

  const std::string& bytes() const { return bytes_; }
  std::size_t bytes_left() const { return bytes_.size() - taken_; }

 private:
  std::string bytes_;
  std::size_t taken_ = 0;
};

/// A communicator. It lasts until MPI ends.
class Ranks {
 public:
  static Ranks of_job() { return Ranks(MPI_COMM_WORLD); }

  int rank() const { return rank_; }
  int size() const { return size_; }

  void send(const Message& message, int rank, int tag) const {
    const std::string& bytes = message.bytes();
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, handle_);
  }

  MPI_Status receive(Message& message) const {
    MPI_Status status;
    wait_until([&](int* done) { MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, handle_, done, &status); });
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    std::string bytes(size, '\0');
    MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, handle_,
             MPI_STATUS_IGNORE);
    message = Message(std::move(bytes));
    return status;
  }

  // Every rank must call each of the following.

  /// The ranks that pass the same number, in their present order.
  Ranks split(int group) const {
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(handle_, group, rank_, &part);
    return Ranks(part);
  }

  /// The lowest rank that passes true, or `size()`.
  int first_with(bool condition) const {
    int first = condition ? rank_ : size_;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, handle_);
    return first;
  }

  /// The text that `rank` passes.
  std::string text_of(int rank, std::string text) const {
    int size = static_cast<int>(text.size());
    MPI_Bcast(&size, 1, MPI_INT, rank, handle_);
    text.resize(size);
    MPI_Bcast(text.data(), size, MPI_BYTE, rank, handle_);
    return text;
  }

  /// The text of each rank.
  std::vector<std::string> texts_of_all(const std::string& text) const {
    const int size = static_cast<int>(text.size());
    std::vector<int> sizes(size_);
    MPI_Allgather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, handle_);
    std::vector<int> starts(size_ + 1);
    std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
    std::string joined(starts.back(), '\0');
    MPI_Allgatherv(text.data(), size, MPI_BYTE, joined.data(), sizes.data(), starts.data(),
                   MPI_BYTE, handle_);
    std::vector<std::string> texts(size_);
    for (int rank = 0; rank < size_; ++rank) texts[rank] = joined.substr(starts[rank], sizes[rank]);
    return texts;
  }

 private:
  explicit Ranks(MPI_Comm handle) : handle_(handle) {
    MPI_Comm_rank(handle_, &rank_);
    MPI_Comm_size(handle_, &size_);
  }

  MPI_Comm handle_;
  int rank_ = 0;
  int size_ = 1;
};

/// Starts and ends MPI.
class MpiSession {
 public:
  MpiSession() { MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &thread_support_); }
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;

  /// Waits for all ranks: if one left with a failure, the launcher would end those still at work.
  ~MpiSession() {
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
    wait_until([&](int* done) { MPI_Test(&barrier, done, MPI_STATUS_IGNORE); });
    MPI_Finalize();
  }

  bool allows_threads() const { return thread_support_ >= MPI_THREAD_SERIALIZED; }

 private:
  int thread_support_ = MPI_THREAD_SINGLE;
};

}  // namespace gsfdb::grid
