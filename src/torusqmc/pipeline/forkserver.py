"""Run the jobs that launch.py brings. Standard input is the socket on which they come.

Most jobs do less work than it takes to import NumPy, SciPy and Numba. So a server imports the code of one
rule once, and forks for each job. A job is still a process of its own, with the streams, folder and
environment that Snakemake gave it. Without a server it runs the same.
"""

import gc
import marshal
import os
import runpy
import signal
import socket
import sys
import threading
import time
import traceback
from contextlib import suppress
from typing import NoReturn

from torusqmc.pipeline.job import warm_up
from torusqmc.pipeline.launch import STARTED, STREAMS, is_alive, peer_is_us

_SECONDS_BETWEEN_LOOKS = 0.25
_SECONDS_TO_WAIT_FOR_A_JOB = 30
_SECONDS_TO_CLEAN_UP = 2


def once() -> NoReturn:
    """Run the one job at the other end."""
    _become_job(_channel())


def serve(run: str, script: str, *options: str) -> None:
    """Fork jobs like this one until the run is over, or until none has come for a while."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    listener = _channel()
    listener.settimeout(_SECONDS_BETWEEN_LOOKS)
    warm_up(runpy.run_path(script), options)  # if this fails, launch.py does without us
    gc.freeze()  # or each job's first collection would copy every page
    jobs: set[int] = set()
    last_busy = time.monotonic()
    while is_alive(int(run)) and time.monotonic() - last_busy < _SECONDS_TO_WAIT_FOR_A_JOB:
        with suppress(TimeoutError), listener.accept()[0] as connection:
            if peer_is_us(connection):
                if (job := os.fork()) == 0:
                    listener.close()
                    _become_job(connection)
                jobs.add(job)
        if jobs:
            last_busy = time.monotonic()
            jobs = {job for job in jobs if os.waitpid(job, os.WNOHANG)[0] == 0}


def _channel() -> socket.socket:
    channel = socket.socket(fileno=os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return channel


def _become_job(connection: socket.socket) -> NoReturn:
    try:
        _run_job(connection)
    finally:
        os._exit(0)  # a fork must never return into its server's loop


def _run_job(connection: socket.socket) -> None:
    """Take the place of the launcher at the other end, run its script, and send it the exit status."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    descriptors = socket.recv_fds(connection, len(STARTED), len(STREAMS))[1]
    with connection.makefile("rb") as request:
        sys.argv, folder, environment = marshal.load(request)
    for descriptor, stream in zip(descriptors, STREAMS, strict=True):
        os.dup2(descriptor, stream)
        os.close(descriptor)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    connection.sendall(STARTED)
    threading.Thread(target=_stop_with_launcher, args=[connection], daemon=True).start()

    status = _run_script(sys.argv[0])
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the launcher leaves as soon as it has the status
    with suppress(OSError):  # a full disk has failed the job already, or only costs its log
        sys.stdout.flush()
        sys.stderr.flush()
    connection.sendall(bytes([status]))


def _run_script(script: str) -> int:
    try:
        runpy.run_path(script, run_name="__main__")
    except SystemExit as stop:
        if isinstance(stop.code, str):
            print(stop.code, file=sys.stderr)
        return 1 if stop.code else 0
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


def _stop_with_launcher(connection: socket.socket) -> None:
    """The launcher is gone when Snakemake kills it, and when Snakemake itself is killed."""
    with suppress(OSError):
        connection.recv(1)
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    time.sleep(_SECONDS_TO_CLEAN_UP)
    os._exit(1)


if __name__ == "__main__":
    serve(*sys.argv[2:]) if sys.argv[1] == "serve" else once()
