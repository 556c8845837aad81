"""Serves an ASGI app on a free loopback port, and prints its address."""
import socket

import uvicorn


def listen(app, **tls):
    sock = socket.create_server(("127.0.0.1", 0))
    scheme = "https" if tls else "http"
    print(f"Listening at {scheme}://127.0.0.1:{sock.getsockname()[1]}/", flush=True)
    config = uvicorn.Config(app, log_level="warning", lifespan="off", **tls)
    uvicorn.Server(config).run(sockets=[sock])
