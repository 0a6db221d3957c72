"""Every way in. A file and an object take the same steps, and each step only feeds the next."""
