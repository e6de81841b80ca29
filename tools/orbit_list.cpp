#include "tools/orbit_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <functional>
#include <initializer_list>
#include <stdexcept>
#include <utility>

#include "tools/command.hpp"

namespace gsfdb::tools {
namespace {

constexpr auto npos = std::string_view::npos;
/// In the order to try them. A comma comes late, as it may be a decimal mark beside the others.
constexpr std::string_view delimiters = ";\t|, ";
constexpr std::string_view comment_marks = "#%!";
constexpr std::size_t title_lines_max = 100;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_number(std::string_view text) { return read_number(text).has_value(); }
bool is_empty_row(std::string_view line) { return trimmed(line, " \t\f,;|\"").empty(); }

bool is_comment(std::string_view line) {
  line = trimmed(line);
  // A spreadsheet's error value is a bad cell, and its row must not vanish.
  for (const char* value : {"#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}) {
    if (line.starts_with(value)) return false;
  }
  return !line.empty() && comment_marks.find(line.front()) != npos;
}

/// A rule or a line of units under the header, as in our own tables.
bool is_decoration(std::string_view line) {
  if (trimmed(line, " \t,;|+:=-").empty()) return true;
  return trimmed(line).starts_with("[M]") && line.find("deg") == npos;
}

/// Short and printable, for a message.
std::string excerpt(std::string_view text) {
  constexpr std::size_t length = 60;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return std::iscntrl(c) != 0; }, ' ');
  return "'" + shown + (text.size() > length ? "...'" : "'");
}

/// "p" or "e" for their usual spellings, in lower case and without punctuation. Else empty.
std::string_view symbol_of(std::string_view word) {
  if (is_one_of(word, {"p", "slr", "semilatus", "semilatusrectum"})) return "p";
  return is_one_of(word, {"e", "ecc", "eccen", "eccentricity"}) ? "e" : "";
}

/// The same for the value at the start, such as "p0" or "initialeccentricity".
std::string_view initial_symbol_of(std::string_view word) {
  for (const std::string_view mark :
       {"0", "\u2080", "i", "in", "ini", "init", "initial", "start"}) {
    std::string_view symbol;
    if (word.ends_with(mark)) symbol = symbol_of(word.substr(0, word.size() - mark.size()));
    if (word.starts_with(mark) && mark.size() > 3) symbol = symbol_of(word.substr(mark.size()));
    if (!symbol.empty()) return symbol;
  }
  return "";
}

/// A column's label, such as "P [M]", "$e_0$" or "chi/rad", in lower case.
struct Label {
  std::string name, unit;
  bool is_plain = true;        ///< Not one of the further spellings of source lists.
  bool may_be_energy = false;  ///< "E" or "E0".

  explicit Label(std::string_view text) {
    text = trimmed(text, " '$\\");
    std::string lower(text);
    for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    const std::size_t split = std::min(lower.find_first_of("([/"), lower.size());
    name = trimmed(std::string_view(lower).substr(0, split), " $");
    unit = trimmed(std::string_view(lower).substr(split), " ()[]/");
    if (is_one_of(name, {"\u03C7", "\u03A7"})) name = "chi";

    std::string word = name;
    std::erase_if(word, [](char c) { return std::string_view(" _-.{}").find(c) != npos; });
    const std::string_view symbol =
        symbol_of(word).empty() ? initial_symbol_of(word) : symbol_of(word);
    if (symbol.empty() || name == "pi") return;
    is_plain = is_one_of(name, {"p", "e", "ecc", "eccentricity"});
    may_be_energy = text.starts_with('E') && !word.starts_with("ecc");
    name = symbol;
  }
};

bool names(const std::vector<std::string>& labels, std::string_view name) {
  return std::ranges::any_of(labels, [&](const auto& text) { return Label(text).name == name; });
}

bool names_plainly(const std::vector<std::string>& labels, std::string_view name) {
  return std::ranges::any_of(labels, [&](const auto& text) {
    const Label label(text);
    return label.name == name && label.is_plain;
  });
}

std::vector<std::string> split_labels(std::string_view line, char delimiter) {
  Fields fields;
  split_fields(line, delimiter, fields);
  std::vector<std::string> labels;
  for (const std::string_view field : fields) {
    if (delimiter == ' ' && !labels.empty() && field.find_first_of("([") == 0) {
      labels.back() += field;
    } else {
      labels.emplace_back(field);
    }
  }
  return labels;
}

/// A sentence may well mention p and e.
bool is_prose(const std::vector<std::string>& words) {
  return std::ranges::any_of(words, [](const std::string& word) {
    return word.find('=') != npos || is_number(word) ||
           is_one_of(Label(word).name, {"and", "for", "in", "is", "of", "the", "vs", "with"});
  });
}

}  // namespace

OrbitList::OrbitList(const std::string& path, bool wants_chi)
    : lines_(path), wants_chi_(wants_chi) {
  at_first_row_ = find_first_row();
  if (!wants_chi_) chi_column_.reset();
}

std::optional<OrbitList::Header> OrbitList::as_header(std::size_t number, std::string_view text) {
  Header header{.line = {number, std::string(text)}, .names = {}, .is_comment = is_comment(text)};
  if (header.is_comment) {
    text.remove_prefix(std::min(text.find_first_not_of(" #%!"), text.size()));
    // As in "# columns: p e chi".
    if (const std::size_t colon = text.find(": "); colon < text.find_first_of(delimiters)) {
      text.remove_prefix(colon + 2);
    }
  }
  for (const char delimiter : delimiters) {
    header.delimiter = delimiter;
    header.names = split_labels(text, delimiter);
    if (names(header.names, "p") && names(header.names, "e") &&
        !(delimiter == ' ' && is_prose(header.names))) {
      return header;
    }
  }
  return std::nullopt;
}

bool OrbitList::find_first_row() {
  std::optional<Header> header;
  Line title, comment;
  std::size_t title_lines = 0;
  while (lines_.next(line_)) {
    if (is_empty_row(line_)) continue;
    if (std::optional<Header> found = as_header(lines_.number(), line_)) {
      if (!found->is_comment || !header || header->is_comment) header = std::move(found);
      continue;
    }
    if (is_comment(line_)) comment = {lines_.number(), line_};
    if (is_comment(line_) || is_decoration(line_)) continue;
    if (header) start_with_header(*header);
    if (header || start_without_header(title, comment)) return true;
    // Text that starts with a number is more likely a bad row than a title, so remember that one.
    if (!is_number(title.text.substr(0, title.text.find_first_of(delimiters)))) {
      title = {lines_.number(), std::string(trimmed(line_))};
    }
    if (++title_lines > title_lines_max) break;
  }
  if (header) return false;
  const char* expected = "expected a header that names p and e, or rows of p, e and optionally chi";
  if (title_lines > 0) {
    lines_.refuse(title.number, fmt::format("{}, but found {}", expected, excerpt(title.text)));
  }
  throw std::invalid_argument(fmt::format("{} holds no orbits: {}", lines_.name(), expected));
}

std::optional<std::size_t> OrbitList::column(const Header& header, std::string_view name) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < header.names.size(); ++i) {
    if (Label(header.names[i]).name == name) found.push_back(i);
  }
  const auto prefer = [&](const auto& is_better) {
    const auto holds = [&](std::size_t i) { return is_better(header.names[i]); };
    if (std::ranges::any_of(found, holds)) std::erase_if(found, std::not_fn(holds));
  };
  prefer([](const std::string& text) { return !Label(text).may_be_energy; });
  // Beside "p0" and "e0", a lone "e" may be the value at another time, and so does not win.
  if (name == "chi" || (names_plainly(header.names, "p") && names_plainly(header.names, "e"))) {
    prefer([&](const std::string& text) { return text == name; });
    prefer([](const std::string& text) { return Label(text).is_plain; });
  }
  if (found.empty()) return std::nullopt;

  const std::string& label = header.names[found[0]];
  if (found.size() > 1) {
    lines_.refuse(header.line.number, fmt::format("two columns could be {}: {} and {}", name,
                                                  excerpt(label), excerpt(header.names[found[1]])));
  }
  if (!is_one_of(Label(label).unit, {"", "-", "m", "rad", "radians"})) {
    lines_.refuse(header.line.number,
                  fmt::format("the column {} has another unit than ours; p is in units of M and "
                              "chi in radians",
                              excerpt(label)));
  }
  return found[0];
}

void OrbitList::start_with_header(const Header& header) {
  header_text_ = header.line.text;
  width_ = header.names.size();
  p_column_ = column(header, "p").value_or(0);
  e_column_ = column(header, "e").value_or(0);
  if (wants_chi_) chi_column_ = column(header, "chi");
  for (const std::string& name : header.names) {
    if (wants_chi_ && !chi_column_ && Label(name).name.starts_with("chi")) {
      print_warning(fmt::format("the column {} is ignored; only 'chi', in radians, gives the phase",
                                excerpt(name)));
    }
  }

  // NumPy writes the header as it was typed, whatever the delimiter of the rows.
  for (const char delimiter : header.delimiter + std::string(delimiters)) {
    delimiter_ = delimiter;
    split_fields(line_, delimiter, fields_);
    // R and pandas' printed tables give the column of row numbers no name.
    const std::size_t unnamed =
        delimiter != ',' && fields_.size() == width_ + 1 && is_one_of(fields_[0], {"0", "1"});
    if (fields_.size() > std::max(p_column_, e_column_) + unnamed &&
        is_number(fields_[p_column_ + unnamed]) && is_number(fields_[e_column_ + unnamed])) {
      width_ += unnamed;
      p_column_ += unnamed;
      e_column_ += unnamed;
      if (chi_column_) *chi_column_ += unnamed;
      return;
    }
  }
  delimiter_ = header.delimiter;  // The row is bad, and reading it will say why.
}

bool OrbitList::start_without_header(const Line& title, const Line& comment) {
  const auto fits = [&](char delimiter) {
    return split_fields(line_, delimiter, fields_) && fields_.size() >= 2 &&
           std::ranges::all_of(fields_, is_number);
  };
  const auto* delimiter = std::ranges::find_if(delimiters, fits);
  if (delimiter == delimiters.end()) return false;
  delimiter_ = *delimiter;
  width_ = fields_.size();
  if (width_ == 3) chi_column_ = 2;

  // Text of the rows' own shape is a bad row, or a header whose order we cannot know.
  split_fields(title.text, delimiter_, fields_);
  if (fields_.size() == width_ || (!fields_.empty() && is_number(fields_.front()))) {
    lines_.refuse(title.number,
                  fmt::format("{} is neither a row of numbers nor a header that names p and e; if "
                              "it is a title, put # before it",
                              excerpt(title.text)));
  }
  if (width_ > 3) {
    refuse(
        fmt::format("{} columns need a header that names p and e; with none they must be p, e "
                    "and optionally chi",
                    width_));
  }
  require_default_order(comment);
  return true;
}

/// A comment such as "# p chi y" is no header that we can use, but it contradicts our order.
void OrbitList::require_default_order(const Line& comment) const {
  for (const char delimiter : delimiters) {
    const std::vector<std::string> labels = split_labels(trimmed(comment.text, " #%!"), delimiter);
    if (labels.size() != width_ || is_prose(labels)) continue;
    for (std::size_t i = 0; i < width_; ++i) {
      const std::string name = Label(labels[i]).name;
      if (is_one_of(name, {"p", "e", "chi"}) && name != std::array{"p", "e", "chi"}[i]) {
        lines_.refuse(comment.number, excerpt(comment.text) + " must name both p and e");
      }
    }
  }
}

bool OrbitList::next_row() {
  if (!std::exchange(at_first_row_, false)) {
    do {
      if (!lines_.next(line_)) return false;
      // The header comes again where files were joined.
    } while (is_empty_row(line_) || is_comment(line_) || line_ == header_text_);
  }
  const std::size_t first_line = lines_.number();
  for (std::string rest; !split_fields(line_, delimiter_, fields_); line_ += ' ' + rest) {
    constexpr std::size_t cell_lines_max = 100;
    if (lines_.number() - first_line >= cell_lines_max || !lines_.next(rest)) {
      lines_.refuse(first_line, "a quote is never closed");
    }
  }
  return true;
}

std::optional<ListedOrbit> OrbitList::next() {
  if (!next_row()) return std::nullopt;
  // Only a header and a visible delimiter can show that the missing fields are the last ones.
  const bool may_be_short = !header_text_.empty() && delimiter_ != ' ';
  if (fields_.size() > width_ || (fields_.size() < width_ && !may_be_short)) {
    refuse(fmt::format("expected {} fields, as in the {}, but found {} in {}", width_,
                       header_text_.empty() ? "first row" : "header", fields_.size(),
                       excerpt(line_)));
  }
  ListedOrbit row{{.p = number_in(p_column_, "p"), .e = number_in(e_column_, "e")}, std::nullopt};
  if (chi_column_) row.chi = number_in(*chi_column_, "chi");
  return row;
}

double OrbitList::number_in(std::size_t column, std::string_view name) {
  if (column >= fields_.size() || fields_[column].empty()) {
    refuse(fmt::format("{} is missing in {}", name, excerpt(line_)));
  }
  const std::string_view text = fields_[column];
  const std::optional<double> value = read_number(text);
  if (!value) refuse(fmt::format("{} = {} is not a number", name, excerpt(text)));

  const bool point = text.find('.') != npos;
  const bool comma = text.find(',') != npos;
  if (((point && seen_comma_) || (comma && seen_point_)) && could_group_thousands(text)) {
    refuse(fmt::format("{} = {} is ambiguous, as other numbers have a decimal {}", name,
                       excerpt(text), point ? "comma" : "point"));
  }
  seen_point_ = seen_point_ || point;
  seen_comma_ = seen_comma_ || comma;
  return *value;
}

}  // namespace gsfdb::tools
