"""Searches one parser for a crash with atheris, or all of them in turn. Finds go to build/fuzz."""

import argparse
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["reflexarc", "reflexarc_node", "reflexarc_interlock"]):
    import parsers

    # These are loaded only when they are first needed.
    from reflexarc.recordings import openbci, plain_table, sd_card  # noqa: F401

FOLDER = Path("build/fuzz")


def main() -> None:
    targets = {parse.__name__: (parse, seeds) for parse, seeds in parsers.examples().items()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="?", choices=targets)
    parser.add_argument("--seconds", type=int, default=60, help="for each parser")
    parser.add_argument("--jobs", type=int, default=2, help="parsers at once")
    options = parser.parse_args()
    if options.name is None:
        command = [sys.executable, __file__, f"--seconds={options.seconds}"]
        with ThreadPoolExecutor(options.jobs) as pool:
            statuses = list(pool.map(lambda name: subprocess.call([*command, name]), targets))
        failed = [name for name, status in zip(targets, statuses, strict=True) if status]
        raise SystemExit(f"Crashed: {', '.join(failed)}." if failed else 0)
    parse, seeds = targets[options.name]
    (corpus := FOLDER / options.name).mkdir(parents=True, exist_ok=True)
    for n, seed in enumerate(seeds):
        (corpus / f"seed-{n}").write_bytes(seed)
    flags = [f"-max_total_time={options.seconds}", f"-artifact_prefix={corpus}-", "-timeout=10"]
    atheris.Setup([sys.argv[0], *flags, "-verbosity=0", "-print_final_stats=1", str(corpus)], parse)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
