"""copy_licences.py FOLDER: writes the licences of the installed nanobind and its robin_map."""

import sys
from importlib.metadata import files
from pathlib import Path


def text_of(name: str) -> str:
    return next(file for file in files("nanobind") or () if file.name == name).read_text("utf-8")


folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
(folder / "nanobind").write_text(text_of("LICENSE"), "utf-8")
# robin_map comes with no licence file, and has the whole text at the head of each header.
(folder / "robin_map").write_text(text_of("robin_map.h").partition("#ifndef")[0], "utf-8")
