#!/bin/bash
# Strong and weak scaling of Orthant, over the threads of one node and over all ranks of the job.
#
#     sbatch --nodes=4 --ntasks-per-node=32 orthant-bench.sbatch results.json --sizes 8
#
# Arguments after the file go to `orthant-bench run`. After a time limit or a requeue, the same command resumes.
#SBATCH --job-name=orthant-bench
#SBATCH --time=02:00:00
#SBATCH --exclusive
#SBATCH --requeue
#SBATCH --open-mode=append
set -uo pipefail

results=${1:-orthant-bench.json}
bench=${ORTHANT_BENCH:-orthant-bench}
# Where Slurm starts MPI itself: srun --ntasks={ranks} --cpus-per-task={threads} --cpu-bind=cores
launcher=${ORTHANT_LAUNCHER:-'mpirun -np {ranks} --map-by slot:PE={threads}'}

# 1,2,4,... and the number itself.
doublings() {
  local count
  for ((count = 1; count < $1; count *= 2)); do printf '%s,' "$count"; done
  echo "$1"
}

status=0
for scaling in strong weak; do
  common=(run --output "$results" --scaling "$scaling" "${@:2}")
  OMP_PROC_BIND=close "$bench" "${common[@]}" --threads "$(doublings "$SLURM_CPUS_ON_NODE")" || status=$?
  "$bench" "${common[@]}" --ranks "$(doublings "${SLURM_NTASKS:-1}")" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --launcher "$launcher" || status=$?
done
exit "$status"
