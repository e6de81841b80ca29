// The checksum of a row, as defined in docs/database-format.md.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

namespace gsfdb::store {

static_assert(std::endian::native == std::endian::little,
              "blobs are little-endian, and are copied as they are");

/// Takes 64 bits a step: a bytewise CRC would cost more than the rest of opening a database.
/// Each step is invertible, so damage within one word always shows.
class Checksum {
 public:
  void add(std::int64_t word) {
    state_ = std::rotl((state_ ^ static_cast<std::uint64_t>(word)) * multiplier, 32);
  }

  /// SQLite does not keep the sign of zero.
  void add(double value) { add(value == 0 ? 0 : std::bit_cast<std::int64_t>(value)); }

  void add(std::span<const std::byte> bytes) {
    add(static_cast<std::int64_t>(bytes.size()));
    std::int64_t word = 0;
    for (; bytes.size() >= sizeof word; bytes = bytes.subspan(sizeof word)) {
      std::memcpy(&word, bytes.data(), sizeof word);
      add(word);
    }
    if (bytes.empty()) return;
    word = 0;
    std::memcpy(&word, bytes.data(), bytes.size());
    add(word);
  }

  void add(std::string_view text) { add(std::as_bytes(std::span(text))); }

  std::int64_t value() const { return static_cast<std::int64_t>(state_); }

 private:
  static constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15;  // 2^64 / golden ratio; odd.
  std::uint64_t state_ = multiplier;
};

}  // namespace gsfdb::store
