"""Completes an unpacked wheel from auditwheel: its tags, licences, description and launcher."""

import argparse
import json
import pathlib
import re
import shutil
import sys
from typing import Any

PROJECT = pathlib.Path(__file__).resolve().parent.parent
RELATIVE_LINK = re.compile(r"(!?)\[([^]]*)\]\((?!\w+:|#)([^)]*)\)")
AUDITWHEEL_HASH = re.compile(r"-[0-9a-f]{8}(?=\.)")


def describe(readme: str, address: str, commit: str) -> str:
    """A package index has none of the project's files, so links lead to the repository.

    Without its address, a link gives way to the name of its file.
    """

    def relink(link: re.Match[str]) -> str:
        picture, text, target = link.groups()
        if not address:
            return "" if picture else f"{text} (`{target.partition('#')[0]}` in the source)"
        view = "raw" if picture else "blob"
        return f"{picture}[{text}]({address.rstrip('/')}/{view}/{commit}/{target})"

    return RELATIVE_LINK.sub(relink, readme)


def package_of(library: str, packages: list[dict[str, Any]]) -> dict[str, Any]:
    name = AUDITWHEEL_HASH.sub("", library)
    for package in packages:
        if f"lib/{name}" in package["files"]:
            return package
    sys.exit(f"No conda package holds {name}, so its licence is unknown.")


def copy_licence(package: dict[str, Any], prefix: pathlib.Path, folder: pathlib.Path) -> None:
    """Most packages keep it with their recipe; GCC's libraries install theirs."""
    recipe = pathlib.Path(package["link"]["source"]) / "info" / "licenses"
    if recipe.is_dir():
        shutil.copytree(recipe, folder, dirs_exist_ok=True)
    for name in package["files"]:
        if name.startswith("share/licenses/"):
            folder.mkdir(exist_ok=True)
            shutil.copy(prefix / name, folder)
    if not folder.is_dir():
        sys.exit(f"The licence of {package['name']} is not in {recipe}; "
                 "remove the folder build-wheel, and build again.")


def add_licences(wheel: pathlib.Path, prefix: pathlib.Path, folder: pathlib.Path) -> None:
    packages = [json.loads(path.read_bytes()) for path in prefix.glob("conda-meta/*.json")]
    folder.mkdir(exist_ok=True)
    shutil.copy(PROJECT / "LICENSE", folder)
    lines = ["The libraries in disr.libs come from these packages of conda-forge, whose recipes",
             "name their sources. Each package has a folder with its licence beside this file.",
             "LICENSE is that of disr, and also the GPL to which GCC's exception refers.",
             "libquadmath is under the LGPL 2.1, whose text is in the folder libiconv.", ""]
    for library in sorted(wheel.glob("disr.libs/*")):
        package = package_of(library.name, packages)
        copy_licence(package, prefix, folder / package["name"])
        lines.append(f"{library.name}: {package['name']} {package['version']} "
                     f"(build {package['build']}), {package['license']}")
    (folder / "BUNDLED.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=pathlib.Path, help="its folder")
    parser.add_argument("prefix", type=pathlib.Path, help="the conda environment that built it")
    parser.add_argument("address", help="the repository's web address; it may be empty")
    parser.add_argument("commit", help="the commit that was built")
    arguments = parser.parse_args()
    wheel = arguments.wheel
    (info,) = wheel.glob("*.dist-info")

    # The package calls the library through ctypes, so it suits every version of Python.
    tags = info / "WHEEL"
    tags.write_text(re.sub(r"(?m)^Tag: \w+-\w+-", "Tag: py3-none-", tags.read_text()))

    add_licences(wheel, arguments.prefix, info / "licenses")

    metadata = info / "METADATA"
    fields, readme = metadata.read_text(encoding="utf-8").split("\n\n", 1)
    description = describe(readme, arguments.address, arguments.commit)
    metadata.write_text(f"{fields}\n\n{description}", encoding="utf-8")

    # auditwheel's own launcher does not find the program after `pip install --user`.
    (launcher,) = wheel.glob("*.data/scripts/disr")
    shutil.copyfile(PROJECT / "packaging" / "launcher.py", launcher)


if __name__ == "__main__":
    main()
