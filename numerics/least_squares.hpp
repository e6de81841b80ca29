// Linear least squares for the library, which links no package for linear algebra.
#pragma once

#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace gsfdb {

/// The combination of `columns` that is nearest to `values`, by modified Gram-Schmidt. A column
/// that the earlier ones give to round-off is left out.
inline std::vector<double> nearest_combination(std::vector<std::vector<double>> columns,
                                               std::vector<double> values) {
  using Column = std::vector<double>;
  const auto dot = [](const Column& a, const Column& b) {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
  };
  const auto remove = [&](const Column& unit, Column& from) {
    const double share = dot(unit, from);
    for (std::size_t k = 0; k < from.size(); ++k) from[k] -= share * unit[k];
  };
  std::vector<Column> units;
  Column miss = values;
  for (Column& column : columns) {
    const double whole = std::sqrt(dot(column, column));
    for (const Column& unit : units) remove(unit, column);
    const double rest = std::sqrt(dot(column, column));
    if (!(rest > 1e-12 * whole)) continue;
    for (double& entry : column) entry /= rest;
    remove(units.emplace_back(std::move(column)), miss);
  }
  for (std::size_t k = 0; k < values.size(); ++k) values[k] -= miss[k];
  return values;
}

}  // namespace gsfdb
