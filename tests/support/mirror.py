"""A stand-in for the download server, on loopback."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import unquote


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path = unquote(self.path)
        self.server.requests.append(path)
        if path not in self.server.files:
            self.send_error(404)
            return
        body = self.server.files[path]
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if self.server.cut else body)

    def log_message(self, *_):
        pass


class Mirror(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files, self.requests, self.cut = {}, [], False

    def offer(self, source, content):
        self.files[f"/{source.github_repo}/{source.commit}/{source.path}"] = content


@contextmanager
def mirror_for(folder, monkeypatch):
    """Downloads come from the mirror, and go to `folder`."""
    with Mirror() as server:
        monkeypatch.setenv("PDSBENCH_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("PDSBENCH_DATA", str(folder))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
