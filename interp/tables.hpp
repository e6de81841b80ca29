// A database, ready to serve. The orbits given to it must lie in its domain.
#pragma once

#include <filesystem>
#include <vector>

#include <gsfdb/model.hpp>

#include "interp/kernels.hpp"
#include "interp/scaling.hpp"
#include "interp/spline.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

class Tables {
 public:
  /// `source` is only passed on to `Model::database`.
  explicit Tables(const store::Contents& contents, std::filesystem::path source = {},
                  const Kernels& kernels = supported_kernels().front());

  const std::filesystem::path& source() const { return source_; }
  Domain domain() const { return domain_; }

  void fill_series(Orbit orbit, ForceKind kind, OrbitSeries& series) const;
  std::vector<Harmonic> harmonics(Orbit orbit, ForceKind kind) const;
  /// Leaves the `value` at zero.
  ForceDerivatives derivatives(Orbit orbit, double chi, ForceKind kind) const;
  double force_error(Orbit orbit) const;

  SecularChange<double> secular_change(Orbit orbit) const;
  Fluxes fluxes(Orbit orbit) const;
  double alpha(Orbit orbit) const;

 private:
  friend class TableBuilder;

  /// One plane at an orbit, still without its scales.
  Lanes lanes(Orbit orbit, int plane) const;

  std::filesystem::path source_;
  Domain domain_;
  Locator locate_;
  const Kernels* kernels_;
  SplineStack splines_;
};

}  // namespace gsfdb::detail
