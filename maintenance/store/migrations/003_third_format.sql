-- The admin who made a token or a link, so that it can stop when they do.
ALTER TABLE credentials ADD COLUMN issued_by TEXT REFERENCES people;

-- What a long import has still to do to each drive. It counts only once `latest_import` has its id.
CREATE TABLE staged (position INTEGER PRIMARY KEY, import_id TEXT NOT NULL, change TEXT NOT NULL);

-- States that few drives are in, so that listing them does not walk the fleet.
CREATE INDEX drives_by_due ON drives (due_at);
CREATE INDEX drives_out_of_range ON drives (sort_site, sort_name) WHERE out_of_range;
CREATE INDEX drives_with_defects ON drives (sort_site, sort_name) WHERE defects > 0;
CREATE INDEX drives_unchecked ON drives (sort_site, sort_name) WHERE unchecked;
CREATE INDEX drives_with_old_labels ON drives (sort_site, sort_name) WHERE label_printed != label_current;
CREATE INDEX drives_not_in_service ON drives (sort_site, sort_name) WHERE status != 'in_service';
CREATE INDEX reminders_to_measure ON reminders (drive_id) WHERE kind = 'measure';

-- The same for the Records page's filters.
CREATE INDEX events_by_person ON events (by_name COLLATE NOCASE, at);
CREATE INDEX events_by_kind ON events (kind, at) WHERE kind != 'check';

-- And for the export of a phone's readings beside a gauge's.
CREATE INDEX events_plucked ON events (at) WHERE instr(body, '"plucked":');
