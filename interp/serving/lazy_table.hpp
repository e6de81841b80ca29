// A table that is built when it is first needed.
#pragma once

#include <atomic>
#include <functional>
#include <utility>

#include "numerics/lazy.hpp"

namespace gsfdb::detail {

/// Safe under threads and across a fork, as `Lazy` is.
template <class Table>
class LazyTable {
 public:
  using Recipe = std::function<Table()>;

  LazyTable() = default;
  LazyTable(const LazyTable&) = delete;
  LazyTable& operator=(const LazyTable&) = delete;
  ~LazyTable() { delete recipe_.load(); }

  /// Must come before any use. What the recipe holds is freed once the table is built.
  void build_with(Recipe recipe) { delete recipe_.exchange(new Recipe(std::move(recipe))); }

  const Table& operator*() const {
    const Table* const table = table_.find();
    return table != nullptr ? *table : build();
  }
  const Table* operator->() const { return &**this; }

 private:
  [[gnu::noinline]] const Table& build() const {
    const Table& table = table_.get([&] { return (*recipe_)(); });
    // Not before: a child that is forked until then needs the recipe whole.
    delete recipe_.exchange(nullptr);
    return table;
  }

  Lazy<Table> table_;
  mutable std::atomic<const Recipe*> recipe_ = nullptr;
};

}  // namespace gsfdb::detail
