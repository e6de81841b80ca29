#!/bin/bash
# Builds a database as a Slurm job array, one shard in each task, and then merges the shards:
#
#   job=$(sbatch --parsable slurm_build.sh)
#   sbatch --dependency=afterok:$job --array=0 --cpus-per-task=1 slurm_build.sh merge
#
# After a time limit or a failure, submit the whole array again: each shard resumes.
# GSFDB names the command, and GRID replaces the grid's options.
#SBATCH --job-name=gsfdb
#SBATCH --array=0-15
#SBATCH --cpus-per-task=8
#SBATCH --mem-per-cpu=600M
#SBATCH --time=02:00:00
set -euo pipefail

gsfdb=${GSFDB:-gsfdb}
read -ra grid <<<"${GRID:---nodes 32x20 --dipole-factor 5 --tol 1e-7}"

if [[ ${1:-} == merge ]]; then
  exec "$gsfdb" merge --db grid.sqlite shard-*.sqlite
fi
exec "$gsfdb" build "${grid[@]}" --threads "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --db "shard-$SLURM_ARRAY_TASK_ID.sqlite"
