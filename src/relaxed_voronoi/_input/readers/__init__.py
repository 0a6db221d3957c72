"""One module for each format.

A format of graphs has `read(source, request)`, which gives parts. One that holds a table also has
`table(source, is_header, layer)`.
"""
