#include "store/columns.hpp"

#include <cmath>
#include <cstring>
#include <span>
#include <stdexcept>
#include <utility>

#include "store/format.hpp"

namespace gsfdb::store {
namespace {

template <class... Functions>
struct Overloads : Functions... {
  using Functions::operator()...;
};

/// Calls `number(name, value)` or `blob(name, terms, max_terms)` with each column's value.
template <class Number, class Blob>
void for_each_column(const Node& node, int format, Number number, Blob blob) {
  const Overloads<Number, Blob> column{number, blob};
  std::visit(
      [&]<class Values>(const Values& values) {
        if constexpr (std::is_same_v<Values, Multipoles>) {
          const PackedMultipoles packed = pack(values);
          list_columns(packed, format, column);
        } else {
          list_columns(values, format, column);
        }
      },
      node);
}

/// The same calls, which set the values. False if they make no node.
template <class Number, class Blob>
bool fill_columns(Node& node, int format, Number number, Blob blob) {
  const Overloads<Number, Blob> column{number, blob};
  return std::visit(
      [&]<class Values>(Values& values) {
        if constexpr (std::is_same_v<Values, Multipoles>) {
          PackedMultipoles packed;
          list_columns(packed, format, column);
          std::optional<Multipoles> unpacked = unpack(packed);
          if (!unpacked) return false;
          values = std::move(*unpacked);
        } else {
          list_columns(values, format, column);
        }
        return true;
      },
      node);
}

template <class Term>
std::span<const std::byte> bytes_of(const std::vector<Term>& terms) {
  static_assert(std::is_trivially_copyable_v<Term>, "a blob holds structs as they are");
  return std::as_bytes(std::span(terms));
}

void require_finite(double value) {
  if (!std::isfinite(value)) throw std::invalid_argument("the result is not finite");
}

}  // namespace

ColumnNames column_names(Grid grid, int format) {
  ColumnNames names = {"node", "p", "e"};
  for_each_column(
      blank_node(grid), format, [&](const char* name, double) { names.emplace_back(name); },
      [&](const char* name, const auto&, int) { names.emplace_back(name); });
  if (records_revisions(format)) names.emplace_back("revision");
  return names;
}

void require_storable(Grid grid, const Node& node) {
  if (node.index() != quantity_of(grid).nodes.index()) {
    throw std::invalid_argument(std::string("the result does not fit the ") + name_of(grid) +
                                " grid");
  }
  for_each_column(
      node, newest_format, [](const char*, double value) { require_finite(value); },
      [](const char* name, const auto& terms, int max_terms) {
        if (terms.empty() || std::ssize(terms) > max_terms) {
          throw std::invalid_argument("the result has " + std::to_string(terms.size()) + " " +
                                      name + ", outside [1, " + std::to_string(max_terms) + "]");
        }
      });
  // Packing has checked the numbers in the other blobs.
  if (const auto* force = std::get_if<ForceNode>(&node)) {
    for (const Harmonic& h : force->harmonics) {
      for (const double value : {h.radial_cons, h.radial_diss, h.torque_cons, h.torque_diss}) {
        require_finite(value);
      }
    }
  }
}

void write_columns(const Node& node, int format, NewRow& row) {
  for_each_column(
      node, format, [&](const char*, double value) { row.add(value); },
      [&](const char*, const auto& terms, int) { row.add(bytes_of(terms)); });
}

std::optional<BadBlob> read_columns(RowReader& row, int format, Node& node) {
  std::optional<BadBlob> bad;
  const bool fits = fill_columns(
      node, format, [&](const char*, double& value) { row.read(value); },
      [&]<class Term>(const char* name, std::vector<Term>& terms, int max_terms) {
        std::span<const std::byte> bytes;
        row.read(bytes);
        const auto count = std::ssize(bytes) / static_cast<int>(sizeof(Term));
        if (count < 1 || count > max_terms || bytes.size() % sizeof(Term) != 0) {
          bad = BadBlob{name, "take " + std::to_string(bytes.size()) + " bytes"};
          return;
        }
        terms.resize(count);
        std::memcpy(terms.data(), bytes.data(), bytes.size());
      });
  if (!fits && !bad) bad = BadBlob{"blobs", "do not fit together"};
  return bad;
}

std::string to_bytes(const Node& node) {
  std::string bytes;
  const auto put = [&](const auto* values, std::size_t count) {
    bytes.append(reinterpret_cast<const char*>(values), count * sizeof *values);
  };
  for_each_column(
      node, newest_format, [&](const char*, double value) { put(&value, 1); },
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
  fill_columns(
      node, newest_format, [&](const char*, double& value) { take(&value, 1); },
      [&](const char*, auto& terms, int) {
        std::size_t count = 0;
        take(&count, 1);
        terms.resize(count);
        take(terms.data(), count);
      });
  return node;
}

}  // namespace gsfdb::store
