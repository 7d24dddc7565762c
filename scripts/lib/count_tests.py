"""Sums up a folder of results: JUnit files, and a .failed or .skipped file for a whole step.

Usage: count_tests.py FOLDER. The last line is "N passed, N failed". Under CI a skip is a failure.
A .notice file is repeated as it is.
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree


class Outcome(NamedTuple):
    kind: str
    name: str
    reason: str = ""


def read_junit(path: Path) -> Iterator[Outcome]:
    for case in ElementTree.parse(path).iter("testcase"):
        name = f"{path.stem}: {case.get('classname')} {case.get('name')}"
        skip = case.find("skipped")
        if case.find("failure") is not None or case.find("error") is not None:
            yield Outcome("failed", name)
        elif skip is not None:
            yield Outcome("skipped", name, skip.get("message") or skip.text or "")
        else:
            yield Outcome("passed", name)


def read_outcomes(folder: Path) -> list[Outcome]:
    outcomes = [outcome for path in sorted(folder.glob("*.xml")) for outcome in read_junit(path)]
    for path in sorted(folder.glob("*.failed")):
        # A step that failed counts once, unless its own tests already say why.
        if not any(o.kind == "failed" and o.name.startswith(f"{path.stem}: ") for o in outcomes):
            outcomes.append(Outcome("failed", path.stem))
    for path in sorted(folder.glob("*.skipped")):
        outcomes.append(Outcome("skipped", path.stem, path.read_text().strip()))
    return outcomes


def main() -> int:
    outcomes = read_outcomes(Path(sys.argv[1]))
    for kind, name, reason in outcomes:
        if kind != "passed":
            print(f"{kind.upper()} {name}" + (f": {reason}" if reason else ""))
    for path in sorted(Path(sys.argv[1]).glob("*.notice")):
        print(path.read_text(), end="")
    bad = {"failed", "skipped"} if os.environ.get("CI") else {"failed"}
    passed = sum(outcome.kind == "passed" for outcome in outcomes)
    failed = sum(outcome.kind in bad for outcome in outcomes)
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
