// What every subcommand shares: its options, its help and its messages.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "tools/messages.hpp"
#include "tools/row_writer.hpp"

namespace gsfdb::tools {

/// The words after the subcommand's name.
using Arguments = std::vector<std::string>;

struct Help {
  std::string usage;        ///< What follows "gsfdb", such as "info [--db FILE]".
  std::string description;  ///< Broken into lines of up to 100 columns.
  std::string example;      ///< Whole commands, one on each line.
};

/// A subcommand's options. Each is bound to a variable, which holds its default until `parse`.
///
///   CommandLine line({.usage = "info", .description = "...", .example = "gsfdb info"});
///   line.option("points", "N", &points, "how many orbits to check");
///   if (!line.parse(arguments)) return;
class CommandLine {
 public:
  /// An optional stays empty unless given, and a vector takes one value or more.
  using Variable =
      std::variant<double*, int*, std::string*, std::optional<double>*, std::optional<int>*,
                   std::optional<std::string>*, std::vector<double>*, std::vector<std::string>*>;

  explicit CommandLine(Help help) : help_(std::move(help)) {}
  CommandLine(const CommandLine&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;

  /// `--name PLACEHOLDER`. The help shows the default. A NaN passes, for the range checks to name.
  void option(std::string name, std::string placeholder, Variable variable, std::string help);
  void required(std::string name, std::string placeholder, Variable variable, std::string help);
  /// `--name`, with no value.
  void flag(std::string name, bool* variable, std::string help);
  /// The words that belong to no option. Without this call they are refused.
  void positional(std::vector<std::string>* words) { positional_ = words; }

  /// `--name` with one of a few words. The help shows them all, unless there is a placeholder.
  template <class Value>
  void choice(const std::string& name, Value* variable,
              const std::vector<std::pair<std::string, Value>>& choices, std::string help,
              const std::string& placeholder = {}) {
    std::vector<std::string> words;
    for (const auto& [word, value] : choices) {
      words.push_back(word);
      if (value == *variable) help += " (default: " + word + ")";
    }
    word_option(name, words, std::move(help), placeholder,
                [variable, choices](std::size_t index) { *variable = choices[index].second; });
  }

  /// `--format` and `--output`. The destination is opened by `parse`.
  void output(Output* variable);
  /// `--threads N`. Sets the variable to `default_threads`.
  void threads(int* variable, bool cores_are_shared = false);
  /// `--db FILE`, for a database to read. Pass the result to `database_path`.
  void database(std::optional<std::string>* variable);

  /// Fills the variables. Returns false if it printed the help instead.
  /// Throws std::invalid_argument for arguments that do not fit.
  [[nodiscard]] bool parse(const Arguments& arguments);
  /// Whether `parse` met this option.
  bool given(std::string_view name) const;
  /// What `--output` named.
  const std::optional<std::string>& output_file() const { return output_file_; }

 private:
  struct Option {
    std::string name, placeholder, help;
    std::function<void(const std::string&)> store;
    bool many = false;
    bool required = false;
    bool given = false;
  };

  void word_option(std::string name, const std::vector<std::string>& words, std::string help,
                   std::string placeholder, const std::function<void(std::size_t)>& store);

  Help help_;
  std::vector<Option> options_;
  std::vector<std::string>* positional_ = nullptr;
  Output* output_ = nullptr;
  std::optional<Format> format_;
  std::optional<std::string> output_file_;
};

/// The file that `--db` named, else the default database.
std::filesystem::path database_path(const std::optional<std::string>& option);

// The subcommands. They fail by throwing: std::domain_error and std::invalid_argument give exit
// status 2, and anything else gives 1.
void run_query(const Arguments& arguments);
void run_solve(const Arguments& arguments);
void run_build(const Arguments& arguments);
void run_merge(const Arguments& arguments);
void run_info(const Arguments& arguments);
void run_verify(const Arguments& arguments);
void run_inspiral(const Arguments& arguments);
void run_waveform(const Arguments& arguments);

}  // namespace gsfdb::tools
