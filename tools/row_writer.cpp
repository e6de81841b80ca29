#include "tools/row_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace gsfdb::tools {
namespace {

constexpr std::size_t buffer_bytes = 1 << 16;
constexpr std::size_t rows_to_fit = 256;

void append_csv_text(std::string& out, std::string_view text) {
  if (text.find_first_of(",\"\r\n") == std::string_view::npos) {
    out += text;
    return;
  }
  out += '"';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

void append_json_text(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (c == '"' || c == '\\') out += '\\';
    if (static_cast<unsigned char>(c) < ' ') {
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      out += c;
    }
  }
  out += '"';
}

void append_number(std::string& out, double value, Format format, int digits) {
  if (format == Format::json && !std::isfinite(value)) {
    out += "null";
    return;
  }
  if (format == Format::table && std::isnan(value)) {
    out += '-';
    return;
  }
  value += 0.0;  // Drops the sign of a zero.
  std::array<char, 48> text;
  char* const begin = text.data();
  char* const limit = begin + text.size();
  char* end = nullptr;
  if (format != Format::table) {
    end = std::to_chars(begin, limit, value).ptr;
  } else if (digits > 0) {
    end = std::to_chars(begin, limit, value, std::chars_format::scientific, digits - 1).ptr;
  } else {
    end = std::to_chars(begin, limit, value, std::chars_format::general, 12).ptr;
  }
  out.append(begin, end - begin);
}

void append_cell(std::string& out, const Cell& cell, Format format, int digits) {
  if (const auto* number = std::get_if<double>(&cell)) {
    append_number(out, *number, format, digits);
  } else if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
    out += std::to_string(*whole);
  } else if (format == Format::csv) {
    append_csv_text(out, std::get<std::string_view>(cell));
  } else if (format == Format::json) {
    append_json_text(out, std::get<std::string_view>(cell));
  } else {
    out += std::get<std::string_view>(cell);
  }
}

}  // namespace

RowWriter::RowWriter(const Output& output, std::vector<Column> columns, std::string title,
                     std::optional<std::size_t> size)
    : format_(output.format),
      destination_(output.destination),
      columns_(std::move(columns)),
      title_(std::move(title)),
      size_(size),
      records_(columns_),
      texts_(columns_.size()),
      is_text_(columns_.size()) {
  if (format_ == Format::json) buffer_ += '[';
  for (const Column& column : columns_) {
    if (format_ == Format::csv) {
      append_csv_text(buffer_, column.name);
      buffer_ += &column == &columns_.back() ? '\n' : ',';
    } else if (format_ == Format::json) {
      std::string& key = json_keys_.emplace_back(json_keys_.empty() ? "{" : ", ");
      append_json_text(key, column.name);
      key += ": ";
    }
  }
}

RowWriter::~RowWriter() {
  try {
    if (rows_ > 0) flush();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
    // The failure that brought us here is the one to report.
  }
}

void RowWriter::row(std::span<const Cell> cells) {
  if (cells.size() != columns_.size()) throw std::logic_error("a row does not fit its columns");
  if (format_ == Format::table) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      texts_[i].clear();
      append_cell(texts_[i], cells[i], format_, columns_[i].digits);
      if (widths_.empty() && std::holds_alternative<std::string_view>(cells[i])) is_text_[i] = true;
    }
    if (widths_.empty()) {
      held_rows_.push_back(texts_);
    } else {
      append_table_line(texts_);
    }
  } else if (format_ == Format::csv) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      append_cell(buffer_, cells[i], format_, 0);
      buffer_ += i + 1 < cells.size() ? ',' : '\n';
    }
  } else if (format_ == Format::npy) {
    records_.add(cells, buffer_);
  } else {
    buffer_ += rows_ == 0 ? "\n  " : ",\n  ";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      buffer_ += json_keys_[i];
      append_cell(buffer_, cells[i], format_, 0);
    }
    buffer_ += '}';
  }
  ++rows_;
  if (buffer_.size() >= buffer_bytes || held_rows_.size() >= rows_to_fit) flush();
}

void RowWriter::rows(std::span<const double> numbers) {
  const std::size_t width = columns_.size();
  if (numbers.size() % width != 0) throw std::logic_error("a row does not fit its columns");
  if (format_ == Format::npy && records_.is_plain()) {
    flush();
    destination_->write({reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()});
    rows_ += numbers.size() / width;
    return;
  }
  std::vector<Cell> cells(width);
  for (; !numbers.empty(); numbers = numbers.subspan(width)) {
    std::ranges::copy(numbers.first(width), cells.begin());
    row(cells);
  }
}

void RowWriter::flush() {
  if (!std::exchange(has_begun_, true)) {
    if (format_ == Format::table) lay_out_table();
    if (format_ == Format::npy) begin_records();
  }
  destination_->write(std::exchange(buffer_, {}));
}

void RowWriter::finish() {
  if (format_ == Format::json) buffer_ += "\n]\n";
  if (format_ == Format::npy) records_.release(buffer_);
  flush();
  if (size_ && rows_ != *size_) throw std::logic_error("the rows are not as many as announced");
  if (format_ == Format::npy && !size_) destination_->fill_header(records_.header(rows_));
  destination_->finish();
  rows_ = 0;
}

void RowWriter::begin_records() {
  const std::string header = records_.header(size_.value_or(0));
  if (size_) {
    destination_->write(header);
  } else {
    destination_->reserve_header(header.size());
  }
}

void RowWriter::append_table_line(const std::vector<std::string>& texts) {
  for (std::size_t i = 0; i < texts.size(); ++i) {
    widths_[i] = std::max(widths_[i], texts[i].size());
    const std::size_t padding = widths_[i] - texts[i].size();
    buffer_.append((i > 0 ? 2 : 0) + (is_text_[i] ? 0 : padding), ' ');
    buffer_ += texts[i];
    buffer_.append(is_text_[i] ? padding : 0, ' ');
  }
  buffer_.erase(buffer_.find_last_not_of(' ') + 1);
  buffer_ += '\n';
}

void RowWriter::lay_out_table() {
  std::istringstream title(title_);
  for (std::string line; std::getline(title, line);) buffer_ += "# " + line + '\n';

  std::vector<std::vector<std::string>> lines(2);
  for (const Column& column : columns_) {
    lines[0].push_back(column.name);
    lines[1].push_back(column.unit.empty() ? "" : '[' + column.unit + ']');
  }
  if (std::ranges::all_of(lines[1], &std::string::empty)) lines.pop_back();
  lines.insert(lines.end(), held_rows_.begin(), held_rows_.end());
  held_rows_.clear();

  widths_.resize(columns_.size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths_[i] = std::max(widths_[i], line[i].size());
  }
  for (const auto& line : lines) append_table_line(line);
}

}  // namespace gsfdb::tools
