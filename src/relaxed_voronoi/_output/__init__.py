"""Every way out: files and pictures."""
