// What every model of mean rates starts from.
#pragma once

#include <gsfdb/model.hpp>

namespace gsfdb::detail {

struct AdiabaticMotion {
  OrbitConstants geodesic;
  AveragedRates adiabatic;
};

/// `Model::constants` and `Model::averages` at once, which share their elliptic integrals.
AdiabaticMotion adiabatic_motion(const Model& model, Orbit orbit);

}  // namespace gsfdb::detail
