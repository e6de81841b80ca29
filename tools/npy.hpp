// NumPy's file format, version 1.0, for an array of records with a field for each column.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "tools/columns.hpp"

namespace gsfdb::tools {

/// The first row gives each field its type: a double, a 64-bit integer or text.
class NpyRecords {
 public:
  explicit NpyRecords(const std::vector<Column>& columns);

  /// Appends the record to `bytes`. Records with text wait for `release`, as the longest text sets
  /// their size.
  void add(std::span<const Cell> cells, std::string& bytes);
  void release(std::string& bytes);
  /// Whether a record is only its doubles, side by side.
  bool is_plain() const;

  /// Its length depends on the columns' names alone, so it can be written last.
  std::string header(std::size_t rows) const;

 private:
  struct Field {
    std::string name;
    char kind = 'f';       ///< NumPy's letter: f, i or U.
    std::size_t size = 8;  ///< In bytes, or for text in characters.
  };

  std::vector<Field> fields_;
  bool has_types_ = false, has_text_ = false;
  std::vector<std::string> waiting_;  ///< The bytes of each cell, row after row.
};

}  // namespace gsfdb::tools
