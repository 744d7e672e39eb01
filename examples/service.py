"""Two workers answer HTTP requests from one mapped file, follow traffic, and drop dead requests."""

import json
import multiprocessing
import os
import select
import socket
import tempfile
from concurrent.futures import CancelledError
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from multiprocessing.queues import Queue
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import potentia as pt

HOST = "127.0.0.1"
SIDE = 120


class Roads:
    """The finder in a file. A request keeps the one that it began with."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._newest: tuple[object, pt.PathFinder] | None = None

    def finder(self) -> pt.PathFinder:
        status, newest = os.stat(self._path), self._newest
        version = status.st_ino, status.st_mtime_ns
        if newest is None or newest[0] != version:
            newest = self._newest = version, pt.load(self._path)
        return newest[1]


class ClientGone:
    """An event for `cancel_on`: a client has nothing more to send, so readable means closed."""

    def __init__(self, connection: socket.socket) -> None:
        self._connection = connection

    def is_set(self) -> bool:
        return bool(select.select([self._connection], [], [], 0)[0])


def answer(finder: pt.PathFinder, question: str, ends: dict[str, str]) -> object:
    if question == "/route":
        path = finder.path(ends["from"], ends["to"])
        return {"cost": finder.distance(ends["from"], ends["to"]), "stops": len(path)}
    if question == "/longest":  # takes many seconds
        nodes = finder.graph.nodes
        return max(float(finder.shortest_paths(node).distances.max()) for node in nodes)
    raise LookupError(question)


def work(path: Path, log: "Queue[Any]") -> None:
    roads = Roads(path)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            url = urlsplit(self.path)
            try:
                with pt.cancel_on(ClientGone(self.connection)):
                    status, body = 200, answer(roads.finder(), url.path, dict(parse_qsl(url.query)))
            except CancelledError:
                log.put(f"cancelled {url.path}")
                return
            except LookupError as error:  # so are UnknownNodeError and NoPathError
                status, body = 404, {"error": str(error)}
            self.send_response_only(status)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    with ThreadingHTTPServer((HOST, 0), Handler) as server:
        log.put(server.server_port)
        server.serve_forever()


def ask(port: int, url: str, patience: float = 60) -> str:
    connection = HTTPConnection(HOST, port, timeout=patience)
    try:
        connection.request("GET", url)
        return connection.getresponse().read().decode()
    except TimeoutError:
        return "the client gave up"
    finally:
        connection.close()


def hills() -> pt.Graph:
    tails, heads, weights = pt.generators.terrain(SIDE).to_arrays()
    names = [f"{cell // SIDE}-{cell % SIDE}" for cell in range(SIDE**2)]
    return pt.Graph.from_edges(
        (names[tail], names[head], weight)
        for tail, head, weight in zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True)
    )


def show(path: Path, ports: list[int], log: "Queue[Any]") -> None:
    route = "/route?from=0-0&to=90-100"
    print("before the jam:", *(ask(port, route) for port in ports), sep="\n  ")

    finder: pt.PathFinder = pt.load(path)
    jammed = finder.path_edges("0-0", "90-100")[:10]
    slower = [finder.graph.edge(edge)[2] + 5000 for edge in jammed]
    pt.save(finder.with_weights(slower, edges=jammed), path)
    print("after it:", *(ask(port, route) for port in ports), sep="\n  ")

    print(ask(ports[0], "/longest", patience=0.2))
    print("the worker says:", log.get(timeout=60))
    print("and goes on:", ask(ports[0], "/route?from=0-0&to=Atlantis"))


def main() -> None:
    context = multiprocessing.get_context("spawn")
    log: Queue[Any] = context.Queue()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "roads.ptg")
        pt.save(pt.PathFinder(hills(), preprocess=True, progress=False), path)
        workers = [context.Process(target=work, args=(path, log), daemon=True) for _ in range(2)]
        for worker in workers:
            worker.start()
        try:
            show(path, [log.get(timeout=60) for _ in workers], log)
        finally:
            for worker in workers:
                worker.terminate()
                worker.join()


if __name__ == "__main__":
    main()
