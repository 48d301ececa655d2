"""What comes in and goes out as a file: spreadsheets, labels, reports, calendars, backups."""
