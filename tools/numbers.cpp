#include "tools/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace gsfdb::tools {
namespace {

/// An exponent is cut down to this, which no text is long enough to make up for with zeros.
constexpr std::int64_t exponent_max = 1'000'000'000'000;

bool is_digit(char c) { return '0' <= c && c <= '9'; }
char lower_case(char c) { return 'A' <= c && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

// Each `take` removes what it finds from the front of the text.

bool take(std::string_view& text, std::string_view word) {
  if (text.size() < word.size()) return false;
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (lower_case(text[i]) != word[i]) return false;
  }
  text.remove_prefix(word.size());
  return true;
}

std::string_view take_while(std::string_view& text, bool (*belongs)(char)) {
  const std::string_view run =
      text.substr(0, std::find_if_not(text.begin(), text.end(), belongs) - text.begin());
  text.remove_prefix(run.size());
  return run;
}

std::optional<double> take_infinity_or_nan(std::string_view& text) {
  if (take(text, "infinity") || take(text, "inf")) return std::numeric_limits<double>::infinity();
  if (!take(text, "nan")) return std::nullopt;
  if (std::string_view rest = text; take(rest, "(")) {
    take_while(rest, [](char c) {
      return is_digit(c) || c == '_' || ('a' <= lower_case(c) && lower_case(c) <= 'z');
    });
    if (take(rest, ")")) text = rest;
  }
  return std::numeric_limits<double>::quiet_NaN();
}

std::int64_t take_exponent(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, "e")) return 0;
  const bool negative = !take(rest, "+") && take(rest, "-");
  const std::string_view digits = take_while(rest, is_digit);
  if (digits.empty()) return 0;
  text = rest;
  std::int64_t exponent = 0;
  for (const char digit : digits) exponent = std::min(10 * exponent + (digit - '0'), exponent_max);
  return negative ? -exponent : exponent;
}

}  // namespace

std::from_chars_result scan_with_strtod(const char* first, const char* last, double& value) {
  std::string_view text(first, last - first);
  const double sign = take(text, "-") ? -1 : 1;
  std::optional<double> size = take_infinity_or_nan(text);
  if (!size) {
    std::string digits(take_while(text, is_digit));
    const std::string_view fraction = take(text, ".") ? take_while(text, is_digit) : "";
    digits += fraction;
    if (digits.empty()) return {first, std::errc::invalid_argument};
    const bool zero = digits.find_first_not_of('0') == std::string::npos;
    // strtod rounds correctly, and without a decimal point it has no use for the locale.
    digits += 'e';
    digits += std::to_string(take_exponent(text) - static_cast<std::int64_t>(fraction.size()));
    size = std::strtod(digits.c_str(), nullptr);
    if (std::isinf(*size) || (*size == 0 && !zero)) {
      return {last - text.size(), std::errc::result_out_of_range};
    }
  }
  value = std::copysign(*size, sign);
  return {last - text.size(), std::errc()};
}

}  // namespace gsfdb::tools
