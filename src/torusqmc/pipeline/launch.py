"""Start one job, and end it if its run ends: `python -I -S launch.py SCRIPTS RUN RULE OPTIONS`.

RUN is the process number of Snakemake. The job is a process of forkserver.py, which stops when our end of
its connection closes. This runs once for every job, so it imports only what is built in: `socket` would
double its cost.
"""

import _socket
import marshal
import os
import sys

STARTED = b"+"
STREAMS = (0, 1, 2)
_SECONDS_BETWEEN_LOOKS = 0.25


def command(rule: str, code: str) -> str:
    """Return the start of a job's shell command. It names no path, so a moved checkout reruns nothing."""
    launcher = '"$TORUSQMC_PYTHON" -I -S "$TORUSQMC_LAUNCHER" "$TORUSQMC_SCRIPTS"'
    return f"exec {launcher} $PPID {rule} --code {code}"


def variables(scripts: str) -> dict[str, str]:
    """Return the environment that such a command needs."""
    return {"TORUSQMC_PYTHON": sys.executable, "TORUSQMC_LAUNCHER": __file__, "TORUSQMC_SCRIPTS": scripts}


def main(scripts: str, run: str, rule: str, *options: str) -> None:
    parent = os.getppid()  # the run itself, unless the user's own shell prefix stands between
    job = [os.path.join(scripts, f"{rule}.py"), *options]
    connection = _start_on_server(job, run) or _start_alone(job)
    connection.settimeout(_SECONDS_BETWEEN_LOOKS)
    while os.getppid() == parent and is_alive(int(run)):
        try:
            status = connection.recv(1)
        except TimeoutError:
            continue
        sys.exit(status[0] if status else "error: the job was killed, perhaps for lack of memory")
    sys.exit("error: the run that started this job was killed")


def is_alive(process: int) -> bool:
    """Tell whether a process has this number."""
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return False
    except PermissionError:
        pass
    return True


def peer_is_us(connection: _socket.socket) -> bool:
    """Anyone can reach a server's name, so both ends look who is there."""
    credentials = connection.getsockopt(_socket.SOL_SOCKET, _socket.SO_PEERCRED, 12)
    return int.from_bytes(credentials[4:8], sys.byteorder) == os.getuid()


def _start_on_server(job: list[str], run: str) -> _socket.socket | None:
    """Hand the job to the server that this run has for its code. The first such job starts that server."""
    # On macOS a fork is not safe once BLAS is loaded, and anywhere only if BLAS has one thread.
    if sys.platform != "linux" or os.environ.get("OMP_NUM_THREADS") != "1":
        return None
    name = f"\0torusqmc-{os.getuid()}-{run}-{job[job.index('--code') + 1]}"
    listener, connection = _socket.socket(_socket.AF_UNIX), _socket.socket(_socket.AF_UNIX)
    try:
        if connection.connect_ex(name):
            listener.bind(name)
            listener.listen(_socket.SOMAXCONN)
            print("loading its code, and on a first run compiling it", flush=True)
            _spawn(["serve", run, *job], listener)
            listener.close()
            connection.connect(name)
        return connection if peer_is_us(connection) and _hand_over(job, connection) else None
    except OSError:
        return None


def _start_alone(job: list[str]) -> _socket.socket:
    connection, theirs = _socket.socketpair()
    _spawn(["once"], theirs)
    theirs.close()
    if not _hand_over(job, connection):
        sys.exit("error: the job could not be started: is torusqmc installed for this Python?")
    return connection


def _spawn(arguments: list[str], channel: _socket.socket) -> None:
    """Start forkserver.py with a socket as its standard input. It must not hold the job's log open."""
    actions: list[tuple] = [(os.POSIX_SPAWN_DUP2, channel.fileno(), 0)]
    actions += [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in STREAMS[1:]]
    python = [sys.executable, "-P", "-X", "utf8", "-m", "torusqmc.pipeline.forkserver"]
    os.posix_spawn(sys.executable, [*python, *arguments], os.environ, file_actions=actions)


def _hand_over(job: list[str], connection: _socket.socket) -> bool:
    """Send the command with our streams, folder and environment. Tell whether the job started."""
    descriptors = b"".join(stream.to_bytes(4, sys.byteorder) for stream in STREAMS)
    try:
        connection.sendmsg([STARTED], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, descriptors)])
        connection.sendall(marshal.dumps((job, os.getcwd(), dict(os.environ))))
        return connection.recv(1) == STARTED
    except OSError:
        return False


if __name__ == "__main__":
    main(*sys.argv[1:])
