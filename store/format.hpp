// The versions of the format: recognizing a file's, and bringing an older one up to date.
//
// A new format only adds tables, and columns before a table's checksum. An older file is upgraded
// as it is read, in memory: the quantities that its format lacks get empty grids, and the columns
// zeros. The rest of the program sees only today's `Settings`, and the file keeps its format, also
// when a build resumes it or shards are merged into it.
#pragma once

#include <vector>

#include "store/quantities.hpp"
#include "store/sqlite.hpp"

namespace gsfdb::store {

/// The file's format version. Throws unless the file is ours, in a format that we know. It looks at
/// the raw bytes, as SQLite itself might repair or convert a stranger's file.
int recognize_format(const sqlite::Connection& connection);

/// Throws if the file is shorter than its header says.
void require_whole(const sqlite::Connection& connection);

/// Whether the tables of nodes end with the solver's revision.
inline bool records_revisions(int format) { return format >= 3; }

/// The quantities that have a table in this format.
std::vector<Quantity> quantities_in(int format);

/// The checked settings of a file in this format, upgraded to today's.
Settings read_settings(const sqlite::Connection& connection, int format);

/// Writes the tables of today's format, and the settings, into an empty file.
void create_tables(const sqlite::Connection& connection, const Settings& settings);

}  // namespace gsfdb::store
