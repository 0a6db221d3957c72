"""Which rows are kept: by status, by mode and by `where`."""
