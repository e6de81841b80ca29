#include "tools/text_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace gsfdb::tools {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t block_bytes = 1 << 16;

/// The name that iconv knows, or null for 8-bit text.
const char* wide_encoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  // With no byte-order mark, the zero halves of the first characters give UTF-16 away.
  if (start.size() < 4) return nullptr;
  if (start[0] != 0 && start[1] == 0 && start[3] == 0) return "UTF-16LE";
  if (start[1] != 0 && start[0] == 0 && start[2] == 0) return "UTF-16BE";
  return nullptr;
}

void make_plain(std::string& line) {
  if (std::ranges::none_of(line, [](char c) { return static_cast<unsigned char>(c) > 127; }))
    return;
  constexpr std::pair<std::string_view, std::string_view> replacements[] = {
      {"\uFEFF", ""}, {"\u200B", ""}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2212", "-"}};
  for (const auto& [from, to] : replacements) {
    for (auto at = line.find(from); at != std::string::npos; at = line.find(from, at)) {
      line.replace(at, from.size(), to);
    }
  }
}

}  // namespace

TextLines::TextLines(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), std::fclose) {
  if (!file_) {
    throw std::invalid_argument(fmt::format("cannot open {}: {}", name_, std::strerror(errno)));
  }
}

bool TextLines::next(std::string& line) {
  line.clear();
  bool ended = false;
  while (!ended && (position_ < text_.size() || refill())) {
    if (std::exchange(after_carriage_return_, false) && text_[position_] == '\n') {
      ++position_;
      continue;
    }
    const auto begin = text_.begin() + static_cast<std::ptrdiff_t>(position_);
    const auto end =
        std::find_if(begin, text_.end(), [](char c) { return c == '\n' || c == '\r' || c == 0; });
    line.append(begin, end);
    ended = end != text_.end();
    position_ = end - text_.begin() + (ended ? 1 : 0);
    if (ended && *end == 0) refuse(number_ + 1, "this is not text; save the list as CSV");
    if (line.size() > line_bytes_max) {
      refuse(number_ + 1, fmt::format("the line is longer than {} bytes", line_bytes_max));
    }
    after_carriage_return_ = ended && *end == '\r';
  }
  if (line.ends_with('\x1A')) line.pop_back();  // The end-of-file mark of DOS.
  if (!ended && line.empty()) return false;
  ++number_;
  make_plain(line);
  return true;
}

void TextLines::refuse(std::size_t line_number, std::string_view cause) const {
  throw std::invalid_argument(fmt::format("{}, line {}: {}", name_, line_number, cause));
}

bool TextLines::refill() {
  const std::size_t kept = undecoded_.size();
  undecoded_.resize(kept + block_bytes);
  undecoded_.resize(kept + std::fread(&undecoded_[kept], 1, block_bytes, file_.get()));
  if (std::ferror(file_.get()) != 0) {
    throw std::invalid_argument(fmt::format("cannot read {}: {}", name_, std::strerror(errno)));
  }
  if (undecoded_.empty()) return false;
  if (!std::exchange(started_, true)) detect_encoding();
  position_ = 0;
  if (decoder_) {
    decode();
  } else {
    text_ = std::exchange(undecoded_, {});
  }
  return true;
}

void TextLines::detect_encoding() {
  const char* encoding = wide_encoding(undecoded_);
  if (encoding == nullptr) return;
  iconv_t decoder = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(decoder) == -1) {
    throw std::runtime_error(
        fmt::format("{} is {}, which this system cannot decode", name_, encoding));
  }
  decoder_.reset(decoder);
}

void TextLines::decode() {
  text_.resize(2 * undecoded_.size());
  char* in = undecoded_.data();
  char* out = text_.data();
  std::size_t in_left = undecoded_.size();
  std::size_t out_left = text_.size();
  // It stops before a split or a broken character. The next block mends the first kind, and the
  // second is reported once the lines before it have been read.
  iconv(decoder_.get(), &in, &in_left, &out, &out_left);
  text_.resize(text_.size() - out_left);
  undecoded_.erase(0, undecoded_.size() - in_left);
  if (text_.empty()) refuse(number_ + 1, "the UTF-16 or UTF-32 text is damaged or cut short");
}

}  // namespace gsfdb::tools
