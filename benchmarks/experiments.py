#!/usr/bin/python3
"""Measure `compare --table` on simulated before-and-after experiments, for docs/experiments.md.

    experiments.py FOLDER [--bench DIR] [--program FILE] [--seeds N] [--rounds N]

FOLDER keeps the movies, about 1 GB a seed, so that they are made only once.
"""
import argparse
import csv
import statistics
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

from workbench import ROOT, Command, Workbench, alternate

# A detection is a true event's when it is this near in frames, rows and columns.
TOLERANCE = 3
Names = dict[tuple[str, str], dict[str, Counter[str]]]


def rows(path: Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def names_given(movies: Path, answer: Path) -> Names:
    """For each subject's true synapse and each phase in which it was active, the names that its events were given."""
    found = defaultdict(list)
    for event in rows(answer / "comparison_events.csv"):
        found[event["movie"]].append(event)
    names: Names = defaultdict(lambda: defaultdict(Counter))
    for truth in rows(movies / "synapses.csv"):
        subject, phase = truth["movie"].split("_")
        names[subject, truth["synapse"]][phase].update(
            event["synapse"] for event in found[truth["movie"]]
            if all(abs(int(event[axis]) - int(truth[axis])) <= TOLERANCE for axis in ("frame", "y", "x")))
    return names


def count_kept(names: Names) -> tuple[int, int]:
    """The synapses whose commonest name is the same in both movies and is no other's, and those active in both."""
    commonest = {synapse: [given.most_common(1)[0][0] for given in phases.values() if given] for synapse, phases in names.items()}
    owners = Counter(name for given in commonest.values() for name in set(given))
    kept = sum(len(given) == 2 and given[0] == given[1] and owners[given[0]] == 1 for given in commonest.values())
    return kept, sum(len(phases) == 2 for phases in names.values())


def compare(bench: Workbench, seed: int) -> Command:
    movies = bench.folder / f"experiment-{seed}"
    if not (movies / "synapses.csv").exists():
        subprocess.run([sys.executable, bench.bench / "experiment.py", movies, "--seed", str(seed)], check=True)
    return [bench.program, "compare", "--table", movies / "design.csv", "-o", bench.folder / f"answer-{seed}"]


def measure_accuracy(bench: Workbench, seeds: int) -> None:
    estimates = []
    for seed in range(1, seeds + 1):
        subprocess.run(compare(bench, seed), check=True, capture_output=True)
        answer = bench.folder / f"answer-{seed}"
        effect = next(row for row in rows(answer / "effects.csv") if (row["measure"], row["term"]) == ("frequency_per_min", "group:phase"))
        estimate, low, high = (float(effect[name]) for name in ("estimate", "low", "high"))
        kept, active = count_kept(names_given(bench.folder / f"experiment-{seed}", answer))
        print(f"Seed {seed}: {estimate:.2f} ({low:.2f} to {high:.2f}); {kept} of {active} synapses keep their name", flush=True)
        estimates.append(estimate)
    print(f"Mean estimate: {statistics.mean(estimates):.3f}")


def measure_time(bench: Workbench, rounds: int) -> None:
    commands = {"compare": compare(bench, 1)}
    movies = sorted((bench.folder / "experiment-1").glob("*.tif"))
    commands["run"] = [bench.program, "run", *movies, "-o", bench.folder / "results", "--force"]
    for name, cost in alternate(commands, rounds).items():
        print(f"{name}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--bench", type=Path, default=ROOT.parent / "shared/bench", help="the folder with experiment.py")
    parser.add_argument("--program", type=Path, help="an astrobeats executable; by default the checkout is published")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--rounds", type=int, default=3, help="of timing; 0 for none")
    args = parser.parse_args()
    workbench = Workbench(args.folder.resolve(), args.bench, args.program)
    measure_accuracy(workbench, args.seeds)
    if args.rounds > 0:
        measure_time(workbench, args.rounds)
