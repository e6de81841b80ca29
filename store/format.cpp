#include "store/format.hpp"

#include <algorithm>
#include <cstring>
#include <exception>
#include <stdexcept>

#include "store/rows.hpp"
#include "store/schema.hpp"

namespace gsfdb::store {
namespace {

using sqlite::Connection;

static_assert(newest_format == schema::version);
static_assert(std::ranges::all_of(quantities,
                                  [](const Quantity& quantity) {
                                    return quantity.since_format <= schema::version;
                                  }),
              "a new quantity needs a new user_version in schema/tables.sql");

/// The fields of the first 100 bytes: "Database File Format" in SQLite's documentation, Sec. 1.3.
class Header {
 public:
  static constexpr int size = 100;

  explicit Header(const Connection& connection) : bytes_(connection.file_start(size)) {}

  bool is_sqlite() const { return std::memcmp(bytes_.data(), "SQLite format 3", 16) == 0; }
  std::int64_t page_size() const { return field(16, 2) == 1 ? 65536 : field(16, 2); }
  std::int64_t pages() const { return field(28, 4); }
  std::int64_t user_version() const { return field(60, 4); }
  std::int64_t application_id() const { return field(68, 4); }

 private:
  std::int64_t field(int offset, int length) const {
    std::int64_t value = 0;
    for (int i = 0; i < length; ++i) value = 256 * value + bytes_[offset + i];
    return value;
  }

  std::vector<unsigned char> bytes_;
};

/// Calls `column(name, value)` for the columns that the table `settings` has in this format,
/// between the id and the checksum.
void list_settings(Is<Settings> auto& settings, int format, auto&& column) {
  column("gap_min", settings.chart.gap_min);
  column("p_max", settings.chart.p_max);
  column("e_max", settings.chart.e_max);
  column("force_along_p", settings.force_shape.along_p);
  column("force_along_e", settings.force_shape.along_e);
  column("flux_along_p", settings.flux_shape.along_p);
  column("flux_along_e", settings.flux_shape.along_e);
  column("force_tolerance", settings.force_tolerance);
  column("flux_tolerance", settings.flux_tolerance);
  column("dipole_factor", settings.dipole_factor.along_p);
  if (format < 2) return;
  column("has_redshift", settings.has_redshift);
  column("amplitude_along_p", settings.amplitude_shape.along_p);
  column("amplitude_along_e", settings.amplitude_shape.along_e);
  column("amplitude_tolerance", settings.amplitude_tolerance);
  column("amplitude_l_max", settings.amplitude_l_max);
  column("dipole_factor_along_e", settings.dipole_factor.along_e);
  if (format < 3) return;
  column("spin_flux_along_p", settings.spin_flux_shape.along_p);
  column("spin_flux_along_e", settings.spin_flux_shape.along_e);
  column("spin_flux_tolerance", settings.spin_flux_tolerance);
  column("dropped_factor", settings.dropped_factor);
}

ColumnNames settings_columns(int format) {
  ColumnNames names;
  names.emplace_back("id");
  const Settings any;
  list_settings(any, format, [&](const std::string& name, auto) { names.push_back(name); });
  return names;
}

void read_setting(RowReader& row, double& value) { row.read(value); }

void read_setting(RowReader& row, int& count) {
  std::int64_t stored = 0;
  row.read(stored);
  count = static_cast<int>(std::clamp<std::int64_t>(stored, 0, INT32_MAX));
}

void read_setting(RowReader& row, bool& flag) {
  std::int64_t stored = 0;
  row.read(stored);
  flag = stored != 0;
}

void write_setting(NewRow& row, double value) { row.add(value); }
void write_setting(NewRow& row, int count) { row.add(std::int64_t{count}); }

}  // namespace

int recognize_format(const Connection& connection) {
  const Header header(connection);
  if (!header.is_sqlite()) connection.fail("not a gsfdb database: it is not an SQLite file");
  if (connection.file_size() < Header::size) {
    connection.fail("the file is truncated: it ends within its header");
  }
  if (header.application_id() != schema::application_id) {
    connection.fail("not a gsfdb database: it is another application's SQLite file");
  }
  if (header.user_version() > schema::version) {
    connection.fail("the database is too new: its format version is " +
                    std::to_string(header.user_version()) + ", and this gsfdb reads up to " +
                    std::to_string(schema::version) + "; update gsfdb");
  }
  if (header.user_version() < 1) connection.fail("the database is damaged: no format version");
  return static_cast<int>(header.user_version());
}

void require_whole(const Connection& connection) {
  // The read lock keeps a running build from growing the file between the two looks. SQLite
  // refuses the lock if whole pages are missing.
  std::exception_ptr refusal;
  try {
    connection.execute("BEGIN; PRAGMA schema_version");
  } catch (const std::runtime_error&) {
    refusal = std::current_exception();
  }
  const Header header(connection);
  const std::int64_t size = connection.file_size();
  const std::int64_t expected = header.pages() * header.page_size();
  if (size < expected) {
    connection.fail("the file is truncated: it has " + std::to_string(size) + " of " +
                    std::to_string(expected) + " bytes");
  }
  if (refusal) std::rethrow_exception(refusal);
  connection.execute("COMMIT");
}

std::vector<Quantity> quantities_in(int format) {
  std::vector<Quantity> stored;
  for (const Quantity& quantity : quantities) {
    if (quantity.since_format <= format) stored.push_back(quantity);
  }
  return stored;
}

Settings read_settings(const Connection& connection, int format) {
  RowReader row(connection, "settings", settings_columns(format), "id");
  if (!row.next_row()) connection.fail("the database is damaged: it has no settings");
  Settings settings;                              // What the format has no column for stays empty.
  settings.dropped_factor = format == 1 ? 1 : 4;  // As those formats have always been served.
  int id = 0;
  read_setting(row, id);
  list_settings(settings, format,
                [&](const std::string&, auto& value) { read_setting(row, value); });
  if (!row.matches_checksum()) fail_checksum(connection, "the settings");
  try {
    require_valid(settings);
  } catch (const std::domain_error& error) {
    connection.fail(std::string("the database's settings are invalid: ") + error.what());
  }
  return settings;
}

void create_tables(const Connection& connection, const Settings& settings) {
  connection.execute(schema::sql);
  NewRow row(connection, "settings", settings_columns(schema::version));
  write_setting(row, 1);
  list_settings(settings, schema::version,
                [&](const std::string&, auto value) { write_setting(row, value); });
  row.insert();
}

}  // namespace gsfdb::store
