// The nodes of the flux grid as they are interpolated, and the errors that they bring.
#pragma once

#include <vector>

#include "interp/serving/tables.hpp"
#include "interp/splines/resampler.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

class FluxNodes {
 public:
  /// By node: the flux error, and the error that the fluxes pass on to the hybrid force.
  struct Errors {
    std::vector<double> flux, force;
  };

  /// `contents` must outlive this object.
  explicit FluxNodes(const store::Contents& contents);

  /// In their lanes of `Tables::means`.
  const NodeValues& values() const { return values_; }

  /// `tables` must hold the waves, and the spline of `values`.
  Errors errors(const Resampler<quintic>& grid, const Tables& tables) const;

 private:
  const std::vector<Fluxes>& fluxes_;
  std::vector<Orbit> orbits_;
  NodeValues values_;
};

}  // namespace gsfdb::detail
