#!/usr/bin/env bash
# A Slurm job that checkpoints before its time limit and queues itself again until the run has finished:
#     sbatch requeue.sbatch CASE.yaml DIR [more options of bowshock run]
#SBATCH --job-name=bowshock
#SBATCH --ntasks=128
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -u
case_file=$1 folder=$2
shift 2

# In a folder without a checkpoint, --restart starts from the beginning.
mkdir -p "$folder"
mpirun bowshock run "$case_file" --output "$folder" --restart "$@" &
job=$!

# Slurm warns this shell alone, and mpirun passes SIGUSR1 on to the ranks.
warned=false
trap 'warned=true; kill -USR1 "$job"' USR1
wait "$job"
status=$?
if $warned; then # the signal cut the first wait short
    wait "$job"
    status=$?
fi

# Not after solver.max_steps, which would only stop the run again.
if ((status == 3)) && grep -Eq '"ending": "(signal|wall_time_limit)"' "$folder/summary.json"; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
