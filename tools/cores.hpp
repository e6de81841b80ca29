// How many threads to use, when --threads does not say.
#pragma once

namespace gsfdb::tools {

/// The first number in OMP_NUM_THREADS, but no more than the cores in the affinity mask. Without
/// the variable it is all those cores, or 1 if other ranks of a job may share them.
int default_threads(bool cores_are_shared);

}  // namespace gsfdb::tools
