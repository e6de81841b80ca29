// The harmonics of the dipole grid, which are most of a database.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "interp/splines/huge_pages.hpp"
#include "store/nodes.hpp"

namespace gsfdb::detail {

/// They are packed in huge pages. With a vector each, finding their memory would be a quarter of
/// the time that opening takes.
class DipoleNodes {
 public:
  DipoleNodes() = default;
  // A copy would point into the original's pages.
  DipoleNodes(const DipoleNodes&) = delete;
  DipoleNodes& operator=(const DipoleNodes&) = delete;

  /// In the order of their indices.
  void add(const store::ForceNode& node) {
    const std::size_t count = node.harmonics.size();
    if (pages_.empty() || pages_.back().size() + count > pages_.back().capacity()) {
      pages_.emplace_back().reserve(Page::allocator_type::page_bytes / sizeof(Harmonic));
    }
    Page& page = pages_.back();
    harmonics_.emplace_back(&*page.insert(page.end(), node.harmonics.begin(), node.harmonics.end()),
                            count);
    known_ = std::min(known_, store::known_harmonics(node));
  }

  /// By node index.
  std::span<const std::span<const Harmonic>> harmonics() const { return harmonics_; }
  /// How many harmonics every node knows.
  int known() const { return known_; }

 private:
  using Page = std::vector<Harmonic, HugePageAllocator<Harmonic>>;

  std::vector<Page> pages_;
  std::vector<std::span<const Harmonic>> harmonics_;
  int known_ = store::dipole_harmonics;
};

}  // namespace gsfdb::detail
