#include "generator/grid/worker.hpp"

#include <exception>
#include <utility>

#include "generator/threads.hpp"
#include "store/writer.hpp"

namespace gsfdb::grid {
namespace {

Outcome attempt(const Task& task, const Solvers& solvers) {
  const auto accepted = [&](auto result) {
    store::require_storable(result);
    return Outcome{task.node, std::move(result)};
  };
  try {
    if (task.node.grid == store::Grid::flux)
      return accepted(solvers.fluxes(task.orbit, task.tolerance));
    const auto& solve = task.node.grid == store::Grid::force ? solvers.force : solvers.dipole;
    return accepted(solve(task.orbit, task.tolerance));
  } catch (const std::exception& error) {
    return {task.node, std::string(error.what())};
  } catch (...) {
    return {task.node, std::string("the solver failed without saying why")};
  }
}

}  // namespace

void work(Dispatcher& dispatcher, const Solvers& solvers, int threads) {
  generator::run_on_threads(threads, [&] {
    while (const std::optional<Task> task = dispatcher.next()) {
      dispatcher.submit(attempt(*task, solvers));
    }
  });
}

}  // namespace gsfdb::grid
