#pragma once

#include <gsfdb/model.hpp>

namespace gsfdb::testing {

/// The shipped database, opened once.
inline const Model& shipped() {
  static const Model model;
  return model;
}

}  // namespace gsfdb::testing
