#include "store/columns.hpp"

#include <cmath>
#include <cstring>
#include <span>
#include <stdexcept>

namespace gsfdb::store {
namespace {

template <class... Functions>
struct Overloads : Functions... {
  using Functions::operator()...;
};

/// Calls `number(name, value)` or `blob(name, terms, max_terms)` for each column.
template <Is<Node> AnyNode, class Number, class Blob>
void for_each_column(AnyNode& node, Number number, Blob blob) {
  std::visit(
      [&](auto& values) {
        list_columns(values, Overloads<Number, Blob>{number, blob});
      },
      node);
}

template <class Term>
std::span<const std::byte> bytes_of(const std::vector<Term>& terms) {
  static_assert(std::is_trivially_copyable_v<Term> && sizeof(Term) % sizeof(double) == 0,
                "a blob holds structs of doubles as they are");
  return std::as_bytes(std::span(terms));
}

void require_finite(double value) {
  if (!std::isfinite(value)) throw std::invalid_argument("the result is not finite");
}

}  // namespace

ColumnNames column_names(Grid grid) {
  ColumnNames names = {"node", "p", "e"};
  const Node blank = blank_node(grid);
  for_each_column(
      blank, [&](const char* name, double) { names.emplace_back(name); },
      [&](const char* name, const auto&, int) { names.emplace_back(name); });
  return names;
}

void require_storable(Grid grid, const Node& node) {
  if (node.index() != quantity_of(grid).nodes.index()) {
    throw std::invalid_argument(std::string("the result is not a ") + name_of(grid) + " node");
  }
  for_each_column(
      node, [](const char*, double value) { require_finite(value); },
      [](const char* name, const auto& terms, int max_terms) {
        if (terms.empty() || std::ssize(terms) > max_terms) {
          throw std::invalid_argument("the result has " + std::to_string(terms.size()) + " " +
                                      name + ", outside [1, " + std::to_string(max_terms) + "]");
        }
        const std::span<const std::byte> bytes = bytes_of(terms);
        for (std::size_t at = 0; at < bytes.size(); at += sizeof(double)) {
          double value = 0;
          std::memcpy(&value, &bytes[at], sizeof value);
          require_finite(value);
        }
      });
}

void write_columns(const Node& node, NewRow& row) {
  for_each_column(
      node, [&](const char*, double value) { row.add(value); },
      [&](const char*, const auto& terms, int) { row.add(bytes_of(terms)); });
}

std::optional<BadBlob> read_columns(RowReader& row, Node& node) {
  std::optional<BadBlob> bad;
  for_each_column(
      node, [&](const char*, double& value) { row.read(value); },
      [&]<class Term>(const char* name, std::vector<Term>& terms, int max_terms) {
        std::span<const std::byte> bytes;
        row.read(bytes);
        const auto count = std::ssize(bytes) / static_cast<int>(sizeof(Term));
        if (count < 1 || count > max_terms || bytes.size() % sizeof(Term) != 0) {
          bad = BadBlob{name, bytes.size()};
          return;
        }
        terms.resize(count);
        std::memcpy(terms.data(), bytes.data(), bytes.size());
      });
  return bad;
}

std::string to_bytes(const Node& node) {
  std::string bytes;
  const auto put = [&](const auto* values, std::size_t count) {
    bytes.append(reinterpret_cast<const char*>(values), count * sizeof *values);
  };
  for_each_column(
      node, [&](const char*, double value) { put(&value, 1); },
      [&](const char*, const auto& terms, int) {
        const std::size_t count = terms.size();
        put(&count, 1);
        put(terms.data(), count);
      });
  return bytes;
}

Node from_bytes(Grid grid, std::string_view bytes) {
  Node node = blank_node(grid);
  const auto take = [&](auto* values, std::size_t count) {
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(values), count * sizeof *values));
  };
  for_each_column(
      node, [&](const char*, double& value) { take(&value, 1); },
      [&](const char*, auto& terms, int) {
        std::size_t count = 0;
        take(&count, 1);
        terms.resize(count);
        take(terms.data(), count);
      });
  return node;
}

}  // namespace gsfdb::store
