#!/usr/bin/env bash
# Submits a batch to Slurm: an array of shards, and a merge that waits for them.
#
#   configs/slurm.sh SHARDS OUT INPUT... [flags of levyfit batch]
#   configs/slurm.sh 20 results samples.csv --config lab.yaml
#
# It prints the id of the merge job. These lines apply to each job; add your
# partition and account.
#SBATCH --cpus-per-task=4
#SBATCH --mem=4G
#SBATCH --time=04:00:00
set -euo pipefail

submit() {
	if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ || $2 == -* ]]; then
		echo "usage: $0 SHARDS OUT INPUT... [flags of levyfit batch]" >&2
		exit 2
	fi
	local levyfit array merge
	if ! levyfit=$(command -v levyfit); then
		echo "$0: levyfit is not on PATH; install it where the nodes can read it" >&2
		exit 1
	fi
	array=$(sbatch --parsable --job-name=levyfit --output=levyfit-%A-%a.log --array="1-$1" "$0" --as-shard "$levyfit" "$@")
	array=${array%%;*} # a cluster's name may follow the id
	merge=$(sbatch --parsable --job-name=levyfit-merge --output="levyfit-$array-merge.log" --cpus-per-task=1 \
		--dependency="afterok:$array" --kill-on-invalid-dep=yes "$0" --as-merge "$levyfit" "$2")
	echo "Submitted $1 shards and their merge; the logs are levyfit-$array-*.log" >&2
	echo "${merge%%;*}"
}

# A shard prints its tally only once it has dealt with all its data sets. Some may
# have failed, and the merge reports those. Without a tally the merge must not run,
# since it could find the shards of an earlier batch.
shard() {
	local levyfit=$1 shards=$2 out=$3 tally
	tally=$("$levyfit" batch "${@:4}" --out "$out" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
		--workers "${SLURM_CPUS_PER_TASK:-1}" --quiet=false) || [ -n "$tally" ]
	echo "$tally"
}

case ${1:-} in
--as-shard) shard "${@:2}" ;;
--as-merge) exec "$2" merge "$3" ;;
*) submit "$@" ;;
esac
