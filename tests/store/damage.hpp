// Seeded damage to the bytes of a file.
#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>
#include <string>

namespace gsfdb::testing {

inline void write_file(const std::filesystem::path& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

/// One of the things that disks, networks and copies do to a file.
inline std::string damaged(std::string bytes, std::mt19937& random) {
  constexpr std::size_t page = 4096;
  const auto below = [&](std::size_t limit) { return random() % limit; };
  // Much of a small database is padding, so aim at what is not.
  std::size_t at = below(bytes.size());
  while (bytes[at] == 0) at = below(bytes.size());
  const std::size_t length = std::min(1 + below(64), bytes.size() - at);
  const auto random_page = [&] { return page * below(bytes.size() / page); };

  switch (below(9)) {
    case 0:
      return bytes.substr(0, at);
    case 1:
      return bytes.erase(at, length);
    case 2:
      return bytes.replace(at, length, length, '\0');
    case 3: {
      const std::string other = bytes.substr(random_page(), page);
      return bytes.replace(random_page(), page, other);
    }
    case 4:
      for (std::size_t i = 0; i < length; ++i) bytes[at + i] = static_cast<char>(random());
      return bytes;
    case 5:
      at = below(100);  // The file's header.
      break;
    case 6:
      at = random_page();
      at += below(24);  // A page's header, and its first cell pointers.
      break;
    default:
      break;
  }
  bytes[at] = static_cast<char>(bytes[at] ^ (1 << below(8)));
  return bytes;
}

}  // namespace gsfdb::testing
