"""prot=True in a file, a terminal and a notebook."""

import io
import re
from contextlib import redirect_stdout
from pathlib import Path

import pytest
from ideals import benchmark
from sage.all import QQ
from spies import Spy, eders_ideal

import sage_ssg
from sage_ssg.api.progress import PrintedProgress
from sage_ssg.routes.table import ALGORITHMS


class Terminal(io.StringIO):
    def isatty(self):
        return True


def shown(stream):
    with redirect_stdout(stream):
        progress = PrintedProgress()
        progress.advance("primes", 1, None)
        progress.advance("primes", 12, None)
        progress.round(2, 3, 4, 5, 6, 0.5)
        progress.advance("proof", 0, 3)
        progress.advance("proof", 3, 3)
        progress.close()
        progress.close()
    return stream.getvalue()


def test_a_file_gets_the_last_state_of_each_bar():
    assert shown(io.StringIO()).splitlines() == [
        "primes [............#.................] 12 steps",
        "degree               matrix      new     zero   seconds",
        "     2                3 x 4        5        6     0.500",
        "proof [##############################] 3/3 steps",
    ]


def test_a_terminal_has_its_bars_redrawn_in_place():
    text = shown(Terminal())
    assert "\rproof [..............................] 0/3 steps\r" in text
    assert re.sub("[^\n]*\r", "", text) == shown(io.StringIO())


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_rounds_are_printed_only_when_asked_for(capsys, algorithm):
    eders_ideal().groebner_basis(algorithm)
    assert capsys.readouterr().out == ""
    eders_ideal().groebner_basis(algorithm, prot=True)
    assert re.search(r"^ +3 +\d+ x \d+ +\d+ +\d+ +\d+\.\d+$", capsys.readouterr().out, re.M)


def test_a_bar_estimates_the_time_left(monkeypatch, capsys):
    clock = iter([100.0, 130.0, 130.0])
    monkeypatch.setattr("sage_ssg.api.progress.monotonic", lambda: next(clock))
    progress = PrintedProgress()
    progress.advance("checks", 0, 8, "batches")
    progress.advance("checks", 2, 8, "batches")
    progress.close()
    assert capsys.readouterr().out.endswith("2/8 batches, about 90 s left\n")


@pytest.mark.usefixtures("lifted")
def test_a_proved_run_names_its_phases_once_and_sums_up(capsys):
    sage_ssg.groebner_basis(benchmark("katsura-7", QQ, "lex")[1], prot=True)
    lines = [line for line in capsys.readouterr().out.splitlines() if not line.startswith(" ")]
    firsts = [line.split()[0] for line in lines if not line.startswith("degree")]
    assert firsts == "Searching change Lifting result Proving rounds checks Done".split()
    assert "modulo the prime" in lines[0] and "proved" in lines[-1]


def test_an_error_ends_the_line_of_a_bar(monkeypatch):
    def interrupt(settings):
        settings.progress.advance("proof", 1, 2)
        raise KeyboardInterrupt

    Spy(monkeypatch).before = interrupt
    with redirect_stdout(Terminal()) as stream, pytest.raises(KeyboardInterrupt):
        sage_ssg.groebner_basis(eders_ideal(), prot=True)
    assert stream.getvalue().endswith("1/2 steps\n")


def test_a_jupyter_kernel_shows_bars_and_tables(monkeypatch, tmp_path):
    manager = pytest.importorskip("jupyter_client.manager")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    cell = """
import sage_ssg
from sage.all import QQ
from sage_ssg.api.progress import PrintedProgress
PrintedProgress().advance('proof', 1, 2)
sage_ssg.compare(QQ['x,y'].gens(), ['ssg'])
"""
    root, messages = Path(sage_ssg.__file__).parents[1], []
    kernel, client = manager.start_new_kernel(kernel_name="python3", cwd=root)
    try:
        client.execute_interactive(cell, output_hook=messages.append, timeout=120)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    contents = [message["content"] for message in messages]
    assert "".join(c.get("text", "") for c in contents).startswith("\rproof [###")
    assert any("<table>" in c.get("data", {}).get("text/html", "") for c in contents)
