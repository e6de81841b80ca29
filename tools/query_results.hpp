// The list of what `gsfdb query --show` can print.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/model.hpp>

#include "tools/row_writer.hpp"

namespace gsfdb::tools {

struct QueryOptions {
  ForceKind kind = ForceKind::hybrid;
  std::optional<int> l_max = {};
  InspiralSettings inspiral = {.model = InspiralModel::averaged};  ///< For the mean rates.
};

struct Query : QueryOptions {
  Model model;
  std::vector<Orbit> orbits;  ///< Those that the options name; none for a list.
  bool has_warned = false;    ///< A list gets only one warning that its equations fail.
};

struct Result {
  std::string_view name, summary;
  RowWriter (*writer)(const Output&, const Query&);
  /// The rows of one orbit, or with `depends_on_chi` the row of one point.
  void (*write)(RowWriter&, Query&, Orbit, double chi);
  bool depends_on_chi = false;
};

/// The first is the default.
std::span<const Result> query_results();

}  // namespace gsfdb::tools
