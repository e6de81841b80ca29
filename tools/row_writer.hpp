// The rows of a result, as a table, CSV, JSON or NumPy's records.
#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tools/columns.hpp"
#include "tools/npy.hpp"
#include "tools/output.hpp"

namespace gsfdb::tools {

/// Streams rows in constant memory. Nothing is written before the first row or `finish`, so a
/// refusal leaves standard output empty.
class RowWriter {
 public:
  /// Only a table shows the title, with "# " before each of its lines. Give `size`, the number of
  /// rows, if it is known and they hold only doubles: NumPy's records can then stream into a pipe.
  RowWriter(const Output& output, std::vector<Column> columns, std::string title = {},
            std::optional<std::size_t> size = {});
  RowWriter(const RowWriter&) = delete;
  RowWriter& operator=(const RowWriter&) = delete;
  /// After a failure elsewhere, a stream gets the rows so far. A JSON array is left open, so that
  /// the part cannot pass for the whole.
  ~RowWriter();

  void row(std::span<const Cell> cells);
  void row(std::initializer_list<Cell> cells) { row(std::span(cells.begin(), cells.size())); }
  /// Whole rows of doubles, one after another. It is the fast way to NumPy's records.
  void rows(std::span<const double> numbers);
  /// Writes the rows so far, for work that is slow to make the next.
  void flush();
  /// Call it after the last row.
  void finish();

 private:
  void append_table_line(const std::vector<std::string>& texts);
  void lay_out_table();
  void begin_records();

  Format format_;
  std::shared_ptr<Destination> destination_;
  std::vector<Column> columns_;
  std::string title_;
  std::optional<std::size_t> size_;
  std::string buffer_;
  std::size_t rows_ = 0;
  bool has_begun_ = false;
  NpyRecords records_;
  std::vector<std::string> json_keys_;
  std::vector<std::string> texts_;  ///< Of a table's latest row.
  // A table holds its first rows back, to fit the columns to them.
  std::vector<std::vector<std::string>> held_rows_;
  std::vector<std::size_t> widths_;
  std::vector<bool> is_text_;
};

}  // namespace gsfdb::tools
