#include "tools/command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <sstream>

#include <gsfdb/model.hpp>

#include "tools/cores.hpp"
#include "tools/numbers.hpp"

namespace gsfdb::tools {
namespace {

namespace po = boost::program_options;

void assign(const std::string& text, std::string* variable) {
  if (text.empty()) throw std::invalid_argument("the value is empty");
  *variable = text;
}

template <class Number>
requires std::is_arithmetic_v<Number>
void assign(const std::string& text, Number* variable) {
  const bool plus = text.starts_with('+') && !text.starts_with("+-");
  const char* end = text.data() + text.size();
  const auto [stop, error] = scan_number(text.data() + (plus ? 1 : 0), end, *variable);
  if (error == std::errc::result_out_of_range) {
    throw std::invalid_argument(fmt::format("'{}' is out of range", text));
  }
  if (error != std::errc() || stop != end) {
    throw std::invalid_argument(
        fmt::format("'{}' is not a {}number", text, std::is_integral_v<Number> ? "whole " : ""));
  }
}

template <class Value>
void assign(const std::string& text, std::optional<Value>* variable) {
  assign(text, &variable->emplace());
}

template <class Value>
void assign(const std::string& text, std::vector<Value>* variable) {
  assign(text, &variable->emplace_back());
}

template <class Value>
std::string default_note(const Value* variable) {
  if constexpr (std::is_arithmetic_v<Value>) return fmt::format(" (default: {})", *variable);
  if constexpr (std::is_same_v<Value, std::string>) {
    if (!variable->empty()) return fmt::format(" (default: {})", *variable);
  }
  return "";
}

std::string help_text(const Help& help, const po::options_description& options) {
  std::ostringstream text;
  text << "Usage: gsfdb " << help.usage << "\n\n" << help.description << "\n\n" << options;
  text << "\nExample:\n";
  std::istringstream example(help.example);
  for (std::string line; std::getline(example, line);) text << "  " << line << '\n';
  return text.str();
}

std::vector<po::option> split_options(const Arguments& arguments,
                                      const po::options_description& options) {
  // With no short options, a negative number is a value. With no guessing, a script keeps its
  // meaning when an option is added.
  namespace style = po::command_line_style;
  try {
    return po::command_line_parser(arguments)
        .options(options)
        .style(style::allow_long | style::long_allow_adjacent | style::long_allow_next)
        .run()
        .options;
  } catch (const po::error& error) {
    throw std::invalid_argument(fmt::format("{}; see --help", error.what()));
  }
}

}  // namespace

void CommandLine::option(std::string name, std::string placeholder, Variable variable,
                         std::string help) {
  help += std::visit([](const auto* target) { return default_note(target); }, variable);
  required(std::move(name), std::move(placeholder), variable, std::move(help));
  options_.back().required = false;
}

void CommandLine::required(std::string name, std::string placeholder, Variable variable,
                           std::string help) {
  const auto store = [variable](const std::string& text) {
    std::visit([&](auto* target) { assign(text, target); }, variable);
  };
  const bool many = std::holds_alternative<std::vector<double>*>(variable) ||
                    std::holds_alternative<std::vector<std::string>*>(variable);
  options_.push_back({std::move(name), std::move(placeholder), std::move(help), store, many, true});
}

void CommandLine::flag(std::string name, bool* variable, std::string help) {
  options_.push_back(
      {std::move(name), "", std::move(help), [variable](const std::string&) { *variable = true; }});
}

void CommandLine::word_option(std::string name, const std::vector<std::string>& words,
                              std::string help, std::string placeholder,
                              const std::function<void(std::size_t)>& store) {
  const auto find = [words, store](const std::string& text) {
    const auto word = std::find(words.begin(), words.end(), text);
    if (word == words.end()) {
      throw std::invalid_argument(
          fmt::format("'{}' is not one of {}", text, fmt::join(words, ", ")));
    }
    store(word - words.begin());
  };
  if (placeholder.empty()) placeholder = fmt::format("{}", fmt::join(words, "|"));
  options_.push_back({std::move(name), std::move(placeholder), std::move(help), find});
}

void CommandLine::output(Output* variable) {
  output_ = variable;
  choice<std::optional<Format>>(
      "format", &format_,
      {{"table", Format::table},
       {"csv", Format::csv},
       {"json", Format::json},
       {"npy", Format::npy}},
      "all but the table keep every digit, and NumPy's npy is the fastest (default: by the "
      "extension of --output, else table)");
  option("output", "FILE", &output_file_,
         "write to this file, which appears only once it is whole (default: standard output)");
}

void CommandLine::threads(int* variable, bool cores_are_shared) {
  *variable = default_threads(cores_are_shared);
  option("threads", "N", variable, "how many cores to use; it overrides OMP_NUM_THREADS");
}

void CommandLine::database(std::optional<std::string>* variable) {
  option("db", "FILE", variable, "the database (default: $GSFDB_DATABASE, else the shipped one)");
}

bool CommandLine::parse(const Arguments& arguments) {
  po::options_description description("Options", 100, 66);
  for (const Option& option : options_) {
    auto* value = po::value<std::vector<std::string>>()->value_name(option.placeholder);
    if (option.many) value->multitoken();
    if (option.placeholder.empty()) value->zero_tokens();
    description.add_options()(option.name.c_str(), value, option.help.c_str());
  }
  description.add_options()("help", "print this text");
  if (std::ranges::count(arguments, "--help") + std::ranges::count(arguments, "-h") > 0) {
    write_output(help_text(help_, description));
    return false;
  }

  for (po::option& parsed : split_options(arguments, description)) {
    const auto option = std::ranges::find(options_, parsed.string_key, &Option::name);
    if (option == options_.end()) {
      if (positional_ == nullptr) {
        throw std::invalid_argument(
            fmt::format("unexpected argument '{}'; see --help", parsed.original_tokens.front()));
      }
      positional_->push_back(parsed.original_tokens.front());
      continue;
    }
    try {
      if (std::exchange(option->given, true) && !option->many) {
        throw std::invalid_argument("it is given more than once");
      }
      if (parsed.value.empty()) parsed.value.emplace_back();
      for (const std::string& text : parsed.value) {
        if (text.starts_with("--")) throw std::invalid_argument("its value is missing");
        option->store(text);
      }
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(fmt::format("--{}: {}", option->name, error.what()));
    }
  }
  for (const Option& option : options_) {
    if (option.required && !option.given) {
      throw std::invalid_argument(fmt::format("--{} is required; see --help", option.name));
    }
  }
  if (output_ != nullptr) *output_ = open_output(format_, output_file_);
  return true;
}

bool CommandLine::given(std::string_view name) const {
  const auto option = std::ranges::find(options_, name, &Option::name);
  return option != options_.end() && option->given;
}

std::filesystem::path database_path(const std::optional<std::string>& option) {
  return option ? std::filesystem::path(*option) : default_database();
}

}  // namespace gsfdb::tools
