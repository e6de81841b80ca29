// Runs the real gsfdb command, as a user's shell would.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tests/support/reference.hpp"

namespace gsfdb::testing {

/// A new empty folder, removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

struct Outcome {
  int status = 0;  ///< 128 plus the signal's number, if one ended it.
  std::string out, err;
};

/// Runs a line of sh with this standard input. In it, $GSFDB is the command's path.
Outcome run_shell(const std::string& line, const std::string& input = "");

/// The shell splits `arguments`; pass paths through `shell_word`.
inline Outcome run_gsfdb(const std::string& arguments, const std::string& input = "") {
  return run_shell("\"$GSFDB\" " + arguments, input);
}

std::string shell_word(const std::string& text);
std::string read_file(const std::filesystem::path& path);

/// Runs the command with `--format csv`. Throws, with its message, unless it succeeds.
std::vector<Row> gsfdb_rows(const std::string& arguments, const std::string& input = "");

}  // namespace gsfdb::testing
