"""Redraw segments.png from the examples in labeling.md, and shrink it to a palette."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

file = Path(__file__).resolve().with_suffix(".png")
page, made = (file.parent.parent / "labeling.md").read_text(encoding="utf-8"), {}
exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), made)

figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3.05), layout="constrained")
colours = {"cmap": "tab10", "vmin": 0, "vmax": 10, "interpolation": "nearest"}
left.imshow(made["image"], cmap="gray")
left.imshow(np.ma.masked_less(made["seeds"], 0), **colours)
right.imshow(made["segments"], **colours)
left.axis("off")
right.axis("off")
figure.savefig(file, dpi=80)
image = Image.open(file).convert("RGB")
image.quantize(32, Image.Quantize.FASTOCTREE).save(file, optimize=True)
