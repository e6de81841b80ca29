#include "generator/grid/worker.hpp"

#include <exception>
#include <utility>

#include "generator/threads.hpp"
#include "store/columns.hpp"

namespace gsfdb::grid {
namespace {

Outcome attempt(const Task& task, const Solvers& solvers) {
  try {
    store::Node values = solvers[task.node.grid](task.orbit, task.tolerance);
    store::require_storable(task.node.grid, values);
    return {task.node, std::move(values)};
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
