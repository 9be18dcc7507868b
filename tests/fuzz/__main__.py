"""Fuzz the parsers with atheris, one after the other.

    python -m tests.fuzz FOLDER [TARGET ...] [--seconds 180]

FOLDER keeps each target's corpus between runs. The first input of each kind of failure goes to
FOLDER/found/TARGET, and the status is then 1. Once the fault is mended, move that input to tests/fuzz/found/TARGET.
"""

import argparse
import hashlib
import subprocess
import sys
import traceback
from pathlib import Path


def fuzz(name, folder, seconds):
    import atheris

    # The hook stays on, since most of the product loads on first use.
    atheris.instrument_imports(include=["etdgui"], enable_loader_override=False).__enter__()
    from tests.fuzz.mutating import mutate
    from tests.fuzz.targets import TARGETS

    target, corpus, found, seen = TARGETS[name], folder / "corpus" / name, folder / "found" / name, set()
    for each in (corpus, found):
        each.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(target.seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)

    def one(data):
        try:
            target.run(data)
        except Exception as problem:
            frames = traceback.extract_tb(problem.__traceback__)
            ours = [(each.filename, each.lineno) for each in frames if "site-packages" not in each.filename]
            if (kind := (type(problem), *ours[-2:])) not in seen:
                seen.add(kind)
                (found / hashlib.sha256(data).hexdigest()[:12]).write_bytes(data)
                traceback.print_exc(limit=-4)

    def changed(data, most, seed):
        return mutate(data, seed, atheris.Mutate)[:most]

    flags = [
        f"-max_total_time={seconds}",
        "-timeout=60",
        "-max_len=40000",
        "-verbosity=0",
        "-print_final_stats=1",
    ]
    atheris.Setup([name, str(corpus), f"-artifact_prefix={found}/", *flags], one, custom_mutator=changed)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", metavar="TARGET")
    parser.add_argument("--seconds", type=int, default=180)
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.here:
        return fuzz(options.names[0], options.folder, options.seconds)
    from tests.fuzz.targets import TARGETS

    if unknown := set(options.names) - set(TARGETS):
        parser.error(f"there is no {', '.join(unknown)} among {', '.join(TARGETS)}")
    failed = False
    for name in options.names or TARGETS:
        print(f"Fuzzing {name}", flush=True)
        call = [
            sys.executable,
            "-m",
            "tests.fuzz",
            options.folder,
            name,
            "--here",
            f"--seconds={options.seconds}",
        ]
        failed |= bool(
            subprocess.run(call, check=False).returncode or any((options.folder / "found" / name).iterdir())
        )
    return int(failed)


sys.exit(main())
