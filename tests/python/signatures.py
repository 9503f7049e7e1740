"""The commands' keywords, as the library's options give them. Run it to rewrite _commands.py."""

import pathlib
import re

from disr import _commands
from disr._library import COMMANDS, OPTIONS
from disr._messages import keyword

SOURCE = pathlib.Path(_commands.__file__)
SIGNATURE = re.compile(r"^(def (\w+)\(\n(?:    .*\n)*?    \*,\n)((?:    .*\n)*)", re.M)
SIMULATING = ("curve", "threshold", "evolve")  # these take simulate=True
TYPES = {
    "LIST": "Numbers",
    "FILE": "Users",
    "N": "Optional[int]",
    "NAME": "Optional[str]",
    "NAME,...": "Words",
    "WIDTH": "Union[str, float, None]",
    "ROLE=COLUMN,...": "Union[str, dict[str, Union[str, int]], None]",
}


def declare(name: str) -> str:
    option = OPTIONS[name]
    if option.value is None:
        return f"    {keyword(name)}: bool = False,\n"
    kind = TYPES.get(option.value.decode(), "Optional[float]")
    if name == "scores":
        kind = "Scores"
    elif b"|" in option.value:
        kind = "Words" if option.column else "Optional[str]"
    return f"    {keyword(name)}: {kind} = None,\n"


def is_keyword(name: str, command: str) -> bool:
    if name in ("users", "runs", "networks", "seed") and command in SIMULATING:
        return True
    if name == "users":  # a graph takes it when it is read
        return command in ("simulate", "compare", "fit")
    if name in ("file", "layer-a", "layer-b"):  # these are arguments of their own
        return False
    return bool(OPTIONS[name].commands >> COMMANDS.index(command) & 1)


def rewrite(signature: re.Match[str]) -> str:
    """The package's own keywords, such as `quiet`, stay at the end."""
    head, command, lines = signature.groups()
    known = {keyword(name) for name in OPTIONS}
    own = [line for line in lines.splitlines(True) if line.split(":")[0].strip() not in known]
    return "".join([head, *(declare(name) for name in OPTIONS if is_keyword(name, command)), *own])


def wanted_source() -> str:
    return SIGNATURE.sub(rewrite, SOURCE.read_text())


if __name__ == "__main__":
    SOURCE.write_text(wanted_source())
