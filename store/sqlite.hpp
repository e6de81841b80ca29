// The little of SQLite that the store needs, with ownership and with errors as exceptions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace gsfdb::store::sqlite {

enum class Access { read, write, create };

/// Every failure is a std::runtime_error that starts with the file's path.
class Connection {
 public:
  /// Keeps no lock, and changes no existing file. Where the file system has no locks it reads
  /// without them, and refuses to write.
  Connection(std::filesystem::path path, Access access);

  void execute(const char* sql) const;

  /// Undoes a commit that a crash left half done. False if that needs write access which this
  /// connection lacks.
  bool recover() const;

  /// The file's size and first bytes, read through SQLite's own descriptor: closing a second one
  /// would drop the locks of the whole process.
  std::int64_t file_size() const;
  std::vector<unsigned char> file_start(int bytes) const;

  bool has_locks() const { return has_locks_; }
  const std::filesystem::path& path() const { return path_; }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  friend class Statement;
  friend class Transaction;

  void open(Access access, const char* vfs);
  void check(int code) const;

  std::filesystem::path path_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
  bool has_locks_ = true;
};

class Statement {
 public:
  Statement(const Connection& connection, const char* sql);

  /// Each binds the next parameter.
  void bind(std::int64_t value);
  void bind(double value);
  void bind(std::string_view value);
  void bind(std::span<const std::byte> value);

  /// True if there is a row to read.
  bool step();

  /// Each reads the next column of the row. A blob is valid until the next step.
  void read(std::int64_t& value);
  void read(double& value);
  void read(std::string& value);
  void read(std::span<const std::byte>& value);

 private:
  const Connection& connection_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
  int bound_ = 0;
  int column_ = 0;
};

/// Holds the write lock, and rolls back unless committed.
class Transaction {
 public:
  explicit Transaction(const Connection& connection);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  void commit();

 private:
  const Connection& connection_;
};

}  // namespace gsfdb::store::sqlite
