"""The first step: a module for each format or library, which gives `Records` and decides nothing.

A format has `read(source, request)`, and `table(source, is_header, layer)` if it can hold a lone
table. A library has `convert(obj, request)`. Each has its row in `formats`.
"""
