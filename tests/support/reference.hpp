// The reference tables in tests/data.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include <gsfdb/orbit.hpp>

namespace gsfdb::testing {

using Row = std::map<std::string, double>;

/// The rows of tests/data/<name>. A dash reads as NaN.
std::vector<Row> reference_table(const std::string& name);

/// The rows of CSV without quotes. Text reads as NaN.
std::vector<Row> csv_rows(const std::string& text);

inline Orbit orbit_of(const Row& row) { return {.p = row.at("p"), .e = row.at("e")}; }

/// The row of orbits.tsv for this orbit.
Row reference_orbit(Orbit orbit);

/// The force error of `force(chi)` against the rows of forces.tsv for this orbit.
double reference_force_error(Orbit orbit, const std::function<Force(double)>& force);

/// The larger of the errors of F^t and F^r against the rows of paper_forces.tsv for this orbit,
/// each divided by the table's tolerance plus `allowance`. Below 1 is agreement.
double paper_force_miss(Orbit orbit, const std::function<Force(double)>& force, double allowance);

}  // namespace gsfdb::testing
