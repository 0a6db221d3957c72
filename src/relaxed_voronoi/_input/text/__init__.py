"""The layer that all text formats share: bytes to text, to cells, to numbers and names."""
