#include "tools/npy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace gsfdb::tools {
namespace {

template <class Value>
void append_bytes(std::string& bytes, Value value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// From UTF-8. A byte that is no part of a character, as in some file names, becomes U+FFFD.
void append_utf32(std::string& bytes, std::string_view text) {
  for (std::size_t next = 0; next < text.size();) {
    const auto lead = static_cast<unsigned char>(text[next++]);
    const int length = std::countl_one(lead);
    char32_t code = lead & (0x7FU >> length);
    int missing = std::max(length - 1, 0);
    for (; missing > 0 && next < text.size() && (text[next] & 0xC0) == 0x80; --missing) {
      code = code << 6 | (text[next++] & 0x3F);
    }
    append_bytes(bytes, missing > 0 || length == 1 || code > 0x10FFFF ? U'\uFFFD' : code);
  }
}

void append_cell(std::string& bytes, const Cell& cell, char kind) {
  if (kind == 'U') {
    append_utf32(bytes, std::visit([](auto value) { return fmt::format("{}", value); }, cell));
  } else if (kind == 'i') {
    append_bytes(bytes, std::get<std::int64_t>(cell));
  } else {
    append_bytes(bytes, std::get<double>(cell));
  }
}

}  // namespace

NpyRecords::NpyRecords(const std::vector<Column>& columns) {
  for (const Column& column : columns) fields_.push_back({column.name});
}

void NpyRecords::add(std::span<const Cell> cells, std::string& bytes) {
  for (std::size_t i = 0; !has_types_ && i < cells.size(); ++i) {
    if (std::holds_alternative<std::int64_t>(cells[i])) fields_[i].kind = 'i';
    if (std::holds_alternative<std::string_view>(cells[i])) {
      fields_[i] = {fields_[i].name, 'U', 1};
      has_text_ = true;
    }
  }
  has_types_ = true;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    Field& field = fields_[i];
    append_cell(has_text_ ? waiting_.emplace_back() : bytes, cells[i], field.kind);
    if (field.kind == 'U') field.size = std::max(field.size, waiting_.back().size() / 4);
  }
}

void NpyRecords::release(std::string& bytes) {
  for (std::size_t k = 0; k < waiting_.size(); ++k) {
    const Field& field = fields_[k % fields_.size()];
    if (field.kind == 'U') waiting_[k].resize(4 * field.size);
    bytes += waiting_[k];
  }
  waiting_.clear();
}

bool NpyRecords::is_plain() const {
  return std::ranges::all_of(fields_, [](const Field& field) { return field.kind == 'f'; });
}

std::string NpyRecords::header(std::size_t rows) const {
  const char order = std::endian::native == std::endian::little ? '<' : '>';
  std::string text = "{'descr': [";
  std::size_t length = 80;
  for (const Field& field : fields_) {
    text += fmt::format("('{}', '{}{}{}'), ", field.name, order, field.kind, field.size);
    length += field.name.size() + 20;
  }
  text += fmt::format("], 'fortran_order': False, 'shape': ({},), }}", rows);
  // With the ten bytes before it and its newline, it fills a multiple of 64.
  text.resize(length + 63 - (10 + length) % 64, ' ');
  text += '\n';
  return std::string("\x93NUMPY\x01\0", 8) + static_cast<char>(text.size() % 256) +
         static_cast<char>(text.size() / 256) + text;
}

}  // namespace gsfdb::tools
