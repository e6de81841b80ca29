// Lists of orbits, as people save them. docs/command-line.md states the accepted forms.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <gsfdb/orbit.hpp>

#include "tools/fields.hpp"
#include "tools/text_lines.hpp"

namespace gsfdb::tools {

struct ListedOrbit {
  Orbit orbit;
  std::optional<double> chi;
};

/// Streams the rows in constant memory. A bad or ambiguous row throws std::invalid_argument with
/// its line and the cause; no row is skipped.
class OrbitList {
 public:
  /// "-" is standard input. Unless `wants_chi` is set, a chi column is ignored like any other.
  OrbitList(const std::string& path, bool wants_chi);

  std::optional<ListedOrbit> next();
  /// Throws for the row that `next` gave last.
  [[noreturn]] void refuse(std::string_view cause) const { lines_.refuse(lines_.number(), cause); }

 private:
  struct Line {
    std::size_t number = 0;
    std::string text;
  };

  struct Header {
    Line line;
    char delimiter = ' ';
    std::vector<std::string> names;
    bool is_comment = false;
  };

  static std::optional<Header> as_header(std::size_t number, std::string_view text);
  bool find_first_row();
  void start_with_header(const Header& header);
  bool start_without_header(const Line& title, const Line& comment);
  void require_default_order(const Line& comment) const;
  std::optional<std::size_t> column(const Header& header, std::string_view name) const;
  bool next_row();
  double number_in(std::size_t column, std::string_view name);

  TextLines lines_;
  bool wants_chi_;
  bool at_first_row_ = false;
  std::string line_, header_text_;
  Fields fields_;
  char delimiter_ = ' ';
  std::size_t width_ = 0;
  std::size_t p_column_ = 0;
  std::size_t e_column_ = 1;
  std::optional<std::size_t> chi_column_;
  bool seen_point_ = false;
  bool seen_comma_ = false;
};

}  // namespace gsfdb::tools
