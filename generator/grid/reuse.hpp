// Taking the nodes of another database, in place of solving them again.
#pragma once

#include "generator/grid/plan.hpp"
#include "store/writer.hpp"

namespace gsfdb::grid {

struct ReuseReport {
  int reused = 0;
  // These lie on the new grids too, but are solved again:
  int without_redshift = 0;
  int with_other_l_max = 0;
  int too_rough = 0;  ///< For the new tolerance.
  int with_known_fault = 0;
};

/// Adds each node of `old` that lies on the file's grids, is still to be solved there, belongs to
/// the shard and is good enough. It is one transaction.
ReuseReport reuse(store::Writer& file, const store::Reader& old, Shard shard);

}  // namespace gsfdb::grid
