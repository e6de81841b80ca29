// build, merge, info and verify, through the real program and the real solvers.
#include <sched.h>

#include <cerrno>
#include <chrono>

#include "numerics/worst.hpp"
#include "tests/store/damage.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace gsfdb::testing {
namespace {

namespace fs = std::filesystem;
using gsfdb::testing::Contains;

constexpr const char* grid =
    " --gap-min 4 --p-max 14 --e-max 0.2 --nodes 4x3 --flux-nodes 7x6 --dipole-factor 3 --tol 1e-2"
    " --amplitude-nodes 4x3 --amplitude-lmax 3";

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

  void check_line_fails(const std::string& line, int status, const std::string& message) const {
    INFO(line);
    const Outcome outcome = sh(line);
    CHECK(outcome.status == status);
    CHECK_THAT(outcome.err, Contains(message));
  }

  void check_fails(const std::string& arguments, int status, const std::string& message) const {
    check_line_fails("\"$GSFDB\" " + arguments, status, message);
  }

  /// Every digit of what the file serves. Every node has a part in it.
  std::string served(const std::string& file) const {
    return must(
               "for show in force fluxes orbit redshift spin-fluxes 'amplitudes --lmax 3'; do "
               "\"$GSFDB\" query "
               "--db " +
               file + " --p 12.3 --e 0.13 --format csv --show $show || exit; done")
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
  CHECK_THAT(plain().log, Contains("100%  114/114 orbits") && Contains(" left") && !Contains("\r"));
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
  must("\"$GSFDB\" build --db other.sqlite $GRID --flux-tol 1e-3 --shard 40/114");
  check_fails("merge --db grid.sqlite shard-0.sqlite other.sqlite", 2, "--flux-tol 0.001, not");
  check_fails("merge --db grid.sqlite shard-0.sqlite absent.sqlite", 1, "absent.sqlite: no such");
  check_fails("merge --db grid.sqlite", 2, "no shards");
  CHECK_FALSE(fs::exists(folder / "grid.sqlite"));
  check_fails("merge --db other.sqlite shard-0.sqlite", 2, "other settings");
  check_fails("merge --db grid.sqlite shard-0.sqlite shard-2.sqlite", 1,
              "38 of 114 orbits are missing: force node");
  must("bash " + script + " merge");
  CHECK(served("grid.sqlite") == plain().numbers);
}

TEST_CASE_METHOD(Site, "a build takes its settings and nodes from the file that it reuses") {
  fs::copy(plain().path, folder / "old.sqlite");
  check_fails("build --db old.sqlite --reuse ./old.sqlite", 2, "cannot reuse itself");
  must("\"$GSFDB\" build --db bare.sqlite --reuse old.sqlite --no-amplitudes");
  check_fails("query --db bare.sqlite --p 12 --e 0.1 --show amplitudes", 1, "amplitudes");
  CHECK_THAT(must("\"$GSFDB\" build --db a.sqlite --reuse bare.sqlite --amplitude-lmax 3").err,
             Contains("102 orbits are reused") && Contains("(12 solved now)"));
  CHECK(served("a.sqlite") == plain().numbers);
  CHECK_THAT(gsfdb("info --db a.sqlite --format csv").out,
             Contains("reused,42,flux nodes from bare.sqlite") && Contains("redshift,stored"));
  CHECK(read_file(folder / "old.sqlite") == read_file(plain().path));
}

TEST_CASE_METHOD(Site, "the command that began a format 1 file finishes it") {
  fs::copy(GSFDB_SOURCE_DIR "/tests/grid/format1/half.sqlite", folder / "a.sqlite");
  const std::string build =
      "build --db a.sqlite --gap-min 4 --p-max 14 --e-max 0.2 --nodes 3x2 --flux-nodes 4x3 "
      "--tol 1e-2 --dipole-factor 3";
  check_fails(build + " --amplitude-nodes 3x2", 2, "--amplitude-nodes 0x0, not 3x2");
  CHECK_THAT(must("\"$GSFDB\" " + build).err,
             Contains("with 36 orbits (16 solved now)") && Contains("could end too early"));
  CHECK_THAT(gsfdb("info --db a.sqlite --format csv").out, Contains("format_version,1"));
}

TEST_CASE_METHOD(Site, "the spin fluxes can be left out, and added later") {
  fs::copy(plain().path, folder / "old.sqlite");
  must("\"$GSFDB\" build --db bare.sqlite --reuse old.sqlite --no-spin-fluxes");
  check_fails("query --db bare.sqlite --p 12 --e 0.1 --show spin-fluxes", 1, "no spin fluxes");
  check_fails("verify --db bare.sqlite --only spin_flux", 2, "force, flux, alpha");
  CHECK_THAT(must("\"$GSFDB\" build --db bare.sqlite $GRID").err,
             Contains("begun without the spin fluxes"));
  check_fails("build --db bare.sqlite $GRID --spin-flux-nodes 4x3", 2,
              "--spin-flux-nodes 0x0, not");
  check_fails("build --db bare.sqlite $GRID --no-spin-fluxes --dropped-factor 2", 2,
              "--dropped-factor 4, not 2");
  CHECK_THAT(must("\"$GSFDB\" build --db a.sqlite --reuse bare.sqlite").err,
             Contains("(12 solved now)"));
  CHECK(served("a.sqlite") == plain().numbers);
}

TEST_CASE_METHOD(Site, "every command names the nodes that have a known fault") {
  fs::copy(GSFDB_SOURCE_DIR "/tests/store/format2.sqlite", folder / "old.sqlite");
  const std::string fault = "are from a solver whose flux sums could end too early";
  CHECK_THAT(gsfdb("info --db old.sqlite --format csv").out,
             Contains("flux_revision,unknown") && Contains("known_fault,12"));
  CHECK_THAT(must("\"$GSFDB\" merge --db merged.sqlite old.sqlite").err, Contains(fault));
  CHECK_THAT(must("\"$GSFDB\" build --db new.sqlite --reuse merged.sqlite").err,
             Contains("12 are solved again, as they " + fault));
  CHECK_THAT(gsfdb("info --db new.sqlite --format csv").out,
             Contains("flux_revision,1") && !Contains("known_fault"));
}

constexpr bool has_mpi = !std::string_view(GSFDB_MPI_LAUNCHER).empty();

/// Open MPI's settings for a container: root, few cores, and no network but the loopback.
constexpr const char* mpi_settings =
    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
    "OMPI_MCA_rmaps_base_oversubscribe=1 "
    "OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none "
    "OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_plm=isolated ";

/// A line that runs `gsfdb build $GRID` on each rank. In the options, $RANK is the rank's number.
std::string mpi_build(int ranks, const std::string& options) {
  return mpi_settings + ("timeout 300 " + shell_word(GSFDB_MPI_LAUNCHER)) + " -n " +
         std::to_string(ranks) + " sh -c " +
         shell_word("RANK=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; exec \"$GSFDB\" build $GRID " +
                    options);
}

TEST_CASE_METHOD(Site, "a build under MPI gives the same numbers") {
  if (!has_mpi) {
    WARN("gsfdb was built without MPI");
    return;
  }
  CHECK_THAT(must(mpi_build(3, "--db a.sqlite --shard 0/2")).err, Contains("(57 solved now)"));
  CHECK_THAT(must(mpi_build(3, "--db a.sqlite --threads 2")).err, Contains("(57 solved now)"));
  CHECK(served("a.sqlite") == plain().numbers);
  check_line_fails(mpi_build(3, "--db a.sqlite --flux-tol 1e-3"), 2, "other settings");
}

TEST_CASE_METHOD(Site, "MPI ranks share the orbits of a file only if they ask for the same") {
  if (!has_mpi) return;
  check_line_fails(mpi_build(2, "--db a.sqlite --shard $RANK/2"), 2, "--shard 0/2, not 1/2");
  check_line_fails(mpi_build(2, "--db a.sqlite --flux-tol 1e-$((RANK + 2))"), 2,
                   "--flux-tol 0.01, not 0.001");
  CHECK(must("ls").out.empty());

  // One rank's bad file stops all at once, and not after the others' hours of work.
  write_file(folder / "s1.sqlite", "my notes");
  check_line_fails(mpi_build(2, "--db s$RANK.sqlite --shard $RANK/2"), 1,
                   "rank 1: s1.sqlite: not a gsfdb database");
  fs::remove(folder / "s1.sqlite");

  // Ranks 0 and 2 share a shard, and rank 1 has its own.
  CHECK_THAT(must(mpi_build(3, "--db s$((RANK % 2)).sqlite --shard $((RANK % 2))/2")).err,
             Contains("s0.sqlite: shard 0/2 is complete, with 57 orbits (57 solved now)") &&
                 Contains("s1.sqlite: shard 1/2 is complete"));
  must("\"$GSFDB\" merge --db a.sqlite s0.sqlite s1.sqlite");
  CHECK(served("a.sqlite") == plain().numbers);
}

TEST_CASE_METHOD(Site, "a launcher that our MPI does not know is named, and can still run shards") {
  // What Hydra sets, and a launcher of unknown make, with nobody behind them.
  const std::string launcher = GENERATE("PMI_SIZE=2 MPI_LOCALNRANKS=2", "PMI_SIZE=2");
  const std::string build = mpi_settings + launcher + " \"$GSFDB\" build --db a.sqlite $GRID";
  check_line_fails(build, 1, has_mpi ? "PMI_SIZE=2, does not belong to the MPI" : "without MPI");
  CHECK(must("ls").out.empty());
  CHECK_THAT(must(build + " --shard 40/114").err, Contains("shard 40/114 is complete"));
}

#ifdef __linux__
TEST_CASE_METHOD(Site, "without POSIX locks a database is read, and a write is refused at once") {
  const int error = GENERATE(ENOLCK, ENOSYS, EOPNOTSUPP);
  // SQLite would wait two minutes for a lock.
  const std::string gsfdb = "timeout 60 env LOCK_ERRNO=" + std::to_string(error) +
                            " LD_PRELOAD=" + shell_word(GSFDB_NO_LOCKS) + " \"$GSFDB\" ";
  fs::copy(plain().path, folder / "a.sqlite");
  const std::string query = "query --db a.sqlite --p 12.3 --e 0.13 --format csv";
  CHECK(must(gsfdb + query).out == must("\"$GSFDB\" " + query).out);
  CHECK_THAT(must(gsfdb + "info --db a.sqlite --format csv").out, Contains("status,complete"));
  must(gsfdb + "verify --db a.sqlite --points 0");

  for (const char* write : {"build --db new.sqlite $GRID", "build --db a.sqlite $GRID",
                            "merge --db new.sqlite a.sqlite", "verify --db a.sqlite --record"}) {
    check_line_fails(gsfdb + write, 1, "writing needs POSIX locks");
  }
  CHECK(must("ls").out == "a.sqlite\n");

  // The journal may be that of a build on another machine, so it must stay.
  write_file(folder / "a.sqlite-journal", "in use");
  check_line_fails(gsfdb + query, 1, "a write is under way or was interrupted");
  CHECK(read_file(folder / "a.sqlite-journal") == "in use");
  CHECK(read_file(folder / "a.sqlite") == read_file(plain().path));
}

TEST_CASE_METHOD(Site, "the threads follow OMP_NUM_THREADS and the affinity mask") {
  const auto threads = [&](const std::string& prefix) {
    const std::string help =
        must("unset OMP_NUM_THREADS; " + prefix + " \"$GSFDB\" build --help").out;
    const std::string mark = "(default:";
    return std::stoi(help.substr(help.find(mark, help.find("--threads N")) + mark.size()));
  };
  const int cores = std::stoi(must("env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc").out);
  CHECK(threads("") == cores);
  CHECK(threads("OMP_NUM_THREADS=1") == 1);
  CHECK(threads("OMP_NUM_THREADS=1,8") == 1);
  CHECK(threads("OMP_NUM_THREADS=5000") == cores);
  CHECK(threads("OMP_NUM_THREADS=many") == cores);
  CHECK(threads("PMI_SIZE=2") == 1);
  CHECK(threads("PMI_SIZE=2 OMP_NUM_THREADS=2") == std::min(2, cores));
  const std::string one_core = " taskset -c " + std::to_string(sched_getcpu());
  CHECK(threads(one_core) == 1);
  CHECK(threads("OMP_NUM_THREADS=2" + one_core) == 1);
  check_line_fails("OMP_NUM_THREADS=1 \"$GSFDB\" build --db a.sqlite --threads 5000", 2,
                   "5000 threads");
}
#endif

TEST_CASE_METHOD(Site, "a path works up to SQLite's limit, and past it is called too long") {
  const std::string deep = std::string(150, 'd') + "/" + std::string(150, 'd') + "/";
  const auto of_length = [&](std::size_t length) {
    return deep + std::string(length - fs::canonical(folder / deep).native().size() - 1, 'f');
  };
  fs::create_directories(folder / deep / deep);
  must("\"$GSFDB\" build $GRID --shard 40/114 --db " + of_length(504));
  check_fails("build $GRID --db " + of_length(505), 1, "it has 505 bytes, and SQLite takes 504");

  const std::string long_path = deep + deep + "a.sqlite";
  fs::copy(plain().path, folder / long_path);
  fs::create_symlink(long_path, folder / "link.sqlite");
  for (const std::string& path : {long_path, std::string("link.sqlite")}) {
    check_fails("query --p 12 --e 0.1 --db " + path, 1, "the path is too long");
  }
  for (const std::size_t length : {250, 600}) {
    check_fails("build $GRID --db " + std::string(length, 'f'), 1, "too long");
  }
}

TEST_CASE_METHOD(Site, "bad requests are refused at once, and no file is made or changed") {
  const auto refused = [&](const std::string& options, const std::string& message) {
    check_fails("build --db a.sqlite " + options, 2, message);
  };
  refused("--nodes 1000000x1000000", "2 to 128 nodes a side");
  refused("--nodes 1x4", "2 to 128 nodes a side");
  refused("--flux-nodes 8x500", "2 to 192 nodes a side");
  refused("--amplitude-nodes 0x4", "2 to 128 nodes a side");
  refused("--amplitude-tol 1e-8", "single precision");
  refused("--amplitude-lmax 11", "l_max = 11");
  refused("--no-amplitudes --amplitude-lmax 4", "contradicts");
  refused("--spin-flux-nodes 1x4", "spin_flux grid of 1x4");
  refused("--no-spin-fluxes --spin-flux-tol 1e-3", "contradicts");
  refused("--dropped-factor nan", "dropped factor nan");
  check_fails("build --db a.sqlite --reuse absent.sqlite", 1, "absent.sqlite: no such file");
  refused("--dipole-factor 2", "not an odd number");
  refused("--dipole-factor 3x4", "factor 4 is not an odd number");
  refused("--dipole-factor 3x", "not of the form 3 or 5x3");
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
    for (const char* column : {"force_error", "flux_error", "alpha_error", "redshift_error",
                               "amplitude_error", "spin_flux_error"}) {
      CHECK((0 < row.at(column) && row.at(column) < 0.02));
    }
  }
  const Row alone = gsfdb_rows(verify + " --points 0 --orbit 12,0.1 --only spin_flux").at(0);
  CHECK(alone.size() == 5);
  CHECK(alone.at("spin_flux_error") == rows[2].at("spin_flux_error"));
  check_fails(verify + " --orbit 20,0.1", 2, "20");
  check_fails(verify + " --points 0 --record", 2, "at least one orbit");
  CHECK(read_file(folder / "a.sqlite") == read_file(plain().path));

  const auto record = [&](const std::string& orbit) {
    return gsfdb_rows(verify + " --points 0 --record --orbit " + orbit).at(0).at("force_error");
  };
  const auto recorded_worst = [&] {
    const std::string info = gsfdb("info --db a.sqlite --format csv").out;
    const std::string key = "worst force error (gap >= 0.3),";
    REQUIRE_THAT(info, Contains(key));
    return std::stod(info.substr(info.find(key) + key.size()));
  };
  const double first = record("12,0.1");
  CHECK(first == rows[2].at("force_error"));
  CHECK(recorded_worst() == first);

  // Neither order lets the better sample hide the worse, and a repeat is not counted again.
  const double second = record("13,0.15");
  REQUIRE(second != first);
  CHECK(recorded_worst() == worst_of(first, second));
  record("12,0.1");
  CHECK(recorded_worst() == worst_of(first, second));
  CHECK_THAT(gsfdb("info --db a.sqlite").out, Contains("the largest of 2 orbits in 2 samples"));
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
