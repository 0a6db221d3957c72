"""What a reader gives: typed tables, and what their source declares."""
