#include "tools/output.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <fstream>
#include <stdexcept>

#include "tools/messages.hpp"

namespace gsfdb::tools {
namespace {

namespace fs = std::filesystem;
using Status = struct stat;

bool is_same_file(const Status& file, int descriptor) {
  Status other = {};
  return ::fstat(descriptor, &other) == 0 && file.st_dev == other.st_dev &&
         file.st_ino == other.st_ino;
}

bool names_standard_output(const std::string& file) {
  Status found = {};
  return file == "-" || (::stat(file.c_str(), &found) == 0 && is_same_file(found, STDOUT_FILENO));
}

Format format_by_extension(const fs::path& file) {
  std::string extension = file.extension();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (extension == ".csv") return Format::csv;
  if (extension == ".json") return Format::json;
  if (extension == ".npy") return Format::npy;
  for (const char* plain : {"", ".txt", ".dat", ".out", ".log", ".table"}) {
    if (extension == plain) return Format::table;
  }
  throw std::invalid_argument(
      fmt::format("--output {}: no format has the extension {}; use .csv, .json, .npy or .txt, or "
                  "give --format",
                  file.string(), extension));
}

/// `--output` is easily typed for `--db`, and a database may have taken days.
void refuse_database(const fs::path& file) {
  std::error_code unreadable;
  if (!fs::is_regular_file(file, unreadable)) return;
  constexpr std::string_view signature = "SQLite format 3";
  std::string start(signature.size(), ' ');
  std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  if (start != signature) return;
  throw std::invalid_argument(fmt::format(
      "--output {}: this is a database, and the results would replace it", file.string()));
}

/// Keeps other text out of the data, where `2>&1` or nohup has joined the two streams.
void guard_standard_output(Format format) {
  Status out = {};
  if (format == Format::table || ::fstat(STDOUT_FILENO, &out) != 0) return;
  const bool is_file = S_ISREG(out.st_mode);
  if (format == Format::npy) {
    if (::isatty(STDOUT_FILENO) != 0) {
      throw std::invalid_argument("--format npy is binary; send it to a file with --output FILE");
    }
    if (is_file && out.st_size > 0) {
      throw std::invalid_argument(
          "--format npy must start its file, but standard output already holds something, perhaps "
          "a line from nohup; use --output FILE");
    }
  }
  // Text that joins a pipe, or a file that has begun, is a log for a person to read.
  const bool is_data = format == Format::npy ? !S_ISCHR(out.st_mode) : is_file && out.st_size == 0;
  if (is_data && is_same_file(out, STDERR_FILENO)) hold_messages();
}

}  // namespace

Output open_output(std::optional<Format> format, const std::optional<std::string>& file) {
  Output output;
  if (file) refuse_database(*file);
  output.format = format ? *format : format_by_extension(file.value_or(""));
  if (file && !names_standard_output(*file)) {
    output.destination = output_file(*file);
  } else {
    guard_standard_output(output.format);
    output.destination = standard_output();
  }
  return output;
}

}  // namespace gsfdb::tools
