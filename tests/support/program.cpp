#include "tests/support/program.hpp"

#include <sys/wait.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace gsfdb::testing {

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "gsfdb-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Outcome run_shell(const std::string& line, const std::string& input) {
  const TemporaryFolder folder;
  std::ofstream(folder / "in", std::ios::binary) << input;
  const std::string script = "export GSFDB=" + shell_word(GSFDB_PROGRAM) + "; (" + line + "\n) <" +
                             shell_word(folder / "in") + " >" + shell_word(folder / "out") + " 2>" +
                             shell_word(folder / "err");
  // NOLINTNEXTLINE(bugprone-command-processor): the tests are of shell lines.
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(folder / "out"), read_file(folder / "err")};
}

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::string read_file(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::vector<Row> gsfdb_rows(const std::string& arguments, const std::string& input) {
  const Outcome outcome = run_gsfdb(arguments + " --format csv", input);
  if (outcome.status != 0) throw std::runtime_error(arguments + ": " + outcome.err);
  return csv_rows(outcome.out);
}

}  // namespace gsfdb::testing
