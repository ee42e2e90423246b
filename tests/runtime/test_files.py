"""A user's files are intact whatever happens to a save."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

from xl_workforce.errors import InputError
from xl_workforce.runtime.files import write_whole

posix = pytest.mark.skipif(sys.platform == "win32", reason="uses signals and resource limits")


@pytest.fixture
def run_over(trains_file, tmp_path):
    """Runs the forecast in a process with `sabotage`, over an earlier results file."""
    out = tmp_path / "out.xlsx"
    out.write_bytes(b"earlier results")
    source = trains_file.read_bytes()

    def run(sabotage):
        arguments = ["run", "forecast", str(trains_file), "--out", str(out)]
        script = f"{sabotage}\nfrom xl_workforce.cli import main\nraise SystemExit(main({arguments!r}))"
        ended = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True)
        assert (out.read_bytes(), trains_file.read_bytes()) == (b"earlier results", source)
        return ended

    return run


@posix
def test_a_run_killed_during_its_save(run_over):
    assert (
        run_over("import os\nos.fsync = lambda file: os.kill(os.getpid(), 9)").returncode == -signal.SIGKILL
    )


@posix
def test_a_disk_that_fills(run_over, tmp_path):
    ended = run_over("import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))")
    assert (ended.returncode, "cannot be written" in ended.stderr) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["out.xlsx"]


def test_a_target_that_is_open_in_excel(run_over, tmp_path):
    (tmp_path / "~$out.xlsx").touch()
    assert "open in another program" in run_over("").stderr


def test_a_target_that_windows_has_locked(tmp_path, monkeypatch):
    target = tmp_path / "plan.xlsx"
    target.write_bytes(b"old")
    replace = Path.replace

    def locked(self, to):
        if to == target:
            raise PermissionError(13, "Permission denied")
        return replace(self, to)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="open in another program"):
        write_whole(target, b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"plan.xlsx": b"old"}


def test_what_is_replaced_is_kept_unless_the_user_says_not_to(tmp_path):
    target = tmp_path / "plan.xlsx"
    for data in (b"1", b"2", b"3"):
        write_whole(target, data)
    write_whole(target, b"4", overwrite=True)
    kept = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert kept == {"plan.xlsx": b"4", "plan backup 1.xlsx": b"1", "plan backup 2.xlsx": b"2"}
