#include "interp/opening/fork_delay.hpp"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <thread>

namespace gsfdb::detail {
namespace {

// A fork concerns the whole process, so this lock has to be global. It holds no data.
constinit std::atomic<int> delays = 0;
constinit std::atomic<int> forks = 0;

void wait_for_none(const std::atomic<int>& count) {
  while (count > 0) std::this_thread::sleep_for(std::chrono::microseconds(500));
}

void before_fork() {
  ++forks;
  wait_for_none(delays);
}

void in_parent() { --forks; }

void in_child() { forks = delays = 0; }

[[maybe_unused]] const int registered = pthread_atfork(before_fork, in_parent, in_child);

}  // namespace

ForkDelay::ForkDelay() {
  for (++delays; forks > 0; ++delays) {
    --delays;
    wait_for_none(forks);
  }
}

ForkDelay::~ForkDelay() { --delays; }

}  // namespace gsfdb::detail
