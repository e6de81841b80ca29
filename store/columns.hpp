// A node of any quantity, column by column, as `list_columns` in store/nodes.hpp has them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "store/quantities.hpp"
#include "store/rows.hpp"

namespace gsfdb::store {

/// The columns of the quantity's table in this format, without the checksum.
ColumnNames column_names(Grid grid, int format);

/// Throws std::invalid_argument, with the cause, unless the quantity's table can hold the node.
void require_storable(Grid grid, const Node& node);

void write_columns(const Node& node, int format, NewRow& row);

/// A blob that the format does not allow, such as "harmonics", which "take 48 bytes".
struct BadBlob {
  std::string column;
  std::string fault;
};

/// Fills a `blank_node`. It leaves a bad blob out, and returns it.
std::optional<BadBlob> read_columns(RowReader& row, int format, Node& node);

/// For passing a node to another process of the same program. This is no part of the format.
std::string to_bytes(const Node& node);
Node from_bytes(Grid grid, std::string_view bytes);

}  // namespace gsfdb::store
