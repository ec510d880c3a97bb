"""Fork each job from a process that has imported its script already.

Most jobs do less work than it takes to import NumPy, SciPy and Numba. So each rule of a local run gets
a server, which imports once and forks for every job that launch.py brings. A job is still a process of
its own, with the streams, folder and environment that Snakemake gave it. Without a server it runs the same.
"""

import gc
import marshal
import os
import runpy
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from torusqmc.pipeline.launch import SERVERS, STARTED, STREAMS

_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_SECONDS_TO_CLEAN_UP = 2


def start_servers(jobs: Mapping[Path, int]) -> subprocess.Popen[bytes] | None:
    """Start a server for so many jobs of each script. They stop when the result's `stdin` is closed."""
    if sys.platform != "linux" or not jobs:  # on macOS a fork is not safe once BLAS is loaded
        return None
    folder = tempfile.mkdtemp(prefix="torusqmc-")  # only its owner can reach the sockets
    listeners: list[socket.socket] = []
    try:
        arguments = [folder]
        for script, count in jobs.items():
            listeners.append(listener := socket.socket(socket.AF_UNIX))
            listener.bind(os.path.join(folder, script.name))
            listener.listen(socket.SOMAXCONN)
            arguments += [str(script), str(count), str(listener.fileno())]
        servers = subprocess.Popen(
            [sys.executable, "-P", "-X", "utf8", "-m", __name__, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[listener.fileno() for listener in listeners],
            env=os.environ | _ONE_THREAD,
        )
    except OSError:  # such as a temporary folder whose path is too long for a socket
        shutil.rmtree(folder, ignore_errors=True)
        return None
    finally:
        for listener in listeners:
            listener.close()
    os.environ[SERVERS] = folder
    return servers


def main(folder: str, *arguments: str) -> None:
    """Fork the servers, and end them when the run's end closes our standard input."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    import gmpy2  # noqa: F401
    import numpy  # noqa: F401

    scripts, counts = arguments[0::3], map(int, arguments[1::3])
    listeners = [socket.socket(fileno=int(descriptor)) for descriptor in arguments[2::3]]
    servers = []
    for script, count, listener in zip(scripts, counts, listeners, strict=True):
        if (server := os.fork()) == 0:
            for other in listeners:
                if other is not listener:
                    other.close()
            _serve(script, count, listener)
        servers.append(server)
        listener.close()
    sys.stdin.buffer.read()
    shutil.rmtree(folder, ignore_errors=True)
    for server in servers:
        os.kill(server, signal.SIGTERM)
        os.waitpid(server, 0)


def _serve(script: str, count: int, listener: socket.socket) -> NoReturn:
    """Import the script, then fork `count` jobs. If anything fails, launch.py does without us."""
    try:
        runpy.run_path(script)
        gc.freeze()  # or each job's first collection would copy every page
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # a job reports its own status, so none is waited for
        for _ in range(count):
            connection = listener.accept()[0]
            if os.fork() == 0:
                listener.close()
                _run_job(connection)
            connection.close()
        listener.close()
        with suppress(ChildProcessError):
            os.wait()  # until the last job is over
    finally:
        os._exit(0)


def _run_job(connection: socket.socket) -> NoReturn:
    """Take the place of the launcher at the other end, run its script, and send it the exit status."""
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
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
    with suppress(OSError):  # a full disk has failed the job already, or only costs its log
        sys.stdout.flush()
        sys.stderr.flush()
    connection.sendall(bytes([status]))
    os._exit(0)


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
    """Snakemake ends a job by killing its launcher, which closes the connection."""
    with suppress(OSError):
        connection.recv(1)
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(_SECONDS_TO_CLEAN_UP)
    os._exit(1)


if __name__ == "__main__":
    main(*sys.argv[1:])
