// Where the bytes of a result go: a stream, or a file that appears only once it is whole.
#pragma once

#include <cstddef>
#include <exception>
#include <filesystem>
#include <memory>
#include <string_view>

namespace gsfdb::tools {

/// The reader of standard output has gone, as `head` does. The command ends quietly.
struct ClosedPipe : std::exception {};

/// Its members throw ClosedPipe, or std::system_error for any other failure.
class Destination {
 public:
  Destination() = default;
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  virtual ~Destination() = default;

  /// Before the first write: leaves room for a header that only `fill_header` can give.
  virtual void reserve_header(std::size_t size) = 0;
  virtual void write(std::string_view bytes) = 0;
  /// After the last write.
  virtual void fill_header(std::string_view header) = 0;
  /// Without this call a file never appears, and an older one of its name stays as it was.
  virtual void finish() = 0;
};

std::unique_ptr<Destination> standard_output();
/// A pipe or a device is written as a stream. A process may have one unfinished file at a time.
std::unique_ptr<Destination> output_file(const std::filesystem::path& path);

/// Text for standard output, such as the help.
inline void write_output(std::string_view text) { standard_output()->write(text); }

}  // namespace gsfdb::tools
