"""The baseline: minimal Flask routes on the same HTTP server, with the same durability.

Usage: python -m benchmarks.bare DATABASE PORT
"""

import sqlite3
import sys
from contextlib import closing

from flask import Flask, request

from maintenance.hosting.server import Server

app = Flask("bare")


@app.get("/row/<int:number>")
def read(number: int) -> dict[str, object]:
    with closing(sqlite3.connect(sys.argv[1])) as db:
        return {"row": db.execute("SELECT * FROM drives WHERE number = ?", [number]).fetchone()}


@app.post("/row")
def write() -> dict[str, object]:
    with closing(sqlite3.connect(f"{sys.argv[1]}.bare", timeout=30)) as db, db:
        db.execute("PRAGMA synchronous = FULL")
        return {"id": db.execute("INSERT INTO rows VALUES (?)", [request.get_data()]).lastrowid}


if __name__ == "__main__":
    # Keep these open. Otherwise each request would close the last connection, causing a checkpoint.
    held = [sqlite3.connect(sys.argv[1] + ending) for ending in ("", ".bare")]
    held[0].execute("SELECT 1 FROM drives").fetchone()
    held[1].executescript(
        "PRAGMA journal_mode = WAL; CREATE TABLE IF NOT EXISTS rows (body); SELECT * FROM rows"
        " LIMIT 1"
    )
    server = Server(app, "127.0.0.1", int(sys.argv[2]))
    server.listen()
    server.serve()
