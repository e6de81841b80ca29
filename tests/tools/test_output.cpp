// `--output` and NumPy's format: a result is whole, or the command says that it failed.
#include <cstring>
#include <string>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace gsfdb::testing {
namespace {

/// A folder for shell lines to run in.
struct Folder : TemporaryFolder {
  Outcome run(const std::string& line, const std::string& input = "") const {
    return run_shell("cd " + shell_word(*this / "") + " || exit 99\n" + line, input);
  }
  std::string names() const { return run("ls -A").out; }
  std::string read(const std::string& name) const { return read_file(*this / name); }
};

struct NpyFile {
  std::string header, records;

  explicit NpyFile(const std::string& bytes) {
    REQUIRE_THAT(bytes, StartsWith(std::string("\x93NUMPY\x01\0", 8)));
    const std::size_t start =
        10 + static_cast<unsigned char>(bytes[8]) + 256 * static_cast<unsigned char>(bytes[9]);
    CHECK(start % 64 == 0);
    header = bytes.substr(10, start - 10);
    records = bytes.substr(start);
  }

  double number(std::size_t index) const {
    double value = 0;
    std::memcpy(&value, &records.at(8 * index), 8);
    return value;
  }
};

const std::string query = "\"$GSFDB\" query --p 10 --e 0.5";
const std::string inspiral =
    "\"$GSFDB\" inspiral --p 10 --e 0.3 --mass-ratio 1e-5 --model adiabatic";

}  // namespace

TEST_CASE("every command writes the same bytes to a file as to standard output") {
  const std::string command = GENERATE(values<std::string>(
      {query, inspiral, "\"$GSFDB\" info", "\"$GSFDB\" verify --points 0",
       "\"$GSFDB\" solve --p 10 --e 0 --show fluxes",
       "\"$GSFDB\" waveform --p 10 --e 0.1 --mass-ratio 1e-5 --model adiabatic --duration 9"}));
  CAPTURE(command);
  const Folder folder;
  const Outcome to_file = folder.run(command + " --output result.npy");
  CHECK(to_file.status == 0);
  CHECK(to_file.out.empty());
  CHECK(folder.names() == "result.npy\n");
  CHECK_THAT(NpyFile(folder.read("result.npy")).header, Contains("'shape': ("));
  CHECK(folder.run(command + " --format npy | cat").out == folder.read("result.npy"));
}

TEST_CASE("the extension gives the format, unless one is given") {
  const auto [options, name, format] = GENERATE(table<std::string, std::string, std::string>({
      {"", "a.csv", "csv"},
      {"", "a.JSON", "json"},
      {"", "a.txt", "table"},
      {"", "a", "table"},
      {" --format csv", "a.npy", "csv"},
  }));
  const Folder folder;
  CHECK(folder.run(query + options + " --output " + name).status == 0);
  CHECK(folder.read(name) == folder.run(query + " --format " + format + " --output -").out);
}

TEST_CASE("NumPy's records hold the numbers of CSV, with types for counts and text") {
  const NpyFile file(run_gsfdb("query --input - --show averages --format npy", "10 .5\n9 0\n").out);
  const std::vector<Row> rows = gsfdb_rows("query --input - --show averages", "10 .5\n9 0\n");
  CHECK_THAT(file.header,
             StartsWith("{'descr': [('p', '<f8'), ('e', '<f8'), ('dp_dt', '<f8'), ('dlne_dt', "
                        "'<f8'), ], 'fortran_order': False, 'shape': (2,), }") &&
                 EndsWith(" \n"));
  CHECK(file.records.size() == 64);
  CHECK(file.number(2) == rows[0].at("dp_dt"));
  CHECK(file.number(7) == rows[1].at("dlne_dt"));

  CHECK_THAT(NpyFile(run_gsfdb("query --input - --format npy", "p,e\n").out).header,
             Contains("(0,)"));
  CHECK_THAT(NpyFile(run_shell(query + " --show harmonics --format npy").out).header,
             Contains("('n', '<i8')"));
  const NpyFile text(run_gsfdb("solve --p 10 --e 0 --show balance --tol 1e-3 --format npy").out);
  CHECK_THAT(text.header, Contains("('source', '<U6')"));
  CHECK(text.records.size() == std::size_t{3} * (9 * 8 + 6 * 4));
  CHECK(text.records.substr(16, 24) == std::string("r\0\0\0w\0\0\0z", 9) + std::string(15, '\0'));
}

TEST_CASE("a failure leaves no partial file, and keeps an older one") {
  const std::string name = GENERATE("out.csv", "out.npy");
  const auto [line, status] = GENERATE(table<std::string, int>({
      {"(yes 10,0.5 | head -n 999; echo 10,2) | \"$GSFDB\" query --input - --output ", 2},
      {query + " --db absent --output ", 1},
      // The limit on a file's size acts as a full disk does.
      {"ulimit -f 8; " + query + " --samples 9999 --output ", 1},
  }));
  CAPTURE(line, name);
  const Folder folder;
  folder.run("echo older > " + name);
  CHECK(folder.run(line + name).status == status);
  CHECK(folder.names() == name + "\n");
  CHECK(folder.read(name) == "older\n");
}

TEST_CASE("a signal leaves no partial file") {
  const Folder folder;
  const Outcome outcome = folder.run(
      "yes 10,0.5 | \"$GSFDB\" query --input - --output out.csv & job=$!\n"
      "for k in $(seq 3000); do [ -s out.csv.partial-$job ] && break; sleep 0.01; done\n"
      "ls; kill $job; wait $job");
  CHECK_THAT(outcome.out, StartsWith("out.csv.partial-"));
  CHECK(outcome.status == 128 + 15);
  CHECK(folder.names().empty());
}

TEST_CASE("a file that should not or cannot be written is refused") {
  const Folder folder;
  folder.run("echo 10,0.5 > list.csv; cp " +
             shell_word(GSFDB_SOURCE_DIR "/tests/store/format1.sqlite") + " base");
  CHECK_THAT(folder.run(query + " --output base").err, Contains("this is a database"));
  CHECK_THAT(folder.run(query + " --output a.h5").err, Contains("the extension .h5"));
  CHECK_THAT(folder.run(query + " --output absent/a.csv").err, Contains("absent/a.csv: No such"));
  CHECK_THAT(folder.run("\"$GSFDB\" query --input list.csv --output ./list.csv").err,
             Contains("would be lost"));
  CHECK(folder.run(query + " --output /dev/full").status == 1);
  CHECK(folder.names() == "base\nlist.csv\n");
}

TEST_CASE("a link and the permissions of an older file are kept") {
  const Folder folder;
  CHECK_THAT(folder
                 .run("touch real; chmod 600 real; ln -s real a.csv; " + query +
                      " --output a.csv; ls -l real; head -c 8 real")
                 .out,
             StartsWith("-rw-------") && EndsWith("p,e,chi,"));
}

TEST_CASE("messages stay out of the data when standard error is joined to it") {
  const std::string format = GENERATE(" --format npy", " --format csv", " --format json");
  const Folder folder;
  const Outcome apart = folder.run(inspiral + format);
  REQUIRE_THAT(apart.err, Contains("stopped"));
  CHECK(folder.run(inspiral + format + " > joined 2>&1").status == 0);
  CHECK(folder.read("joined") == apart.out);

  // A warning is neither lost nor passed off as data.
  const std::string warned = query + " --show fluxes --samples 2" + format;
  CHECK(folder.run(warned + " > joined 2>&1").status == 1);
  CHECK_THAT(folder.read("joined"),
             StartsWith(folder.run(warned).out + "gsfdb: warning: ") && Contains("--output"));
  CHECK(folder.run(warned + " --output apart > joined 2>&1").status == 0);
}

TEST_CASE("NumPy's format is refused where it would not start the file") {
  const Outcome outcome = run_shell("echo nohup: ignoring input; " + query + " --format npy");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("--output"));
  CHECK(run_shell(inspiral + " --format npy 2>&1 | cat").out ==
        run_shell(inspiral + " --format npy").out);
}

}  // namespace gsfdb::testing
