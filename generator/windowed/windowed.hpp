// The default method: windowed extended homogeneous solutions.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "generator/lorenz/mode_sum.hpp"
#include "generator/numerics/source_quadrature.hpp"

namespace gsfdb::generator {

class Level;

/// A MultipoleSolver. It keeps what the multipoles of one l share until a call lacks that l, and
/// until then the field points must not change.
class WindowedSolver {
 public:
  WindowedSolver(SourceQuadrature& quadrature, const ForceSettings& settings);
  WindowedSolver(const WindowedSolver&) = delete;
  WindowedSolver& operator=(const WindowedSolver&) = delete;
  ~WindowedSolver();

  std::vector<Multipole> operator()(const FieldPoints& points,
                                    std::span<const MultipoleIndex> indices);

 private:
  SourceQuadrature& quadrature_;
  ForceSettings settings_;
  std::map<int, std::unique_ptr<Level>> levels_;
};

}  // namespace gsfdb::generator
