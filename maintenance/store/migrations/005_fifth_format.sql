-- ## Messages
-- Delivery status is kept for each recipient of a destination. The tables are recreated, because
-- SQLite 3.34 cannot drop a column.
CREATE TABLE new_destinations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  url TEXT NOT NULL,
  shown TEXT NOT NULL, -- a description of the URL that is safe to display
  site TEXT NOT NULL COLLATE NOCASE, -- empty for all sites
  certificate TEXT NOT NULL DEFAULT '', -- the mail server's own certificate, as PEM
  held_until TEXT NOT NULL DEFAULT '', -- one sender has the destination locked until this time
  UNIQUE (url, site)
);
INSERT INTO new_destinations (id, url, shown, site) SELECT id, url, shown, site FROM destinations;
CREATE TABLE old_told AS SELECT * FROM told;
CREATE TABLE old_destinations AS SELECT * FROM destinations;
DROP TABLE told;
DROP TABLE destinations;
ALTER TABLE new_destinations RENAME TO destinations;

-- What each recipient has been sent, so that nothing is sent twice. An empty recipient means all.
CREATE TABLE told (
  destination INTEGER NOT NULL REFERENCES destinations ON DELETE CASCADE,
  what TEXT NOT NULL,
  recipient TEXT NOT NULL,
  PRIMARY KEY (destination, what, recipient)
) WITHOUT ROWID;
INSERT INTO told SELECT destination, what, '' FROM old_told;

-- The delivery status of each recipient. See `Delivery` in destinations.py.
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
-- Maps a site's old names to its new one, for phones and saved URLs that still use an old name.
CREATE TABLE renamed_sites (old TEXT PRIMARY KEY COLLATE NOCASE, new TEXT NOT NULL COLLATE NOCASE);
