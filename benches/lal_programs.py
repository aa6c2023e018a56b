"""Usage: lal_programs.py LAL_BIN_FOLDER COMPANION LAL_OVERHEAD. Figures for docs/performance.md."""

import os
import re
import statistics
import subprocess
import sys
import tempfile

COMMON = """--ifo H1 --H1-cache LALSimAdLIGO --H1-channel none --psdstart 1 --psdlength 512 --dataseed 1 --randomseed 1
    --trigtime 1000000000 --aligned-spin --fix-q 0.7 --fix-a_spin1 0.3 --fix-a_spin2 -0.1 --bench-template"""
#: The chirp mass, the segment's duration, the sample rate and the number of templates.
CASES = [(28, 4, 1024, 500), (28, 4, 4096, 500), (12, 8, 4096, 200), (7, 16, 4096, 100), (1.218, 256, 4096, 10)]
OURS = "--approx SEOBNRv6EHM --fix-eccentricity"
#: The peer is at its cheapest: it starts at the band's edge, and not at a quarter of it.
PEER = "--approx IMRPhenomXHM --amporder 0 --fref 20"
ROUNDS = 7


def output_of(command: list[str], preload: str) -> str:
    environment = os.environ | {"LD_PRELOAD": preload, "OMP_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=True)
    if "XLAL Error - SEOBNRv6EHM" in done.stderr:
        raise RuntimeError(done.stderr)
    return done.stdout + done.stderr


def milliseconds(flags: str) -> float:
    text = output_of([f"{sys.argv[1]}/lalinference_bench", *f"{flags} {COMMON}".split()], sys.argv[2])
    return 1e3 * sum(map(float, re.findall(r"Per iteration: (\S+)", text)))


def instructions(model: str, preload: str) -> float:
    """For each spectrum. A clock is too coarse for a difference this small."""
    counts = []
    for spectra in ("1", "101"):
        text = output_of(["valgrind", "--tool=cachegrind", "--cache-sim=no", sys.argv[3], model, spectra], preload)
        counts.append(int(re.findall(r"I +refs: +([\d,]+)", text)[0].replace(",", "")))
    return (counts[1] - counts[0]) / 100


def main() -> None:
    print("| Chirp mass | Segment | Rate | e = 0.1, ms | e = 0.4, ms | IMRPhenomXHM, ms | Ratios |")
    for mass, duration, rate, templates in CASES:
        case = f"--fix-chirpmass {mass} --seglen {duration} --srate {rate} --Niter {templates}"
        rounds = [
            [milliseconds(f"{case} {model}") for model in (f"{OURS} 0.1", f"{OURS} 0.4", PEER)] for _ in range(ROUNDS)
        ]
        times = " | ".join(f"{statistics.median(column):.3g}" for column in zip(*rounds, strict=True))
        ratios = ", ".join(f"{statistics.median(row[i] / row[2] for row in rounds):.2f}" for i in (0, 1))
        print(f"| {mass} | {duration} s | {rate} Hz | {times} | {ratios} |")
    for model in ("TaylorF2", "IMRPhenomD", "IMRPhenomXHM"):
        alone, behind = (instructions(model, preload) for preload in ("", sys.argv[2]))
        print(f"{model}: {alone:.0f} instructions, and {behind - alone:.0f} more with the companion")


if __name__ == "__main__":
    main()
