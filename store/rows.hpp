// Rows that end with the checksum of their other columns.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "store/checksum.hpp"
#include "store/sqlite.hpp"

namespace gsfdb::store {

using ColumnNames = std::vector<std::string>;

/// Such as "p, e, checksum".
inline std::string with_checksum(const ColumnNames& columns) {
  std::string text;
  for (const std::string& column : columns) text += column + ", ";
  return text + "checksum";
}

/// Goes through a table's rows, and through each row's columns in the order of their names.
class RowReader {
 public:
  RowReader(const sqlite::Connection& connection, const std::string& table,
            const ColumnNames& columns, const std::string& order)
      : statement_(connection,
                   ("SELECT " + with_checksum(columns) + " FROM " + table + " ORDER BY " + order)
                       .c_str()) {}

  bool next_row() {
    checksum_ = {};
    return statement_.step();
  }

  template <class... Values>
  void read(Values&... values) {
    ((statement_.read(values), checksum_.add(values)), ...);
  }

  /// Call it once, after the last column.
  bool matches_checksum() {
    std::int64_t stored = 0;
    statement_.read(stored);
    return stored == checksum_.value();
  }

  std::int64_t checksum() const { return checksum_.value(); }

 private:
  sqlite::Statement statement_;
  Checksum checksum_;
};

/// One new row. If the table has its key already, the old row stays.
class NewRow {
 public:
  NewRow(const sqlite::Connection& connection, const std::string& table, const ColumnNames& columns)
      : statement_(connection, insertion(table, columns).c_str()) {}

  template <class... Values>
  void add(const Values&... values) {
    ((statement_.bind(values), checksum_.add(values)), ...);
  }

  void insert() {
    statement_.bind(checksum_.value());
    statement_.step();
  }

 private:
  static std::string insertion(const std::string& table, const ColumnNames& columns) {
    std::string marks = "?";
    for (std::size_t i = 0; i < columns.size(); ++i) marks += ", ?";
    return "INSERT OR IGNORE INTO " + table + " (" + with_checksum(columns) + ") VALUES (" + marks +
           ")";
  }

  sqlite::Statement statement_;
  Checksum checksum_;
};

[[noreturn]] inline void fail_checksum(const sqlite::Connection& connection,
                                       const std::string& what) {
  connection.fail("the database is damaged: wrong checksum for " + what);
}

}  // namespace gsfdb::store
