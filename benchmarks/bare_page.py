"""The least that an offline page can do: load from its cache, and show one row from IndexedDB."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

_PAGE = """<!doctype html><meta name="viewport" content="width=device-width"><script type="module">
const opening = indexedDB.open("bare");
opening.onupgradeneeded = () => opening.result.createObjectStore("rows").put("10.7-15.4 lbf", 1);
opening.onsuccess = () => {
  const row = opening.result.transaction("rows").objectStore("rows").get(1);
  row.onsuccess = () => {
    document.body.append(Object.assign(document.createElement("p"), {
      className: "dial", textContent: row.result,
    }));
    navigator.serviceWorker.register("/sw.js");
  };
};
</script><body>"""
_WORKER = """
addEventListener("install", (event) =>
  event.waitUntil(caches.open("bare").then((cache) => cache.add("/"))));
addEventListener("fetch", (event) => event.respondWith(caches.match("/")));
"""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        is_worker = self.path == "/sw.js"
        self.send_response_only(200)
        self.send_header("Content-Type", "text/javascript" if is_worker else "text/html")
        self.end_headers()
        self.wfile.write((_WORKER if is_worker else _PAGE).encode())


@contextmanager
def serving() -> Iterator[str]:
    """Serve the page on loopback, and yield its URL."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
