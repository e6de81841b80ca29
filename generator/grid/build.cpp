#include "generator/grid/build.hpp"

#include "generator/grid/ledger.hpp"

namespace gsfdb::grid {

BuildReport build(const BuildRequest& request, const Solvers& solvers, const Observer& observer) {
  require_buildable(request.settings, request.shard, request.threads);
  Ledger ledger(request, observer);
  work(ledger, solvers, request.threads);
  return ledger.close();
}

}  // namespace gsfdb::grid
