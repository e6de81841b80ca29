#include "tools/fields.hpp"

#include <algorithm>
#include <string>

#include "tools/numbers.hpp"

namespace gsfdb::tools {
namespace {

constexpr auto npos = std::string_view::npos;

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_digit(char c) { return '0' <= c && c <= '9'; }

/// The quote that closes the one at `open`. Two in a row stand for one inside the field.
std::size_t closing_quote(std::string_view line, std::size_t open) {
  std::size_t close = line.find('"', open + 1);
  while (close != npos && line.substr(close).starts_with("\"\"")) close = line.find('"', close + 2);
  return close;
}

bool starts_comment(std::string_view line, std::size_t at) {
  return line[at] == '#' && at > 0 && is_blank(line[at - 1]) &&
         (at + 1 == line.size() || is_blank(line[at + 1]));
}

std::optional<double> read_plain_number(std::string_view text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = scan_number(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

}  // namespace

std::string_view trimmed(std::string_view text, std::string_view padding) {
  const std::size_t first = text.find_first_not_of(padding);
  return first == npos ? "" : text.substr(first, text.find_last_not_of(padding) - first + 1);
}

bool split_fields(std::string_view line, char delimiter, Fields& fields) {
  const auto ends_field = [&](char c) { return delimiter == ' ' ? is_blank(c) : c == delimiter; };
  fields.clear();
  for (std::size_t at = 0; at < line.size(); ++at) {
    while (at < line.size() && is_blank(line[at]) && !(delimiter == '\t' && line[at] == '\t')) ++at;
    const std::size_t begin = at;
    if (at < line.size() && line[at] == '"') at = closing_quote(line, at);
    if (at == npos) return false;
    while (at < line.size() && !ends_field(line[at]) && !starts_comment(line, at)) ++at;
    std::string_view field = trimmed(line.substr(begin, at - begin));
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
      field = trimmed(field.substr(1, field.size() - 2));
    }
    fields.push_back(field);
    if (at < line.size() && line[at] == '#') break;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return true;
}

std::optional<double> read_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (const std::optional<double> value = read_plain_number(text)) return value;

  std::string plain(text);
  std::ranges::replace(plain, ',', '.');
  std::ranges::replace_if(
      plain, [](char c) { return c == 'D' || c == 'd'; }, 'e');
  // Fortran drops the letter before an exponent of three digits: 1.0-300.
  const std::size_t sign = plain.find_last_of("+-");
  if (sign != npos && sign + 4 == plain.size() && plain.find('.') < sign &&
      is_digit(plain[sign - 1])) {
    plain.insert(sign, 1, 'e');
  }
  return read_plain_number(plain);
}

bool could_group_thousands(std::string_view number) {
  number = trimmed(number, "+-");
  const std::size_t mark = number.find_first_of(".,");
  return 1 <= mark && mark <= 3 && number.size() == mark + 4 && number.front() != '0' &&
         std::ranges::all_of(number.substr(mark + 1), is_digit);
}

}  // namespace gsfdb::tools
