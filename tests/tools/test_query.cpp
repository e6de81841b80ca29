// The command's frame, `query` and `solve`, through the real program.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <gsfdb/model.hpp>

#include "numerics/number_text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

using gsfdb::testing::Contains;
using gsfdb::testing::StartsWith;
using gsfdb::testing::WithinRel;
using namespace gsfdb;
using namespace gsfdb::testing;

namespace {

const char* const force_header =
    "p,e,chi,Ft,Fr,Fphi,Ft_cons,Ft_diss,Fr_cons,Fr_diss,Fphi_cons,Fphi_diss,error\n";
const char* const flux_header = "p,e,Edot,Ldot,Edot_inf,Ldot_inf,Edot_hor,Ldot_hor,error\n";
const char* const orbit_header = "p,e,E,L,Omega_r,Omega_phi,alpha\n";

/// The force error of a command's output, on the phases of forces.tsv.
double error_of_rows(Orbit orbit, const std::vector<Row>& rows) {
  return reference_force_error(orbit, [&](double chi) {
    const Row& row = rows.at(std::lround(8 * chi / std::numbers::pi) % 16);
    return Force{.conservative = {.t = row.at("Ft_cons"), .r = row.at("Fr_cons")},
                 .dissipative = {.t = row.at("Ft_diss"), .r = row.at("Fr_diss")}};
  });
}

}  // namespace

TEST_CASE("every command has help with an example") {
  const std::string name =
      GENERATE("query", "solve", "build", "merge", "info", "verify", "inspiral");
  CHECK_THAT(run_gsfdb("--help").out, Contains("  " + name + " "));
  const Outcome help = run_gsfdb(name + " --help");
  CHECK(help.status == 0);
  CHECK_THAT(help.out, StartsWith("Usage: gsfdb " + name) && Contains("Example:\n  "));
}

TEST_CASE("bad arguments give status 2, a cause and no output") {
  const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
      {"", "a command is required"},
      {"qurey", "'qurey' is not a command"},
      {"query --p 10", "--p and --e"},
      {"query --p 10 --e 0.1 --input -", "--p and --e, or --input"},
      {"query --p 10 --e 0.1 --sam 4", "--sam"},
      {"query --p 10 --e 0.1 extra", "'extra'"},
      {"query --p --e 0.1", "--p"},
      {"query --p 10 --p 11 --e 0.1", "more than once"},
      {"query --p 10 --e 0,1", "'0,1' is not a number"},
      {"query --p 10 --e 0.1 --samples 2.5", "not a whole number"},
      {"query --p 10 --e 0.1 --samples 0", "outside [1, "},
      {"query --p 10 --e 0.1 --samples 4 --chi 0", "not both"},
      {"query --p 10 --e 0.1 --chi 0 nan", "chi = nan"},
      {"query --p 10 --e 0.1 --format xml", "table, csv, json"},
      {"query --p 10 --e -0.1", "e = -0.1"},
      {"query --p nan --e 0.1", "p = nan"},
      {"query --p 6.5 --e 0.4 --format json", "p = 6.5"},
      {"query --p 1.5e10 --e 0.1 --format csv", "units of M"},
      {"solve --p 10", "--e is required"},
      {"solve --p 6.5 --e 0.4", "p = 6.5"},
      {"solve --p 10 --e 1.2", "e = 1.2"},
      {"solve --p 1.5e10 --e 0.1", "units of M"},
      {"solve --p 10 --e 0.1 --tol 0", "tolerance 0"},
      {"solve --p 10 --e 0.1 --threads -1", "-1 threads"},
  }));
  CAPTURE(arguments);
  const Outcome outcome = run_gsfdb(arguments);
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK_THAT(outcome.err, Contains(cause));
}

TEST_CASE("query prints the promised columns") {
  const auto [show, header] = GENERATE(table<std::string, std::string>({
      {"force", force_header},
      {"fluxes", flux_header},
      {"orbit", orbit_header},
      {"rates", "p,e,chi,dp_dt,de_dt,e_dchi0_dt\n"},
      {"averages", "p,e,dp_dt,dlne_dt\n"},
      {"harmonics", "p,e,n,radial_cons,radial_diss,torque_cons,torque_diss\n"},
  }));
  const std::string command = "query --p 10 --e 0.5 --show " + show;
  const Outcome csv = run_gsfdb(command + " --format csv");
  CHECK_THAT(csv.out, StartsWith(header + "10,0.5,"));
  CHECK(csv.err.empty());
  CHECK_THAT(run_gsfdb(command).out, Contains("G = c = M = 1") && Contains("[M]"));
}

TEST_CASE("query gives the published force, from any folder") {
  const Outcome outcome = run_shell("cd / && \"$GSFDB\" query --p 10 --e 0.5 --chi 0 --format csv");
  const Row row = csv_rows(outcome.out).at(0);
  CHECK_THAT(row.at("Fr"), WithinRel(3.38543e-2, 1e-5));
  CHECK_THAT(row.at("Ft"), WithinRel(-3.65907e-3, 1e-5));
  CHECK(error_of_rows({10, 0.5}, gsfdb_rows("query --p 10 --e 0.5 --samples 16")) < 1e-5);
}

TEST_CASE("query serves the redshift and the amplitudes of a database that has them") {
  const std::string query = "query --db " +
                            shell_word(GSFDB_SOURCE_DIR "/tests/store/format2.sqlite") +
                            " --p 10 --e 0 --show ";
  CHECK_THAT(run_gsfdb(query + "redshift --format csv").out, StartsWith("p,e,U0,U1,z1,error\n"));
  const Row redshift = gsfdb_rows(query + "redshift").at(0);
  const Row published = reference_table("circular_redshifts.tsv").at(3);
  REQUIRE(published.at("r0") == 10);
  CHECK_THAT(redshift.at("U1"),
             WithinRel(published.at("U1"), std::min(5e-3, redshift.at("error"))));

  const std::vector<Row> modes = gsfdb_rows(query + "amplitudes --lmax 2");
  const std::vector<Row> teukolsky = reference_table("amplitudes.tsv");
  REQUIRE(modes.size() == 2);
  for (const int k : {0, 1}) {
    for (const char* column : {"p", "e", "l", "m", "n", "re", "im"}) {
      CHECK_THAT(modes[k].at(column), WithinAbs(teukolsky[k].at(column), 1e-3));
    }
  }
  CHECK(run_gsfdb(query + "amplitudes --lmax 11").status == 2);
  CHECK(run_gsfdb(query + "redshift --lmax 2").status == 2);

  for (const std::string show : {"redshift", "amplitudes"}) {
    const Outcome lacking = run_gsfdb("query --p 10.5 --e 0.1 --show " + show + " --db " +
                                      shell_word(GSFDB_SOURCE_DIR "/tests/store/format1.sqlite"));
    CHECK(lacking.status == 1);
    CHECK(lacking.out.empty());
    CHECK_THAT(lacking.err, Contains("holds no") && Contains(show));
  }
}

TEST_CASE("CSV reads back as the library's own numbers") {
  const Model model;
  const Orbit orbit{9.1, 0.3};
  const std::string query = "query --p 9.1 --e 0.3 ";
  const auto rows = gsfdb_rows(query + "--chi -1.5 100 -2e-3 --force lorenz");
  REQUIRE(rows.size() == 3);
  CHECK(rows[2].at("chi") == -2e-3);
  for (const Row& row : rows) {
    const Force force = model.force(orbit, row.at("chi"), ForceKind::lorenz);
    CHECK(row.at("Ft") == force.t);
    CHECK(row.at("Fphi") == force.phi);
    CHECK(row.at("Fphi_cons") == force.conservative.phi);
    CHECK(row.at("Fphi_diss") == force.dissipative.phi);
    CHECK(row.at("error") == force.error);
  }
  const auto rates = gsfdb_rows(query + "--show rates");
  REQUIRE(rates.size() == 8);
  CHECK(rates[2].at("de_dt") == model.rates(orbit, std::numbers::pi / 2).de_dt);
  CHECK(gsfdb_rows(query + "--show fluxes").at(0).at("Ldot_hor") ==
        model.fluxes(orbit).angular_momentum_horizon);
  CHECK(gsfdb_rows(query + "--show orbit").at(0).at("alpha") == model.alpha(orbit));
  CHECK(gsfdb_rows(query + "--show averages").at(0).at("dlne_dt") == model.averages(orbit).dlne_dt);
  CHECK(gsfdb_rows(query + "--show harmonics").at(1).at("radial_diss") ==
        model.harmonics(orbit).at(1).radial_diss);
}

TEST_CASE("JSON is an array of objects with the keys of CSV") {
  const AveragedRates rates = Model().averages({10, 0.5});
  const std::string query = "query --input - --show averages --format json";
  const std::string text = run_gsfdb(query, "10 0.5\n11 0.5\n").out;
  CHECK_THAT(text, StartsWith("[\n  {\"p\": 10, \"e\": 0.5, \"dp_dt\": ") &&
                       Contains("},\n  {\"p\": 11, ") && gsfdb::testing::EndsWith("}\n]\n"));
  CHECK(std::stod(text.substr(text.find("\"dlne_dt\": ") + 11)) == rates.dlne_dt);
  CHECK(run_gsfdb(query, "p,e\n").out == "[\n]\n");
}

TEST_CASE("the bounds in a refusal are accepted when typed back in") {
  const std::string e = GENERATE("0", "0.1", "0.3", "0.123456789012345", "0.47");
  const std::string message = run_gsfdb("query --p 3 --e " + e).err;
  const std::size_t open = message.find('[');
  const std::size_t comma = message.find(", ", open);
  const std::size_t close = message.find(']', comma);
  CAPTURE(message);
  REQUIRE(close != std::string::npos);
  const std::string query = "query --e " + e + " --p ";
  CHECK(run_gsfdb(query + message.substr(open + 1, comma - open - 1)).status == 0);
  CHECK(run_gsfdb(query + message.substr(comma + 2, close - comma - 2)).status == 0);
  CHECK(run_gsfdb("query --p 12 --e " + number_text(Model().domain().e_max)).status == 0);
}

TEST_CASE("nearly circular orbits give finite, continuous forces and rates") {
  const std::string e = GENERATE("-0.0", "1e-300", "1e-12");
  const std::string query =
      GENERATE("query --p 10 --chi 1 --show force --e ", "query --p 10 --chi 1 --show rates --e ",
               "query --p 10 --show averages --e ");
  const Row near = gsfdb_rows(query + e).at(0);
  const Row circular = gsfdb_rows(query + "0").at(0);
  for (const auto& entry : circular) {
    CAPTURE(query, e, entry.first);
    CHECK(std::abs(near.at(entry.first) - entry.second) < 1e-11);
  }
}

TEST_CASE("--db overrides GSFDB_DATABASE, which overrides the shipped database") {
  const std::string query = "GSFDB_DATABASE=absent.sqlite \"$GSFDB\" query --p 10 --e 0.5";
  const Outcome absent = run_shell(query);
  CHECK(absent.status == 1);
  CHECK_THAT(absent.err, Contains("absent.sqlite"));
  CHECK(run_shell(query + " --db " + shell_word(default_database())).status == 0);
}

TEST_CASE("a closed pipe ends the command quietly, and a failed write is an error") {
  const Outcome closed = run_shell(
      "yes 10,0.5,1 | { \"$GSFDB\" query --input - --format csv; echo $? >&2; } | head -1");
  CHECK(closed.out == force_header);
  CHECK(closed.err == "0\n");

  const Outcome full = run_gsfdb("query --p 10 --e 0.5 >/dev/full");
  CHECK(full.status == 1);
  CHECK_THAT(full.err, Contains("cannot write"));
}

TEST_CASE("solve gives the reference force, hybrid and uncorrected") {
  const std::string solve = "solve --p 10 --e 0.1 --samples 16 --tol 1e-5 --threads 1";
  const auto hybrid = gsfdb_rows(solve);
  const auto lorenz = gsfdb_rows(solve + " --force lorenz");
  CHECK(error_of_rows({10, 0.1}, hybrid) < 1e-5);
  CHECK(error_of_rows({10, 0.1}, lorenz) < 1e-5);
  CHECK(hybrid[1].at("Fr_cons") == lorenz[1].at("Fr_cons"));
  CHECK(hybrid[1].at("Ft_diss") != lorenz[1].at("Ft_diss"));
  CHECK(hybrid[1].at("error") > 0);
  CHECK(hybrid[1].at("error") <= 1e-5);
}

TEST_CASE("solve shows the fluxes, the orbit, the modes and the balance") {
  const std::string solve = "solve --p 10 --e 0.1 --threads 1 --format csv --show ";
  const Row reference = reference_orbit({10, 0.1});
  const double energy = reference.at("Edot_inf") + reference.at("Edot_hor");

  const std::string fluxes = run_gsfdb(solve + "fluxes --tol 1e-10").out;
  CHECK_THAT(fluxes, StartsWith(flux_header));
  CHECK_THAT(csv_rows(fluxes).at(0).at("Edot"), WithinRel(energy, 2e-10));

  const std::string orbit = run_gsfdb(solve + "orbit --tol 1e-3").out;
  CHECK_THAT(orbit, StartsWith(orbit_header));
  CHECK_THAT(csv_rows(orbit).at(0).at("alpha"), WithinRel(reference.at("alpha"), 1e-6));

  const std::string balance = run_gsfdb(solve + "balance").out;
  CHECK_THAT(balance, Contains(",rwz,") && Contains(",lorenz,") && Contains(",local,"));
  for (const Row& row : csv_rows(balance)) CHECK_THAT(row.at("Edot"), WithinRel(energy, 1e-6));

  const auto modes = csv_rows(run_gsfdb(solve + "modes --chi 1").out);
  REQUIRE(modes.size() > 8);
  double sum = 0;
  for (const Row& mode : modes) sum += mode.at("Ft_diss");
  CHECK(modes.back().at("l") == modes.size() - 1);
  CHECK_THAT(sum, WithinRel(Model().force({10, 0.1}, 1).dissipative.t, 1e-4));
}

TEST_CASE("solve and query agree on the spin fluxes, within their estimates") {
  const std::string options = " --p 9 --e 0.3 --format csv --show spin-fluxes";
  const std::string output = run_gsfdb("solve" + options).out;
  CHECK_THAT(output, StartsWith(flux_header));
  const Row solved = csv_rows(output).at(0);
  const Row served = csv_rows(run_gsfdb("query" + options).out).at(0);
  const double allowed = solved.at("error") + served.at("error");
  CHECK(allowed < 1e-5);
  for (const char* column : {"Edot", "Ldot"}) {
    CHECK_THAT(solved.at(column), WithinRel(served.at(column), allowed));
  }
}

TEST_CASE("a tolerance that cannot be met gives the best result and a warning") {
  const Outcome outcome = run_gsfdb("solve --p 10 --e 0 --tol 1e-14 --chi 0 --format csv");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.err, Contains("warning: the tolerance 1e-14 was not met"));
  CHECK(csv_rows(outcome.out).at(0).at("error") > 1e-14);
}
