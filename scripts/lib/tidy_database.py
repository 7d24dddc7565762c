"""Cuts a build's compilation database down to one command for each file, for clang-tidy.

Usage: tidy_database.py BUILD_DIR OUT_DIR SYSROOT < FILES. Prints those of the files that the build
compiles. System headers are taken from SYSROOT.
"""

import json
import os
import re
import shlex
import sys
from pathlib import Path


def main() -> None:
    build, out, sysroot = (Path(argument) for argument in sys.argv[1:])
    wanted = set(sys.stdin.read().split())
    chosen = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        name = os.path.relpath(Path(entry["directory"], entry["file"]))
        if name in wanted:
            command = entry["command"].removeprefix("ccache ")
            command = re.sub(
                r"(-I|-isystem ?)/(?=usr/)", rf"\1{shlex.quote(str(sysroot))}/", command
            )
            chosen[name] = entry | {"command": f"{command} --sysroot={shlex.quote(str(sysroot))}"}
    (out / "compile_commands.json").write_text(json.dumps(list(chosen.values())))
    print("\n".join(chosen))


if __name__ == "__main__":
    main()
