import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hamfit
from hamfit import _program
from support import DRIFT, PACKAGE

LITTER = shutil.ignore_patterns("build", "dist", "bin", "*.egg-info", "__pycache__", ".*")


@pytest.mark.skipif(os.name == "nt", reason="Uses the layout of a POSIX environment.")
@pytest.mark.parametrize("from_git", [False, True], ids=["folder", "git"])
def test_pip_installs_a_package_that_finds_ham_on_the_path(ham, from_git, tmp_path):
    clone, venv = tmp_path / "clone", tmp_path / "venv"
    source = str(shutil.copytree(PACKAGE, clone / "clients" / "python", ignore=LITTER))
    if from_git:
        git = ["git", "-C", str(clone), "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Add the package"]):
            subprocess.run([*git, *arguments], check=True)
        source = f"git+{clone.as_uri()}#subdirectory=clients/python"
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", str(venv)], check=True)
    python = str(venv / "bin" / "python")
    subprocess.run([python, "-m", "pip", "install", "-q", "--no-index", "--no-build-isolation", source], check=True)

    variables = {name: value for name, value in os.environ.items() if name not in ("HAM_BIN", "PYTHONPATH")}
    variables["PATH"] = os.path.dirname(ham) + os.pathsep + variables["PATH"]
    script = f"""
import hamfit
market = hamfit.simulate({DRIFT!r}, dict(mu=0, sigma=0.02), periods=100)
print(hamfit.fit(market, {DRIFT!r}, starts=2).nobs, hamfit.__file__)
"""
    rows, file = subprocess.check_output([python, "-c", script], env=variables, text=True).split(maxsplit=1)

    assert rows == "99" and file.startswith(str(venv))
    assert Path(file).with_name("py.typed").exists()


def test_without_ham_the_error_says_how_to_get_it(monkeypatch, prices):
    monkeypatch.delenv("HAM_BIN", raising=False)
    monkeypatch.setenv("PATH", os.getcwd())

    with pytest.raises(hamfit.HamError, match="(?s)packaging/build.sh.*HAM_BIN.*dotnet tool install"):
        hamfit.fit(prices)


def test_a_wrong_ham_bin_is_not_passed_over(monkeypatch, prices):
    monkeypatch.setenv("HAM_BIN", "nowhere")
    with pytest.raises(hamfit.HamError, match="HAM_BIN is 'nowhere'"):
        hamfit.fit(prices)

    Path("nowhere").write_text("Not a program.")
    with pytest.raises(hamfit.HamError, match="Could not start"):
        hamfit.fit(prices)


def test_the_packages_own_ham_comes_first_and_gets_its_execute_bit_back(monkeypatch, tmp_path):
    bundled = tmp_path / "bin" / ("ham.exe" if os.name == "nt" else "ham")
    bundled.parent.mkdir()
    bundled.touch(0o644)
    monkeypatch.setattr(_program, "__file__", str(tmp_path / "_program.py"))
    monkeypatch.setenv("HAM_BIN", sys.executable)

    assert hamfit.find_ham() == str(bundled) and os.access(bundled, os.X_OK)


def test_the_package_has_hams_version(command):
    version = re.search(r'^version = "(.*)"', (PACKAGE / "pyproject.toml").read_text(), re.MULTILINE)[1]
    assert version == command("--version").strip()
