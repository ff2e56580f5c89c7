"""The ways to run, and faults of the machine, on real servers."""

import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from textwrap import dedent

import pytest

from benchmarks.server import Server, Visitor
from cutapp.solver import pool
from tests.workshop.test_backup import cutapp, query

MANAGE = Path(__file__).parents[1] / "manage.py"
# Root may write anywhere, unless it gives up that right.
AS_A_USER = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []


def visiting(server):
    visitor = Visitor(server.url)
    visitor.visit("/")
    return visitor


def new_job(visitor, text=""):
    return visitor.visit("/jobs/new/", {"name": "Silva", "unit": "cm", "text": text})


def test_on_a_lan_even_this_machine_must_pair(tmp_path):
    with Server(tmp_path, "--lan", "--host", "127.0.0.1", "--no-worker") as server:
        for said in (server.said, cutapp(tmp_path, "pair").stdout):
            visitor, link = Visitor(server.url), re.search(r"http\S+/pair/\S+", said)[0]
            assert "█" in said or "\x1b[" in said
            assert visitor.visit("/").status == 403
            visitor.visit(link)
            assert "Plan the cuts" in visitor.visit(link, {}).text


@pytest.mark.parametrize(
    ("arguments", "settings", "says"),
    [
        (["--host", "0.0.0.0"], {}, "no sign-in"),
        ([], {"CUTAPP_MODE": "open"}, "local, lan or public"),
        ([], {"CUTAPP_MODE": "public", "CUTAPP_URL": "http://cut.example"}, "https://"),
        ([], {"DATABASE_URL": "mysql://x"}, "postgres://"),
    ],
)
def test_an_unsafe_or_wrong_setting_stops_the_server(tmp_path, arguments, settings, says):
    refused = cutapp(tmp_path, "serve", "--port", "0", *arguments, **settings)
    assert refused.returncode == 1
    assert says in refused.stderr
    assert "Traceback" not in refused.stderr


def test_public_mode_passes_the_deployment_check_and_sets_secure_cookies_behind_a_proxy(tmp_path):
    public = {"CUTAPP_MODE": "public", "CUTAPP_URL": "https://cut.example"}
    check = [
        sys.executable,
        MANAGE,
        "check",
        "--deploy",
        "--fail-level=WARNING",
        "--settings=cutapp.settings",
    ]
    subprocess.run(check, env=os.environ | public | {"CUTAPP_DATA": str(tmp_path)}, check=True)
    with Server(tmp_path, "--no-worker", **public) as server:
        proxied = {"Host": "cut.example", "X-Forwarded-Proto": "https"}
        status, headers = server.head("/", proxied)
        assert status == 200
        assert "Secure" in headers["Set-Cookie"]
        assert "max-age" in headers["Strict-Transport-Security"]
        assert server.head("/", {"Host": "cut.example"})[0] == 301
        assert server.head("/", proxied | {"Host": "other.example"})[0] == 400


def test_a_proxy_that_is_not_named_gets_an_error_and_no_trust(tmp_path, capfd):
    public = {"CUTAPP_MODE": "public", "CUTAPP_URL": "https://cut.example"}
    with Server(tmp_path, "--no-worker", CUTAPP_PROXY="127.0.0.2", **public) as server:
        proxied = {
            "Host": "cut.example",
            "X-Forwarded-Proto": "https",
            "X-Forwarded-For": "127.0.0.9",
        }
        for path in ("/", "/static/base.css"):
            status, headers = server.head(path, proxied)
            assert (status, headers["Location"], headers["Set-Cookie"]) == (503, None, None)
        assert server.head("/", proxied | {"X-Forwarded-Proto": "http"})[0] == 301
        assert server.head("/health", proxied)[0] == 200
    assert capfd.readouterr().err.count("CUTAPP_PROXY=127.0.0.1.") == 1


@pytest.mark.skipif(sys.platform != "linux", reason="limits a running process")
def test_a_full_data_folder_is_named_and_damages_nothing(tmp_path):
    with Server(tmp_path, "--no-worker") as server:
        visitor = visiting(server)
        unlimited = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (1_500_000, unlimited[1]))
        replies = [new_job(visitor, "4*180\n" * 20_000) for _ in range(30)]
        full = next(reply for reply in replies if reply.status == 503)
        assert ("disk is full" in full.text, "4*180\n4*180" in full.text) == (True, True)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, unlimited)
        assert new_job(visitor).status == 200
    assert query(tmp_path, "PRAGMA integrity_check") == [("ok",)]
    assert query(tmp_path, "SELECT count(*) FROM workshop_job")[0][0] >= 1 + sum(
        reply.status == 200 for reply in replies
    )


@pytest.mark.skipif(
    bool(AS_A_USER) and not shutil.which("setpriv"), reason="root cannot be kept from writing"
)
def test_a_read_only_data_folder_is_named(tmp_path):
    tmp_path.chmod(0o500)
    command = [*AS_A_USER, sys.executable, "-m", "cutapp", "serve", "--port", "0"]
    refused = subprocess.run(
        command,
        env=os.environ | {"CUTAPP_DATA": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=60,
    )
    tmp_path.chmod(0o700)
    assert refused.returncode == 1
    assert "Cannot write to the data folder" in refused.stderr


def test_a_lost_database_is_named_and_can_be_restored(tmp_path):
    data, backup = tmp_path / "data", tmp_path / "b.zip"
    with Server(data, "--no-worker") as server:
        new_job(visitor := visiting(server))
        cutapp(data, "backup", backup)
        (data / "cutapp.sqlite3").unlink()
        reply = visitor.visit("/jobs/")
        assert (reply.status, "database is missing" in reply.text) == (503, True)
    assert "database is missing" in cutapp(data, "serve", "--port", "0").stderr
    assert "database is missing" in cutapp(data, "backup", backup).stderr
    assert cutapp(data, "restore", backup).returncode == 0
    assert query(data, "SELECT name FROM workshop_job") == [("Silva",)]


def test_a_damaged_database_is_named_and_set_aside_by_a_forced_restore(tmp_path):
    cutapp(tmp_path, "backup", tmp_path / "b.zip")
    (tmp_path / "cutapp.sqlite3").write_bytes(b"scribble" * 1000)
    assert "damaged" in cutapp(tmp_path, "serve", "--port", "0").stderr
    assert cutapp(tmp_path, "restore", tmp_path / "b.zip", "--force").returncode == 0
    assert len(list(tmp_path.glob("backups/*-unreadable/cutapp.sqlite3"))) == 1


def solving_processes(server, other_than=()):
    """Waits for a whole pool. Its processes lower their priority once they are ready."""
    usual = os.getpriority(os.PRIO_PROCESS, server.process.pid)
    for _ in range(3000):
        with suppress(FileNotFoundError, ProcessLookupError):  # a process or a thread just ended
            found = set(server.children("spawn_main")) - set(other_than)
            ready = [pid for pid in found if os.getpriority(os.PRIO_PROCESS, pid) > usual]
            if len(ready) == pool.SIZE:
                return ready
        time.sleep(0.1)
    raise TimeoutError("No pool of solving processes started.")


@pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")
def test_plans_go_on_when_a_solving_process_dies(tmp_path):
    with Server(tmp_path, "--no-worker") as server:
        visitor = visiting(server)
        solving = solving_processes(server)
        assert "Buy 2 bars" in visitor.visit("/", {"text": "Ref:A:650\n4*300"}).text
        os.kill(solving[0], signal.SIGKILL)
        for length in (301, 302, 303):  # a list that is remembered would not reach the pool
            assert "Buy 2 bars" in visitor.visit("/", {"text": f"Ref:A:650\n4*{length}"}).text
        assert len(solving_processes(server, other_than=solving)) == pool.SIZE


def test_pair_says_that_its_link_needs_the_lan_server(tmp_path):
    assert "cutapp serve --lan" in cutapp(tmp_path, "pair").stdout


def with_a_worker(data, script):
    """Runs a script beside a worker that it steps by hand, on a database in a real file."""
    opening = """
        from cutapp.cli.storage import open_storage
        open_storage()
        from django.db import connection
        from cutapp.workshop.background.worker import Worker
        connection.settings_dict["OPTIONS"]["timeout"] = 0
        worker = Worker()
    """
    command = [sys.executable, "-c", dedent(opening) + dedent(script)]
    environment = os.environ | {"CUTAPP_DATA": str(data), "DATABASE_URL": ""}
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


def test_a_worker_outlasts_a_lock_and_then_runs_the_task(tmp_path):
    script = """
        import sqlite3, uuid
        from cutapp.workshop.background.queue import work
        queued = work.enqueue(str(uuid.uuid4()))
        other = sqlite3.connect(connection.settings_dict["NAME"])
        other.execute("BEGIN IMMEDIATE")
        for step in (worker.look, worker.look, other.rollback, worker.look):
            step()
            queued.refresh()
            print(queued.status)
    """
    ran = with_a_worker(tmp_path, script)
    assert ran.stdout.split() == ["READY", "READY", "READY", "SUCCESSFUL"]
    assert ran.stderr.count("The database is busy") == 1


def test_an_idle_worker_keeps_its_connection_and_takes_no_lock(tmp_path):
    script = """
        import sqlite3
        from django.db.backends.signals import connection_created
        connection_created.connect(lambda **_: print("connected"), weak=False)
        other = sqlite3.connect(connection.settings_dict["NAME"])
        other.execute("BEGIN IMMEDIATE")
        for _ in range(10):
            worker.look()
    """
    ran = with_a_worker(tmp_path, script)
    assert (ran.stdout.split(), ran.stderr) == (["connected"], "")


def test_the_commands_speak_the_language_of_the_terminal_or_the_one_asked_for(tmp_path):
    file = tmp_path / "copy.zip"
    assert "Para emparelhar um dispositivo" in cutapp(tmp_path, "pair", LANGUAGE="pt_PT").stdout
    assert cutapp(tmp_path, "backup", file, "--lang=pt-br").stdout == f"Backup salvo em {file}\n"
    assert "Dados restaurados" in cutapp(tmp_path, "restore", file, "--force", "--lang=pt").stdout
    file.write_text("no backup")
    assert "Nada foi alterado" in cutapp(tmp_path, "restore", file, "--lang=pt").stderr
    assert "local, lan ou public" in cutapp(tmp_path, "serve", "--lang=pt", CUTAPP_MODE="x").stderr
    (tmp_path / "cutapp.sqlite3").unlink()
    lost = cutapp(tmp_path, "serve", "--port=0", "--lang=pt").stderr
    assert "A base de dados desapareceu" in lost
    assert "começar do zero" in lost
