"""Solved blocks on disk: used again, and never taken for another beam's or another version's."""

import os
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import model
import torsionlab
from benchmarks._references import reference_beam
from model.beam import Bar, Cracks
from model.normal_cracks import respond
from model.normal_cracks.methods.solid import solved_crack
from model.normal_cracks.solid.block import Block, block
from model.normal_cracks.solid.face import solved_face
from tests.support import ROOT, command
from torsionlab import blocks
from torsionlab.blocks import BlockFiles, keeping_blocks

BEAM = reference_beam("R150")


def afresh(out, beam=BEAM):
    """The stiffness as a new process would find it, and how many blocks it had to solve."""
    for cached in (solved_crack, solved_face, block):
        cached.cache_clear()
    with keeping_blocks(out):
        stiffness = float(respond(beam, 3e5, "solid").stiffness)
    return stiffness, block.cache_info().misses


def test_a_kept_block_gives_the_same_number_without_solving(tmp_path):
    stiffness, solved = afresh(tmp_path)
    assert stiffness == pytest.approx(3.33e11, rel=0.02)  # An independent solid model.
    assert solved and afresh(tmp_path) == (stiffness, 0)


@pytest.mark.parametrize(
    "change",
    [
        {"cracks": Cracks((150.001,) * 2, 300)},
        {"cracks": Cracks((150, 150), 301)},
        {"bars": (Bar(-25, 25, 12), Bar(25, 25, 12))},
        {"concrete": replace(BEAM.concrete, poisson=0.21)},
    ],
)
def test_another_beam_never_gets_this_ones_block(tmp_path, change):
    afresh(tmp_path / "used")
    other = replace(BEAM, **change)
    assert afresh(tmp_path / "used", other) == afresh(tmp_path / "empty", other)


def test_another_versions_blocks_are_not_used(tmp_path, monkeypatch):
    first = afresh(tmp_path)
    monkeypatch.setattr(blocks, "mechanics_version", lambda: "a later one")
    assert afresh(tmp_path) == first


def test_any_change_of_the_mechanics_makes_another_version(tmp_path, monkeypatch):
    copy = shutil.copytree(ROOT / "model", tmp_path / "model")
    monkeypatch.setattr(model, "__file__", str(copy / "__init__.py"))
    before = blocks.mechanics_version.__wrapped__()
    with (copy / "elements" / "meshing.py").open("a", encoding="utf-8") as file:
        file.write("MOST_CELLS = 1\n")
    assert blocks.mechanics_version.__wrapped__() != before


def cut_short(files):
    for path in files:
        path.write_bytes(path.read_bytes()[:1000])


def swapped(files):
    for path, content in zip(files, [path.read_bytes() for path in files[::-1]], strict=True):
        path.write_bytes(content)


def with_other_numbers(files):
    for path in files:
        with np.load(path) as file:
            arrays = dict(file)
        np.savez(path, **arrays | {"flexibility": 2 * arrays["flexibility"]})


@pytest.mark.parametrize("damage", [cut_short, swapped, with_other_numbers])
def test_a_damaged_block_is_solved_again_and_replaced(tmp_path, damage):
    first = afresh(tmp_path)
    damage(sorted(tmp_path.glob("blocks/*.npz")))
    assert afresh(tmp_path) == first
    assert afresh(tmp_path) == (first[0], 0)


def test_a_folder_that_cannot_be_written_only_costs_time(tmp_path):
    (tmp_path / "blocks").write_text("a file in the folder's place", encoding="utf-8")
    assert afresh(tmp_path) == afresh(tmp_path / "elsewhere")


def test_the_oldest_blocks_go_and_other_files_stay(tmp_path, monkeypatch):
    monkeypatch.setattr(blocks, "MOST_FILES", 2)
    (tmp_path / "mine.npz").touch()
    for key in "abc":
        BlockFiles(tmp_path).save(key, {"x": np.ones(1)})
        for path in tmp_path.iterdir():
            os.utime(path, (0, path.stat().st_mtime - 100))
    assert [key for key in "abc" if BlockFiles(tmp_path).load(key)] == ["b", "c"]
    assert (tmp_path / "mine.npz").exists()


WRITER = """
import sys, pathlib, numpy as np
from torsionlab.blocks import BlockFiles
files = BlockFiles(pathlib.Path(sys.argv[1]))
for step in range(60):
    files.save(str(step % 3), {"x": np.full(20_000, step % 3)})
    found = files.load(str((step + 1) % 3))
    assert found is None or found["x"].tolist() == [(step + 1) % 3] * 20_000
"""


def test_processes_share_a_folder(tmp_path):
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, tmp_path], cwd=ROOT) for _ in "abc"]
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    assert [BlockFiles(tmp_path).load(key)["x"][-1] for key in "012"] == [0, 1, 2]
    assert len(list(tmp_path.iterdir())) == 3


def test_run_keeps_blocks_for_another_process_and_predict_writes_none(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "examples/beams", tmp_path / "beams")
    shutil.rmtree(folder / "results", ignore_errors=True)
    monkeypatch.chdir(tmp_path)
    command("predict", folder / "R1.toml", "--torque", "300 N*m")
    assert not list(tmp_path.rglob("*.npz"))
    subprocess.run([sys.executable, "-m", "torsionlab", "run", folder], check=True, cwd=ROOT)
    for cached in (solved_crack, solved_face, block):
        cached.cache_clear()
    monkeypatch.setattr(Block, "__init__", lambda *_: pytest.fail("a block was solved again"))
    assert torsionlab.run(folder)["cross_check"]["knag"]["identified"]
