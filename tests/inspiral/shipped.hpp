// What the tests of inspirals share.
#pragma once

#include <algorithm>
#include <random>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>

namespace gsfdb::testing {

/// The shipped database, opened once.
inline const Model& shipped() {
  static const Model model;
  return model;
}

/// The same numbers with every standard library.
class Uniform {
 public:
  double operator()() { return static_cast<double>(generator_()) * 0x1p-32; }

 private:
  std::mt19937 generator_{14};
};

inline bool warns(const Inspiral& track, InspiralWarning::Kind kind) {
  return std::ranges::count(track.warnings, kind, &InspiralWarning::kind) > 0;
}

}  // namespace gsfdb::testing
