// Results on standard output, as a table, CSV or JSON.
#pragma once

#include <cstdint>
#include <exception>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace gsfdb::tools {

enum class Format { table, csv, json };

/// The reader of standard output has gone, as `head` does. The command ends quietly.
struct ClosedPipe : std::exception {};

/// Writes and flushes. Throws ClosedPipe, or std::system_error for any other failure.
void write_output(std::string_view text);

struct Column {
  std::string name;
  std::string unit = {};  ///< Shown under the name in a table.
  /// A table shows this many significant digits with an exponent; with 0, up to 12 in the
  /// shortest form. CSV and JSON always read back exactly.
  int digits = 0;
};

/// NaN stands for no value: it is a dash in a table and null in JSON.
using Cell = std::variant<double, std::int64_t, std::string_view>;

/// Streams rows in constant memory. Nothing is written before the first row or `finish`, so a
/// refusal leaves standard output empty.
class RowWriter {
 public:
  /// Only a table shows the title, with "# " before each of its lines.
  RowWriter(Format format, std::vector<Column> columns, std::string title = {});
  RowWriter(const RowWriter&) = delete;
  RowWriter& operator=(const RowWriter&) = delete;
  /// After a failure elsewhere, writes the rows so far. It leaves a JSON array open, so that the
  /// part cannot pass for the whole.
  ~RowWriter();

  void row(std::span<const Cell> cells);
  void row(std::initializer_list<Cell> cells) { row(std::span(cells.begin(), cells.size())); }
  /// Writes the rows so far, for work that is slow to make the next.
  void flush();
  /// Call it after the last row.
  void finish();

 private:
  void append_table_line(const std::vector<std::string>& texts);
  void lay_out_table();

  Format format_;
  std::vector<Column> columns_;
  std::string title_;
  std::string buffer_;
  std::size_t rows_ = 0;
  std::vector<std::string> json_keys_;
  std::vector<std::string> texts_;  ///< Of a table's latest row.
  // A table holds its first rows back, to fit the columns to them.
  std::vector<std::vector<std::string>> held_rows_;
  std::vector<std::size_t> widths_;
  std::vector<bool> is_text_;
};

}  // namespace gsfdb::tools
