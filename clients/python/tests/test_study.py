import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import hamfit
from support import BROKEN, DRIFT, STUDY, environment, write_prices

pytestmark = pytest.mark.usefixtures("ham")

RANKED = {**STUDY, "models": [{"name": "drift", "label": "<b>ü😀", "source": DRIFT}], "diagnostics": ["ranking"]}


@pytest.fixture(scope="module")
def server(ham, tmp_path_factory):
    store = tmp_path_factory.mktemp("store")
    arguments = [ham, "serve", "--urls", "http://127.0.0.1:0", "--store", str(store), "--threads", "1", "--quiet"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().removeprefix("Listening on ").strip()
        finally:
            process.terminate()


def test_a_dict_and_a_frame_give_the_commands_results(prices, command):
    Path("study.yaml").write_text(json.dumps({**RANKED, "data": write_prices(prices)}, ensure_ascii=False), "utf-8")
    command("run", "study.yaml", "--out", "expected")
    expected = json.loads(Path("expected/results.json").read_bytes())

    study = hamfit.run(RANKED, data=prices)

    assert study.results["fits"] == expected["fits"]
    assert study.fits["llf"].tolist() == [fit["likelihood"]["value"] for fit in expected["fits"]]
    assert study.params["estimate"].tolist() == [p["estimate"] for fit in expected["fits"] for p in fit["parameters"]]
    ranked = [[model["label"], model["aic"]] for model in expected["rankings"][0]["models"]]
    assert study.ranking[["model", "aic"]].to_numpy().tolist() == ranked
    assert study.findings and study.findings == expected["findings"]
    assert "<b>" not in study._repr_html_() and "&lt;b&gt;ü😀" in study._repr_html_()

    assert "Ranking" in study.save("kept").read_text("utf-8")
    assert json.loads(Path("kept/results.json").read_bytes()) == study.results
    assert sorted(os.listdir("kept/tables")) == sorted(os.listdir("expected/tables"))
    assert not os.path.exists("ham-out")


def test_a_dicts_paths_are_relative_to_the_current_folder_and_a_files_to_itself(prices):
    Path("mine.ham").write_text(DRIFT)
    models = ["mine", {"name": Path("mine.ham"), "label": "again", "fix": {"mu": 1e-7 / 3}}]

    study = hamfit.run({**STUDY, "data": {"file": write_prices(prices)}, "models": models}, out="here")

    assert study.fits["model"].tolist() == ["mine", "again"] and study.ranking.empty
    assert study.params["estimate"][2] == 1e-7 / 3
    Path("here/study.yaml").write_text("data: ../prices.csv\ndetrend: none\nmodels: [../mine.ham]\nestimators: [ml]")
    assert hamfit.run(Path("here/study.yaml")).fits["llf"][0] == pytest.approx(study.fits["llf"][0])
    assert os.path.isfile("here/report.html")


@pytest.mark.parametrize("remote", [False, True])
def test_a_failed_fit_is_a_warning_and_the_rest_is_kept(prices, remote, request):
    server = request.getfixturevalue("server") if remote else None
    with pytest.warns(hamfit.HamWarning) as caught:
        study = hamfit.run({**STUDY, "models": ["random-walk", {"name": "broken", "source": BROKEN}]}, prices, server)

    assert study.fits["status"].tolist() == ["ok", "failed"]
    assert [each.message.code for each in caught].count("failed") == 1
    assert study.warnings["code"].tolist() == ["failed"]


def test_a_mistake_in_a_dict_names_no_file(prices):
    with pytest.raises(hamfit.HamError, match="^study: the study has no key 'sede'"):
        hamfit.run({**STUDY, "sede": 1}, prices)


def test_a_server_gives_the_local_results(prices, server):
    Path("mine.ham").write_text(DRIFT)
    study = {**STUDY, "models": ["mine.ham"], "diagnostics": ["ranking"]}

    local, remote = hamfit.run(study, prices), hamfit.run(study, prices, server, out="fetched")

    for name in ("fits", "params", "ranking"):
        pd.testing.assert_frame_equal(getattr(remote, name), getattr(local, name), check_exact=True)
    assert os.path.isfile("fetched/report.html")
    with pytest.raises(hamfit.HamError, match="no model 'nope'"):
        hamfit.run({**STUDY, "models": ["nope"]}, prices, server)


def interrupt(call, prices, scratch, send):
    """Interrupts a long call in another Python once it shows progress, and checks that no process is left."""
    script = f"""
import signal, sys, hamfit, pandas
signal.signal(signal.SIGINT, signal.default_int_handler)
prices = pandas.read_csv({write_prices(prices)!r})
long = {{"models": ["garch"], "estimators": [{{"name": "ml", "starts": 100000}}]}}
try:
    {call}
except KeyboardInterrupt:
    sys.exit(42)
"""
    # The runtime's own pipes for debuggers are not the package's files.
    variables = environment(TMPDIR=str(scratch), DOTNET_EnableDiagnostics="0")
    arguments = [sys.executable, "-c", script]
    with subprocess.Popen(arguments, env=variables, stderr=subprocess.PIPE, start_new_session=True) as python:
        try:
            assert python.stderr.read(1) == b"\r"
            send(python.pid, signal.SIGINT)
            assert python.wait(30) == 42
            with pytest.raises(ProcessLookupError):
                os.killpg(python.pid, 0)
        except BaseException:
            os.killpg(python.pid, signal.SIGKILL)
            raise


@pytest.mark.skipif(os.name == "nt", reason="Needs process groups.")
class TestCtrlC:
    def test_at_a_terminal_it_stops_a_study(self, prices, scratch):
        interrupt("hamfit.run(long, prices, threads=1)", prices, scratch, os.killpg)

    def test_sent_to_python_alone_it_reaches_ham(self, prices, scratch):
        interrupt("hamfit.fit(prices, 'garch', starts=100000, threads=1)", prices, scratch, os.kill)

    def test_it_cancels_a_servers_job(self, prices, scratch, server, command):
        interrupt(f"hamfit.run(long, prices, {server!r})", prices, scratch, os.killpg)

        assert command("jobs", "list", "--json", "--server", server)[0]["state"] == "cancelled"


def test_a_function_takes_the_progress_and_its_exception_stops_ham(prices, capsys):
    def give_up(line):
        raise TimeoutError(line)

    with pytest.raises(TimeoutError, match=r"\d s"):
        hamfit.fit(prices, "garch", starts=100000, threads=1, progress=give_up)

    assert capsys.readouterr().err == ""
