// Orbits on the edges of a domain, from their constants and from their frequencies.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <random>
#include <string>

#include <gsfdb/find_orbit.hpp>
#include <gsfdb/model.hpp>

#include "numerics/number_text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace gsfdb::testing {
namespace {

/// As a table prints it.
double to_12_digits(double value) {
  std::string text(32, '\0');
  std::snprintf(text.data(), text.size(), "%.12g", value);
  return std::stod(text);
}

/// The four corners, and orbits along each edge.
std::vector<Orbit> edge_orbits(const Model& model, int count) {
  const double e_max = model.domain().e_max;
  std::mt19937 random(7);
  std::vector<Orbit> orbits;
  for (int k = 0; k < count; ++k) {
    const double share = k < 2 ? k : std::ldexp(random(), -32);
    for (const double e : {e_max * share, e_max * std::pow(share, 12)}) {
      orbits.push_back({model.p_range(e).first, e});
      orbits.push_back({model.p_range(e).second, e});
    }
    for (const double e : {0.0, e_max}) {
      const auto [least, greatest] = model.p_range(e);
      orbits.push_back({std::min(greatest, least + (greatest - least) * std::pow(share, 5)), e});
    }
  }
  return orbits;
}

}  // namespace

TEST_CASE("an orbit on an edge comes back inside the domain") {
  const Model model;
  const bool is_rounded = GENERATE(false, true);
  const auto printed = [&](double value) { return is_rounded ? to_12_digits(value) : value; };
  for (const Orbit orbit : edge_orbits(model, 60)) {
    CAPTURE(is_rounded, number_text(orbit.p), number_text(orbit.e));
    // The constants depend on e^2, so they hold only half the digits of a small e.
    const double tolerance = is_rounded ? 1e-4 : 3e-6;
    const auto is_it = [&](Orbit found) {
      return model.contains(found) && std::hypot(found.p - orbit.p, found.e - orbit.e) < tolerance;
    };
    const OrbitConstants c = orbit_constants(orbit);
    CHECK(is_it(orbit_with_constants(printed(c.energy), printed(c.angular_momentum))));
    CHECK(std::ranges::any_of(orbits_with_frequencies(printed(c.omega_r), printed(c.omega_phi)),
                              is_it));
  }
}

TEST_CASE("the constants that the command prints name the same orbit again") {
  const std::string orbit = GENERATE("--p 10 --e 0.9", "--p 7.02 --e 0.5", "--p 200 --e 0");
  const Row printed = gsfdb_rows("query --show orbit " + orbit).at(0);
  const auto option = [&](const std::string& name, const char* column) {
    return " --" + name + " " + number_text(printed.at(column));
  };
  const std::string constants = option("energy", "E") + option("angular-momentum", "L");
  const std::string frequencies = option("omega-r", "Omega_r") + option("omega-phi", "Omega_phi");
  CHECK(gsfdb_rows("query --show orbit" + constants).at(0) == printed);
  CHECK(std::ranges::count(gsfdb_rows("query --show orbit" + frequencies), printed) == 1);
  const Row start =
      gsfdb_rows("inspiral --mass-ratio 1e-5 --model adiabatic --duration 0" + constants).at(0);
  CHECK(start.at("p") == printed.at("p"));
  CHECK(start.at("e") == printed.at("e"));
}

}  // namespace gsfdb::testing
