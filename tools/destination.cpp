#include "tools/destination.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <optional>
#include <string>
#include <system_error>
#include <utility>

namespace gsfdb::tools {
namespace {

namespace fs = std::filesystem;

/// An open file descriptor, and what messages call it.
class Descriptor {
 public:
  /// `number` is what a call such as `open` has just returned.
  Descriptor(int number, std::string_view name) : number_(number) {
    const int error = errno;
    name_ = name;
    if (number_ < 0) fail(error);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  int number() const { return number_; }

  void write(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t count = ::write(number_, bytes.data(), bytes.size());
      if (count >= 0) {
        bytes.remove_prefix(count);
      } else if (errno != EINTR) {
        fail(errno);
      }
    }
  }

  void rewind() const { require(::lseek(number_, 0, SEEK_SET) == 0); }
  /// A network file system may report a full disk only here.
  void close() { require(::close(std::exchange(number_, -1)) == 0); }

  void require(bool succeeded) const {
    if (!succeeded) fail(errno);
  }

 private:
  [[noreturn]] void fail(int error) const {
    if (error == EPIPE) throw ClosedPipe();
    throw std::system_error(error, std::generic_category(), "cannot write to " + name_);
  }

  int number_;
  std::string name_;
};

/// It cannot go back, so whatever follows a reserved header waits in a temporary file.
class Stream : public Destination {
 public:
  Stream(int number, std::string_view name) : out_(number, name) {}

  void reserve_header(std::size_t /*size*/) override {
    const fs::path folder = fs::temp_directory_path();
    const std::string name = "a temporary file in " + folder.string();
    std::string path = folder / "gsfdb-XXXXXX";
    waiting_.emplace(::mkstemp(path.data()), name);
    ::unlink(path.c_str());
  }

  void write(std::string_view bytes) override { (waiting_ ? *waiting_ : out_).write(bytes); }

  void fill_header(std::string_view header) override {
    out_.write(header);
    if (!waiting_) return;
    waiting_->rewind();
    std::string block(std::size_t{1} << 16, '\0');
    while (const ssize_t count = ::read(waiting_->number(), block.data(), block.size())) {
      waiting_->require(count > 0);
      out_.write({block.data(), static_cast<std::size_t>(count)});
    }
  }

  void finish() override { out_.close(); }

 private:
  Descriptor out_;
  std::optional<Descriptor> waiting_;
};

/// A signal handler can reach nothing but a global.
std::atomic<const char*> unfinished_file = nullptr;

void remove_and_end(int signal) {
  if (const char* path = unfinished_file) ::unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void remove_on_signals() {
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU}) {
    struct sigaction current = {};
    ::sigaction(signal, nullptr, &current);
    // One that is ignored, as nohup arranges, stays so.
    if (current.sa_handler == SIG_DFL) std::signal(signal, remove_and_end);
  }
}

/// The file that a symbolic link leads to, whether or not it exists yet.
fs::path behind_links(fs::path path) {
  constexpr int links_max = 40;
  for (int k = 0; k < links_max && fs::is_symlink(path); ++k) {
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

/// It is written beside its place under another name, and renamed when it is whole.
class WholeFile : public Destination {
 public:
  explicit WholeFile(const fs::path& path)
      : path_(behind_links(path)), out_(create_partial(), path.native()) {}
  WholeFile(const WholeFile&) = delete;
  WholeFile& operator=(const WholeFile&) = delete;
  ~WholeFile() override {
    if (unfinished_file != nullptr) ::unlink(partial_.c_str());
    unfinished_file = nullptr;
  }

  void reserve_header(std::size_t size) override { out_.write(std::string(size, ' ')); }
  void write(std::string_view bytes) override { out_.write(bytes); }

  void fill_header(std::string_view header) override {
    out_.rewind();
    out_.write(header);
  }

  void finish() override {
    struct stat older = {};
    if (::stat(path_.c_str(), &older) == 0) ::fchmod(out_.number(), older.st_mode & 0777);
    out_.close();
    out_.require(::rename(partial_.c_str(), path_.c_str()) == 0);
    unfinished_file = nullptr;
  }

 private:
  /// Returns as `open` does.
  int create_partial() {
    // A rename would replace even a file that is protected.
    if (::access(path_.c_str(), W_OK) != 0 && errno != ENOENT) return -1;
    remove_on_signals();
    // Jobs on two hosts may share a folder and a process number.
    for (long number = ::getpid();; ++number) {
      partial_ = path_.parent_path() /
                 fmt::format("{}.partial-{}", path_.filename().string().substr(0, 200), number);
      const int opened = ::open(partial_.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666);
      if (opened >= 0) unfinished_file = partial_.c_str();
      if (opened >= 0 || errno != EEXIST) return opened;
    }
  }

  fs::path path_, partial_;
  Descriptor out_;
};

}  // namespace

std::unique_ptr<Destination> standard_output() {
  return std::make_unique<Stream>(::dup(STDOUT_FILENO), "standard output");
}

std::unique_ptr<Destination> output_file(const fs::path& path) {
  struct stat found = {};
  if (::stat(path.c_str(), &found) == 0 && !S_ISREG(found.st_mode)) {
    return std::make_unique<Stream>(::open(path.c_str(), O_WRONLY), path.native());
  }
  return std::make_unique<WholeFile>(path);
}

}  // namespace gsfdb::tools
