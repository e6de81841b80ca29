#include "store/sqlite.hpp"

#include <sqlite3.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace gsfdb::store::sqlite {
namespace {

namespace fs = std::filesystem;

/// Locks last for one commit or one read, which a busy network file system can stretch.
constexpr int lock_patience_ms = 120'000;
/// Far above any row of the format, so that a damaged length allocates little.
constexpr int max_row_bytes = 1 << 20;

int flags_for(Access access) {
  if (access == Access::read) return SQLITE_OPEN_READONLY;
  return SQLITE_OPEN_READWRITE | (access == Access::create ? SQLITE_OPEN_CREATE : 0);
}

sqlite3_file* file_of(sqlite3* handle) {
  sqlite3_file* file = nullptr;
  sqlite3_file_control(handle, "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file));
  return file;
}

/// The system's error if it has no locks for this file, else 0. SQLite itself takes ENOLCK for a
/// busy file and waits, and keeps no record of it, so this looks at errno.
int lack_of_locks(sqlite3* handle) {
  sqlite3_file* file = file_of(handle);
  errno = 0;
  if (file->pMethods->xLock(file, SQLITE_LOCK_SHARED) == SQLITE_OK) {
    file->pMethods->xUnlock(file, SQLITE_LOCK_NONE);
    return 0;
  }
  const int error = errno;
  for (const int lack : {ENOLCK, ENOSYS, ENOTSUP, EOPNOTSUPP}) {
    if (error == lack) return error;
  }
  return 0;
}

/// Why SQLite cannot open the path, if its length is the cause. Otherwise empty.
std::string excess_of_length(const fs::path& path, Access access) {
  constexpr std::size_t suffix = std::string_view("-journal").size();
  std::error_code ignored;
  const fs::path full = fs::weakly_canonical(fs::absolute(path), ignored);
  const std::size_t length = full.native().size();
  const std::size_t limit = sqlite3_vfs_find(nullptr)->mxPathname - suffix;
  if (length > limit) {
    return "the path is too long: in full, with links followed, it has " + std::to_string(length) +
           " bytes, and SQLite takes " + std::to_string(limit) + "; move the file";
  }
  const long name_max = pathconf(full.parent_path().c_str(), _PC_NAME_MAX);
  if (access != Access::read && name_max > 0 &&
      std::cmp_greater(full.filename().native().size() + suffix, name_max)) {
    return "the file's name is too long: writing needs room for \"-journal\" after it, within " +
           std::to_string(name_max) + " bytes";
  }
  return "";
}

}  // namespace

Connection::Connection(fs::path path, Access access)
    : path_(std::move(path)), handle_(nullptr, sqlite3_close) {
  if (const std::string cause = excess_of_length(path_, access); !cause.empty()) fail(cause);
  const bool is_new = access == Access::create && !fs::exists(path_);
  open(access, nullptr);
  const int error = lack_of_locks(handle_.get());
  if (error == 0) return;
  has_locks_ = false;
  // Should a writer get at the file after all, the checksums show a row that was read half done.
  if (access == Access::read) {
    open(access, "unix-none");
    return;
  }
  if (std::error_code ignored; is_new && file_size() == 0) fs::remove(path_, ignored);
  fail("writing needs POSIX locks, and this file system has none (" +
       std::generic_category().message(error) +
       "); write to a local disk and copy the file here, or have the locks turned on (on Lustre, "
       "the mount option flock)");
}

void Connection::open(Access access, const char* vfs) {
  sqlite3* handle = nullptr;
  // An absolute path cannot be mistaken for ":memory:" or for a URI.
  const int code = sqlite3_open_v2(fs::absolute(path_).c_str(), &handle,
                                   flags_for(access) | SQLITE_OPEN_NOMUTEX, vfs);
  handle_.reset(handle);
  // SQLite falls back to reading, and would then report only that the file is missing.
  if (code == SQLITE_CANTOPEN && access == Access::create && !fs::exists(path_)) {
    fail("the file cannot be created; check that its folder exists and is writable");
  }
  check(code);
  sqlite3_busy_timeout(handle, lock_patience_ms);
  sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, max_row_bytes);
  // Files come from anywhere, so none of the SQL that they hold is run.
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
}

void Connection::execute(const char* sql) const {
  check(sqlite3_exec(handle_.get(), sql, nullptr, nullptr, nullptr));
}

bool Connection::recover() const {
  // Any read rolls a hot journal back. Other errors will come again, to callers that know more.
  const int code = sqlite3_exec(handle_.get(), "PRAGMA schema_version", nullptr, nullptr, nullptr);
  if (code == SQLITE_BUSY) check(code);
  return sqlite3_extended_errcode(handle_.get()) != SQLITE_READONLY_ROLLBACK;
}

std::int64_t Connection::file_size() const {
  sqlite3_file* file = file_of(handle_.get());
  sqlite3_int64 size = 0;
  if (file->pMethods->xFileSize(file, &size) != SQLITE_OK) fail("the file cannot be read");
  return size;
}

std::vector<unsigned char> Connection::file_start(int bytes) const {
  sqlite3_file* file = file_of(handle_.get());
  std::vector<unsigned char> start(bytes);
  // A short read is filled up with zeros.
  const int code = file->pMethods->xRead(file, start.data(), bytes, 0);
  if (code != SQLITE_OK && code != SQLITE_IOERR_SHORT_READ) fail("the file cannot be read");
  return start;
}

void Connection::fail(const std::string& cause) const {
  throw std::runtime_error(path_.string() + ": " + cause);
}

void Connection::check(int code) const {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
  std::string cause = sqlite3_errmsg(handle_.get());
  // Messages quote the schema, which in a damaged file may hold any bytes.
  for (char& letter : cause) {
    if (letter < ' ' || letter > '~') letter = '?';
  }
  // The statements are fixed, so if one is in error, the file's tables are.
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR ||
      code == SQLITE_TOOBIG) {
    fail("the database is damaged: " + cause);
  }
  const int system_error = sqlite3_system_errno(handle_.get());
  if ((code == SQLITE_CANTOPEN || code == SQLITE_IOERR) && system_error != 0) {
    cause += " (" + std::generic_category().message(system_error) + ")";
  }
  fail(cause);
}

Statement::Statement(const Connection& connection, const char* sql)
    : connection_(connection), handle_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* handle = nullptr;
  connection_.check(sqlite3_prepare_v2(connection_.handle_.get(), sql, -1, &handle, nullptr));
  handle_.reset(handle);
}

void Statement::bind(std::int64_t value) {
  connection_.check(sqlite3_bind_int64(handle_.get(), ++bound_, value));
}

void Statement::bind(double value) {
  connection_.check(sqlite3_bind_double(handle_.get(), ++bound_, value));
}

void Statement::bind(std::string_view value) {
  connection_.check(sqlite3_bind_text64(handle_.get(), ++bound_, value.empty() ? "" : value.data(),
                                        value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::bind(std::span<const std::byte> value) {
  connection_.check(
      sqlite3_bind_blob64(handle_.get(), ++bound_, value.data(), value.size(), SQLITE_TRANSIENT));
}

bool Statement::step() {
  column_ = 0;
  const int code = sqlite3_step(handle_.get());
  connection_.check(code);
  return code == SQLITE_ROW;
}

void Statement::read(std::int64_t& value) {
  value = sqlite3_column_int64(handle_.get(), column_++);
}

void Statement::read(double& value) { value = sqlite3_column_double(handle_.get(), column_++); }

void Statement::read(std::string& value) {
  std::span<const std::byte> bytes;
  read(bytes);
  value.assign(reinterpret_cast<const char*>(bytes.data()), bytes.size());
}

void Statement::read(std::span<const std::byte>& value) {
  const auto* data = static_cast<const std::byte*>(sqlite3_column_blob(handle_.get(), column_));
  value = {data, static_cast<std::size_t>(sqlite3_column_bytes(handle_.get(), column_++))};
}

Transaction::Transaction(const Connection& connection) : connection_(connection) {
  connection_.execute("BEGIN IMMEDIATE");
}

Transaction::~Transaction() {
  sqlite3* handle = connection_.handle_.get();
  // If this fails too, the journal stays, and the next connection rolls it back.
  if (sqlite3_get_autocommit(handle) == 0) {
    sqlite3_exec(handle, "ROLLBACK", nullptr, nullptr, nullptr);
  }
}

void Transaction::commit() { connection_.execute("COMMIT"); }

}  // namespace gsfdb::store::sqlite
