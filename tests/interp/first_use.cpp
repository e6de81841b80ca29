// Tables are built on first use: once, only if needed, and in a forked child too.
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <stdexcept>
#include <thread>

#include "interp/opening/build_tables.hpp"
#include "interp/opening/fork_delay.hpp"
#include "tests/interp/toy_force.hpp"
#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

std::shared_ptr<detail::Tables> toy_tables() {
  return std::const_pointer_cast<detail::Tables>(
      detail::build_tables(toy_contents({0.5, 20, 0.5}, {4, 4}, {4, 4}, 1e-3)));
}

/// Whether `work()` is true in a forked child, within ten seconds.
bool holds_in_child(const auto& work) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(10);
    _exit(work() ? 0 : 1);
  }
  int status = 1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

void wait_for(const std::atomic<bool>& flag) {
  while (!flag) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace

TEST_CASE("fluxes and alpha do not build the force's table") {
  const auto tables = toy_tables();
  tables->force.build_with([]() -> detail::ForceTable { throw std::logic_error("it was built"); });
  const Model model(tables);
  CHECK(model.fluxes({10, 0.2}).energy > 0);
  CHECK(model.averages({10, 0.2}).dp_dt < 0);
  CHECK(model.alpha({10, 0.2}) > 0);
  CHECK_THROWS_WITH(model.force({10, 0.2}, 0), "it was built");
}

TEST_CASE("threads make a cached value once, and try again after a failure") {
  const Model model(toy_tables());
  CHECK_THROWS_AS(model.cached<int>([]() -> int { throw std::range_error(""); }), std::range_error);
  std::atomic<int> made = 0;
  std::atomic<int> sum = 0;
  std::vector<std::thread> threads(4);
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      sum += model.cached<int>([&] {
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
        return ++made + static_cast<int>(model.cached<double>([] { return 9.0; }));
      });
    });
  }
  for (std::thread& thread : threads) thread.join();
  CHECK(made == 1);
  CHECK(sum == 40);
}

TEST_CASE("a child that is forked while another thread builds a table builds its own") {
  const Model finished(toy_tables());
  const auto tables = toy_tables();
  std::atomic<bool> started = false;
  std::atomic<bool> forked = false;
  tables->fluxes.build_with([&] {
    if (!started.exchange(true)) wait_for(forked);
    return *finished.tables().fluxes;
  });
  // The cached value waits for the force's table, and that for the fluxes'.
  const Model model(tables);
  const auto force = [&] {
    return model.cached<double>([&] { return model.force({9, 0.2}, 1).r; });
  };
  const double expected = finished.force({9, 0.2}, 1).r;
  std::thread builder(force);
  wait_for(started);
  CHECK(holds_in_child([&] { return force() == expected; }));
  forked = true;
  builder.join();
  CHECK(force() == expected);
}

TEST_CASE("a fork waits until another thread has left SQLite") {
  std::atomic<bool> entered = false;
  std::atomic<bool> done = false;
  std::thread reader([&] {
    const detail::ForkDelay delay;
    entered = true;
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
    done = true;
  });
  wait_for(entered);
  CHECK(holds_in_child([&] {
    const detail::ForkDelay delay;
    return done.load();
  }));
  reader.join();
}

}  // namespace gsfdb::testing
