#include "tools/cores.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

#include "generator/solve.hpp"
#include "tools/command.hpp"
#include "tools/fields.hpp"
#include "tools/numbers.hpp"

namespace gsfdb::tools {
namespace {

int usable_cores() {
#ifdef __linux__
  // One set holds 1024 processors, and the call fails if the kernel knows of more.
  cpu_set_t mask[16] = {};
  if (sched_getaffinity(0, sizeof mask, mask) == 0) return CPU_COUNT_S(sizeof mask, mask);
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

std::optional<int> threads_in_environment() {
  const char* variable = std::getenv("OMP_NUM_THREADS");
  const std::string_view list = trimmed(variable == nullptr ? "" : variable);
  if (list.empty()) return std::nullopt;
  // The later numbers of the list are for nested loops.
  const std::string_view text = trimmed(list.substr(0, list.find(',')));
  const char* end = text.data() + text.size();
  int threads = 0;
  if (scan_number(text.data(), end, threads).ptr == end && threads > 0) return threads;
  print_warning(
      fmt::format("OMP_NUM_THREADS = '{}' is ignored, as it is not a number of threads", list));
  return std::nullopt;
}

}  // namespace

int default_threads(bool cores_are_shared) {
  const int cores = std::clamp(usable_cores(), 1, generator::limits::threads_max);
  return std::min(threads_in_environment().value_or(cores_are_shared ? 1 : cores), cores);
}

}  // namespace gsfdb::tools
