#include "tests/support/reference.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <numbers>
#include <sstream>
#include <stdexcept>

#include "numerics/worst.hpp"

namespace gsfdb::testing {
namespace {

std::vector<Row> rows_for(const std::string& name, Orbit orbit) {
  std::vector<Row> rows = reference_table(name);
  std::erase_if(rows,
                [&](const Row& row) { return row.at("p") != orbit.p || row.at("e") != orbit.e; });
  if (rows.empty()) throw std::runtime_error("the orbit is not in " + name);
  return rows;
}

/// The largest error in a column over its largest value; zero for a column of zeros.
double column_error(const std::vector<Row>& rows, const std::string& column,
                    const std::function<double(double)>& value) {
  double error = 0;
  double size = 0;
  for (const Row& row : rows) {
    const double miss = std::abs(value(row.at("chi_over_pi") * std::numbers::pi) - row.at(column));
    error = worst_of(error, miss);
    size = worst_of(size, std::abs(row.at(column)));
  }
  return size == 0 && std::isfinite(error) ? 0 : error / size;
}

}  // namespace

std::vector<Row> reference_table(const std::string& name) {
  std::ifstream file(GSFDB_SOURCE_DIR "/tests/data/" + name);
  std::vector<std::string> columns;
  std::vector<Row> rows;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream fields(line);
    std::string field;
    if (columns.empty()) {
      while (fields >> field) columns.push_back(field);
      continue;
    }
    Row& row = rows.emplace_back();
    for (const std::string& column : columns) {
      fields >> field;
      row[column] = field == "-" ? std::nan("") : std::stod(field);
    }
  }
  if (rows.empty()) throw std::runtime_error("no rows in " + name);
  return rows;
}

std::vector<Row> csv_rows(const std::string& text) {
  std::istringstream lines(text);
  std::vector<std::string> columns;
  std::string line;
  std::getline(lines, line);
  std::istringstream header(line);
  for (std::string name; std::getline(header, name, ',');) columns.push_back(name);

  std::vector<Row> rows;
  while (std::getline(lines, line)) {
    std::istringstream fields(line);
    Row& row = rows.emplace_back();
    for (const std::string& column : columns) {
      std::string field;
      std::getline(fields, field, ',');
      char* end = nullptr;
      const double value = std::strtod(field.c_str(), &end);
      row[column] = field.empty() || *end != '\0' ? std::nan("") : value;
    }
  }
  return rows;
}

Row reference_orbit(Orbit orbit) { return rows_for("orbits.tsv", orbit).front(); }

double reference_force_error(Orbit orbit, const std::function<Force(double)>& force) {
  const std::vector<Row> rows = rows_for("forces.tsv", orbit);
  return worst_of(
      column_error(rows, "Ft_cons", [&](double chi) { return force(chi).conservative.t; }),
      column_error(rows, "Ft_diss", [&](double chi) { return force(chi).dissipative.t; }),
      column_error(rows, "Fr_cons", [&](double chi) { return force(chi).conservative.r; }),
      column_error(rows, "Fr_diss", [&](double chi) { return force(chi).dissipative.r; }));
}

double paper_force_miss(Orbit orbit, const std::function<Force(double)>& force, double allowance) {
  const std::vector<Row> rows = rows_for("paper_forces.tsv", orbit);
  return worst_of(column_error(rows, "Ft", [&](double chi) { return force(chi).t; }) /
                      (rows.front().at("tol_t") + allowance),
                  column_error(rows, "Fr", [&](double chi) { return force(chi).r; }) /
                      (rows.front().at("tol_r") + allowance));
}

}  // namespace gsfdb::testing
