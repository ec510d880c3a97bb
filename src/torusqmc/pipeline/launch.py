"""Start one job: `python -I -S launch.py SCRIPT OPTIONS`.

The job is forked from its rule's server if there is one (forkserver.py), and is a new Python if not.
This runs once for every job, so it imports only what is built in: `socket` would double its cost.
"""

import _socket
import marshal
import os
import sys

SERVERS = "TORUSQMC_SERVERS"  # the variable that names the folder of the servers' sockets
STARTED = b"+"
STREAMS = (0, 1, 2)


def start_on_server(command: list[str]) -> _socket.socket | None:
    """Hand the job and our standard streams to its server. Return the connection if the job started."""
    # A server's BLAS has one thread, so a job that was given more needs a Python of its own.
    if SERVERS not in os.environ or os.environ.get("OMP_NUM_THREADS") != "1":
        return None
    descriptors = b"".join(stream.to_bytes(4, sys.byteorder) for stream in STREAMS)
    connection = _socket.socket(_socket.AF_UNIX)
    try:
        connection.connect(os.path.join(os.environ[SERVERS], os.path.basename(command[0])))
        connection.sendmsg([STARTED], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, descriptors)])
        connection.sendall(marshal.dumps((command, os.getcwd(), dict(os.environ))))
        return connection if connection.recv(1) == STARTED else None
    except OSError:
        return None


def main(command: list[str]) -> None:
    connection = start_on_server(command)
    if connection is None:
        os.execv(sys.executable, [sys.executable, "-P", "-X", "utf8", *command])
    status = connection.recv(1)
    sys.exit(status[0] if status else "error: the job was killed, perhaps for lack of memory")


if __name__ == "__main__":
    main(sys.argv[1:])
