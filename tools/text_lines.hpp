// The lines of a text file, whichever system or editor saved it.
#pragma once

#include <iconv.h>

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>

namespace gsfdb::tools {

/// Streams UTF-8, UTF-16 or UTF-32 as UTF-8, with LF, CRLF or CR line ends. Other 8-bit encodings
/// pass through, as numbers are the same in all of them.
class TextLines {
 public:
  static constexpr std::size_t line_bytes_max = 1 << 20;

  /// "-" is standard input. Throws std::invalid_argument if the file cannot be opened.
  explicit TextLines(const std::string& path);

  /// Returns false at the end. A typographic minus or a no-break space becomes the plain one.
  bool next(std::string& line);
  std::size_t number() const { return number_; }

  /// Throws std::invalid_argument with the file's name, the line's number and the cause.
  [[noreturn]] void refuse(std::size_t line_number, std::string_view cause) const;
  const std::string& name() const { return name_; }

 private:
  bool refill();
  void detect_encoding();
  void decode();

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> decoder_{nullptr, iconv_close};
  std::string undecoded_, text_;
  std::size_t position_ = 0;
  std::size_t number_ = 0;
  bool started_ = false;
  bool after_carriage_return_ = false;
};

}  // namespace gsfdb::tools
