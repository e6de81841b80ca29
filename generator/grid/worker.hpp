// The threads that solve orbits, wherever the orbits come from.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "generator/grid/solvers.hpp"
#include "store/settings.hpp"

namespace gsfdb::grid {

struct Task {
  store::NodeId node;
  Orbit orbit;
  double tolerance = 0;
};

struct Outcome {
  store::NodeId node;
  /// A string says why the orbit failed.
  std::variant<store::Node, std::string> result;
};

/// Hands out orbits and takes their outcomes. Any thread may call it.
class Dispatcher {
 public:
  virtual ~Dispatcher() = default;
  /// Empty when there is no more to do.
  virtual std::optional<Task> next() noexcept = 0;
  virtual void submit(const Outcome& outcome) noexcept = 0;
};

/// Solves one orbit on each thread until the dispatcher has no more.
void work(Dispatcher& dispatcher, const Solvers& solvers, int threads);

}  // namespace gsfdb::grid
