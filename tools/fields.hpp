// The fields of one line of a table, and the numbers in them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace gsfdb::tools {

using Fields = std::vector<std::string_view>;

std::string_view trimmed(std::string_view text, std::string_view padding = " \t");

/// Splits at `delimiter`; a space stands for any run of blanks. Fields lose their padding and
/// their double quotes, and empty ones at the end are dropped. A '#' between blanks starts a
/// comment. Returns false if a quote is left open.
bool split_fields(std::string_view line, char delimiter, Fields& fields);

/// Reads C's and Fortran's forms, with a decimal point or a decimal comma.
std::optional<double> read_number(std::string_view text);

/// Whether the one mark in a number could also separate thousands, as in 1,234.
bool could_group_thousands(std::string_view number);

}  // namespace gsfdb::tools
