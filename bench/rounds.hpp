// Timing short calls on a machine that others share.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "bench/stopwatch.hpp"

namespace gsfdb::bench {

/// Times a list of calls in batches, again and again. A neighbour on the same core can halve its
/// speed for seconds on end, so the cases that are compared should take turns to `run` a round.
class Rounds {
 public:
  static constexpr int batch = 500;

  /// `call(k)` returns a number, for k below `count`, which is a multiple of `batch`.
  template <class Call>
  Rounds(int count, Call call)
      : run_batch_([call = std::move(call)](int first) {
          [[maybe_unused]] volatile double sink = 0;
          for (int k = first; k < first + batch; ++k) sink = call(k);
        }),
        seconds_(count / batch) {}

  void run() {
    int first = 0;
    for (std::vector<double>& seconds : seconds_) {
      seconds.push_back(seconds_for([&] { run_batch_(first); }));
      first += batch;
    }
  }

  /// Nanoseconds a call, from each batch's fastest round, or from its median one.
  double best() const { return nanoseconds(0); }
  double median() const { return nanoseconds(seconds_[0].size() / 2); }

 private:
  double nanoseconds(std::size_t rank) const {
    double total = 0;
    for (std::vector<double> seconds : seconds_) {
      std::ranges::sort(seconds);
      total += seconds[rank];
    }
    return 1e9 * total / static_cast<double>(batch * seconds_.size());
  }

  std::function<void(int)> run_batch_;
  std::vector<std::vector<double>> seconds_;
};

}  // namespace gsfdb::bench
