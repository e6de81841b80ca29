// build, merge, info and verify, through the real program and the real solvers.
#include <chrono>

#include "tests/store/damage.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace gsfdb::testing {
namespace {

namespace fs = std::filesystem;
using gsfdb::testing::Contains;

constexpr const char* grid =
    " --gap-min 4 --p-max 14 --e-max 0.2 --nodes 4x3 --flux-nodes 7x6 --dipole-factor 3 --tol 1e-2";

/// A folder in which shell lines run. In them, `$GRID` is the grid's options.
struct Site {
  TemporaryFolder folder;

  Outcome sh(const std::string& line) const {
    return run_shell("cd " + shell_word(folder / "") + " && export GRID=" + shell_word(grid) +
                     " && " + line);
  }

  Outcome gsfdb(const std::string& arguments) const { return sh("\"$GSFDB\" " + arguments); }

  Outcome must(const std::string& line) const {
    Outcome outcome = sh(line);
    INFO(line << '\n' << outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome;
  }

  void check_fails(const std::string& arguments, int status, const std::string& message) const {
    INFO(arguments);
    const Outcome outcome = gsfdb(arguments);
    CHECK(outcome.status == status);
    CHECK_THAT(outcome.err, Contains(message));
  }

  /// Every digit of what the file serves. Every node has a part in it.
  std::string served(const std::string& file) const {
    return must("for show in force fluxes orbit; do \"$GSFDB\" query --db " + file +
                " --p 12.3 --e 0.13 --format csv --show $show || exit; done")
        .out;
  }
};

/// The build that all others must match.
struct PlainBuild : Site {
  fs::path path = folder / "plain.sqlite";
  double seconds = 0;
  std::string log;
  std::string numbers;

  PlainBuild() {
    const auto start = std::chrono::steady_clock::now();
    log = must("\"$GSFDB\" build --db plain.sqlite $GRID --threads 1").err;
    seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    numbers = served("plain.sqlite");
  }
};

const PlainBuild& plain() {
  static const PlainBuild build;
  return build;
}

TEST_CASE_METHOD(Site, "a plain build logs lines, and leaves one file that info describes") {
  CHECK_THAT(plain().log, Contains("100%  90/90 orbits") && Contains(" left") && !Contains("\r"));
  CHECK(plain().must("ls").out == "plain.sqlite\n");
  const std::string info = plain().gsfdb("info --db plain.sqlite --format csv").out;
  CHECK_THAT(info, Contains("status,complete") && Contains("force_nodes,4x3") &&
                       Contains("flux_nodes,7x6") && Contains("e_max,0.2") &&
                       Contains("build by gsfdb") && Contains("accuracy,not measured"));

  fs::copy(plain().path, folder / "a.sqlite");
  must("chmod a-w a.sqlite .");
  CHECK(served("a.sqlite") == plain().numbers);
  CHECK_THAT(must("\"$GSFDB\" build --db a.sqlite $GRID").err, Contains("0 solved now"));
  must("chmod u+w .");
  check_fails("build --db a.sqlite $GRID --flux-tol 1e-3", 2, "--flux-tol 1e-06, not 0.001");
  CHECK(read_file(folder / "a.sqlite") == read_file(plain().path));
}

TEST_CASE_METHOD(Site, "a build killed at random moments resumes to the same numbers") {
  std::mt19937 random(3);
  int kills = 0;
  for (double longest = plain().seconds / 20;; longest *= 1.2) {
    const double delay = 0.005 + std::uniform_real_distribution(0.0, longest)(random);
    const std::string signal = kills % 3 == 2 ? "INT" : "KILL";
    const Outcome outcome = sh("timeout -s " + signal + " " + std::to_string(delay) +
                               " \"$GSFDB\" build --db a.sqlite $GRID --threads 2");
    if (outcome.status == 0) break;
    INFO(outcome.err);
    REQUIRE(outcome.status == (signal == "INT" ? 124 : 137));
    ++kills;
  }
  CHECK(kills > 0);
  CHECK(served("a.sqlite") == plain().numbers);
  CHECK(must("ls").out == "a.sqlite\n");
}

TEST_CASE_METHOD(Site, "a build that runs out of space resumes, also when started twice at once") {
  // The limit is in blocks of 512 bytes. The first stops the file's creation, the second an orbit.
  for (const auto blocks : {std::uintmax_t{20}, fs::file_size(plain().path) / 512 - 8}) {
    const Outcome outcome =
        sh("ulimit -f " + std::to_string(blocks) + "; \"$GSFDB\" build --db a.sqlite $GRID");
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.err, Contains("a.sqlite: disk"));
  }
  CHECK_THAT(must("\"$GSFDB\" info --db a.sqlite").out, Contains("incomplete"));
  CHECK_THAT(gsfdb("query --db a.sqlite --p 12 --e 0.1").err, Contains("incomplete"));
  sh("for i in 1 2; do \"$GSFDB\" build --db a.sqlite $GRID & done; wait");
  CHECK(served("a.sqlite") == plain().numbers);
}

TEST_CASE_METHOD(Site, "three shards from the Slurm script merge to the same numbers") {
  const std::string script = shell_word(GSFDB_SOURCE_DIR "/examples/slurm_build.sh");
  must(
      "export SLURM_CPUS_PER_TASK=2 SLURM_ARRAY_TASK_COUNT=3; for task in 0 1 2; do "
      "SLURM_ARRAY_TASK_ID=$task bash " +
      script + " || exit; done");
  must("\"$GSFDB\" build --db other.sqlite $GRID --flux-tol 1e-3 --shard 40/90");
  check_fails("merge --db grid.sqlite shard-0.sqlite other.sqlite", 2, "--flux-tol 0.001, not");
  check_fails("merge --db grid.sqlite shard-0.sqlite absent.sqlite", 1, "absent.sqlite: no such");
  check_fails("merge --db grid.sqlite", 2, "no shards");
  CHECK_FALSE(fs::exists(folder / "grid.sqlite"));
  check_fails("merge --db other.sqlite shard-0.sqlite", 2, "other settings");
  check_fails("merge --db grid.sqlite shard-0.sqlite shard-2.sqlite", 1,
              "30 of 90 orbits are missing: force node");
  must("bash " + script + " merge");
  CHECK(served("grid.sqlite") == plain().numbers);
}

TEST_CASE_METHOD(Site, "a build under MPI gives the same numbers") {
  if (std::string_view(GSFDB_MPI_LAUNCHER).empty()) {
    WARN("gsfdb was built without MPI");
    const Outcome outcome = sh("PMI_SIZE=2 \"$GSFDB\" build --db a.sqlite $GRID");
    CHECK_THAT(outcome.err, Contains("built without MPI"));
    return;
  }
  // Open MPI's settings for a container: root, few cores, and no network but the loopback.
  const std::string mpirun =
      "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
      "OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader "
      "OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_oob_tcp_if_include=lo "
      "OMPI_MCA_plm=isolated timeout 300 " +
      shell_word(GSFDB_MPI_LAUNCHER) + " -n 3 \"$GSFDB\" build $GRID --db a.sqlite";
  CHECK_THAT(must(mpirun + " --shard 0/2").err, Contains("(45 solved now)"));
  CHECK_THAT(must(mpirun + " --threads 2").err, Contains("(45 solved now)"));
  CHECK(served("a.sqlite") == plain().numbers);

  const Outcome refused = sh(mpirun + " --flux-tol 1e-3");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Contains("other settings"));
}

TEST_CASE_METHOD(Site, "bad requests are refused at once, and no file is made or changed") {
  const auto refused = [&](const std::string& options, const std::string& message) {
    check_fails("build --db a.sqlite " + options, 2, message);
  };
  refused("--nodes 1000000x1000000", "2 to 128 nodes a side");
  refused("--nodes 1x4", "2 to 128 nodes a side");
  refused("--flux-nodes 8x500", "2 to 192 nodes a side");
  refused("--dipole-factor 2", "not an odd number");
  refused("--nodes 8", "not of the form 8x6");
  refused("--nodes 99999999999x2", "out of range");
  refused("--shard 3/3", "3/3");
  refused("--gap-min nan", "gap_min = nan");
  refused("--p-max 7", "p_max = 7");
  refused("--p-max 999", "p_max = 999");
  refused("--e-max 0.95", "e_max = 0.95");
  refused("--tol nan", "tolerance nan");
  refused("--threads 0", "0 threads");
  check_fails("build --db absent/a.sqlite", 1, "absent/a.sqlite");
  for (const std::string command : {"info", "verify"}) {
    check_fails(command + " --db a.sqlite", 1, "a.sqlite: no such file");
  }
  CHECK(must("ls").out.empty());

  write_file(folder / "notes.txt", "my notes");
  check_fails("build --db notes.txt", 1, "not a gsfdb database");
  CHECK(read_file(folder / "notes.txt") == "my notes");
}

TEST_CASE_METHOD(Site, "verify measures the errors, and writes only when told to") {
  fs::copy(plain().path, folder / "a.sqlite");
  const std::string verify = "verify --db " + shell_word(folder / "a.sqlite");
  const std::vector<Row> rows = gsfdb_rows(verify + " --points 2 --orbit 12,0.1");
  REQUIRE(rows.size() == 3);
  CHECK(rows[0].at("p") == 10.4);
  CHECK(rows[2].at("p") == 12);
  for (const Row& row : rows) {
    for (const char* column : {"force_error", "flux_error", "alpha_error"}) {
      CHECK((0 < row.at(column) && row.at(column) < 0.02));
    }
  }
  check_fails(verify + " --orbit 20,0.1", 2, "20");
  check_fails(verify + " --points 0 --record", 2, "at least one orbit");
  CHECK(read_file(folder / "a.sqlite") == read_file(plain().path));

  gsfdb_rows(verify + " --points 0 --orbit 12,0.1 --record");
  const std::string info = gsfdb("info --db a.sqlite --format csv").out;
  const std::string key = "worst force error (gap >= 0.3),";
  REQUIRE_THAT(info, Contains(key));
  CHECK(std::stod(info.substr(info.find(key) + key.size())) == rows[2].at("force_error"));
}

TEST_CASE_METHOD(Site, "a damaged database gives a clear error or the right answer") {
  const std::string whole = read_file(plain().path);
  const std::string query = "query --db a.sqlite --p 12.3 --e 0.13 --format csv";
  write_file(folder / "a.sqlite", whole);
  const std::string expected = must("\"$GSFDB\" " + query).out;
  std::mt19937 random(4);
  int refused = 0;
  for (int trial = 0; trial < 300; ++trial) {
    write_file(folder / "a.sqlite", damaged(whole, random));
    const Outcome outcome = gsfdb(query);
    CAPTURE(trial, outcome.err);
    if (outcome.status == 0) {
      REQUIRE(outcome.out == expected);
      continue;
    }
    ++refused;
    REQUIRE(outcome.status == 1);
    REQUIRE(outcome.out.empty());
    REQUIRE_THAT(outcome.err, Contains("a.sqlite: "));
  }
  CHECK(refused > 150);
}

}  // namespace
}  // namespace gsfdb::testing
