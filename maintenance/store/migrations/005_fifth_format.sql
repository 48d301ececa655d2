-- ## Messages
-- Delivery is kept for each recipient of a destination. The tables are made again, since SQLite
-- 3.34 cannot drop a column.
CREATE TABLE new_destinations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  url TEXT NOT NULL,
  shown TEXT NOT NULL, -- what may be said of the URL
  site TEXT NOT NULL COLLATE NOCASE, -- empty for all sites
  certificate TEXT NOT NULL DEFAULT '', -- a mail server's own, as PEM
  held_until TEXT NOT NULL DEFAULT '', -- until then, one sender has it
  UNIQUE (url, site)
);
INSERT INTO new_destinations (id, url, shown, site) SELECT id, url, shown, site FROM destinations;
CREATE TABLE old_told AS SELECT * FROM told;
CREATE TABLE old_destinations AS SELECT * FROM destinations;
DROP TABLE told;
DROP TABLE destinations;
ALTER TABLE new_destinations RENAME TO destinations;

-- What each recipient has been told, so that it is told once. An empty recipient stands for all.
CREATE TABLE told (
  destination INTEGER NOT NULL REFERENCES destinations ON DELETE CASCADE,
  what TEXT NOT NULL,
  recipient TEXT NOT NULL,
  PRIMARY KEY (destination, what, recipient)
) WITHOUT ROWID;
INSERT INTO told SELECT destination, what, '' FROM old_told;

-- How sending to each recipient has gone. See `Delivery` in destinations.py.
CREATE TABLE deliveries (
  destination INTEGER NOT NULL REFERENCES destinations ON DELETE CASCADE,
  recipient TEXT NOT NULL,
  name TEXT NOT NULL,
  sent_at TEXT NOT NULL,
  failures INTEGER NOT NULL,
  failing_since TEXT NOT NULL,
  failed_at TEXT NOT NULL,
  failure TEXT NOT NULL,
  undelivered TEXT NOT NULL,
  PRIMARY KEY (destination, recipient)
) WITHOUT ROWID;
INSERT INTO deliveries
SELECT id, '', '', coalesce(sent_at, ''), failures, iif(failures, failed_at, ''),
  iif(failures, failed_at, ''), coalesce(failure, ''), '[]'
FROM old_destinations;
DROP TABLE old_told;
DROP TABLE old_destinations;

-- ## Sites
-- A site's earlier names, so that phones and saved addresses that still use one follow it.
CREATE TABLE renamed_sites (old TEXT PRIMARY KEY COLLATE NOCASE, new TEXT NOT NULL COLLATE NOCASE);
