"""Stereo matching beside gco's alpha-expansion: python stereo.py

scikit-image's motorcycle pair, halved to 250 x 370, with 32 disparities. Both sides get the same
whole costs and one thread, and build their graph on the clock. It needs scikit-image, and
gco-wrapper, whose licence allows research only. Exits with 1 if we end higher anywhere, or are not
three times as fast.
"""

import sys
from functools import partial

import gco
import numpy as np
from measuring import fastest, header, row
from skimage import color, data, transform

import relaxed_voronoi as rv

LABELS = 32


def matching_costs():
    """The difference in grey between a left pixel and the right one at each disparity, capped."""
    left, right = (
        255 * transform.downscale_local_mean(color.rgb2gray(view)[:500, :740], 2)
        for view in data.stereo_motorcycle()[:2]
    )
    shifted = np.stack([np.roll(right, shift, axis=1) for shift in range(LABELS)], axis=2)
    return np.minimum(np.abs(left[:, :, None] - shifted), 20).round().astype(np.intc)


def ours(costs, distances):
    pixels = rv.grid(costs.shape[:2])
    return rv.label(pixels, assignment_costs=costs, label_distances=distances, threads=1).image


def theirs(costs, distances):
    pixel = np.arange(costs[..., 0].size, dtype=np.intc).reshape(costs.shape[:2])
    tails = np.r_[pixel[:, :-1].ravel(), pixel[:-1].ravel()]
    heads = np.r_[pixel[:, 1:].ravel(), pixel[1:].ravel()]
    peer = gco.GCO()
    peer.create_general_graph(pixel.size, LABELS)
    peer.set_data_cost(costs.reshape(-1, LABELS))
    peer.set_smooth_cost(distances.astype(np.intc))
    peer.set_all_neighbors(tails, heads, np.ones_like(tails))
    peer.expansion()
    labels = peer.get_labels().reshape(pixel.shape)
    peer.destroy_graph()
    return labels


def energy(costs, distances, labels):
    across, down = distances[labels[:, 1:], labels[:, :-1]], distances[labels[1:], labels[:-1]]
    return np.take_along_axis(costs, labels[..., None], 2).sum() + across.sum() + down.sum()


def main():
    costs, steps = matching_costs(), np.abs(np.subtract.outer(range(LABELS), range(LABELS)))
    metrics = {
        "5 for any step": 5 * np.minimum(steps, 1),
        "20 for any step": 20 * np.minimum(steps, 1),
        "3 for each level, up to 12": 3 * np.minimum(steps, 4),
        "8 for each level, up to 32": 8 * np.minimum(steps, 4),
    }
    missed = False
    header("neighbours pay", "our cost over gco's", "our seconds", "gco's", "times as fast")
    for name, distances in metrics.items():
        ours(costs[:40, :40], distances)  # Compiles.
        (taken, labels), (peer_taken, peer_labels) = (
            fastest(partial(side, costs, distances)) for side in (ours, theirs)
        )
        ratio = energy(costs, distances, labels) / energy(costs, distances, peer_labels)
        row(name, f"{ratio:.4f}", f"{taken:.1f}", f"{peer_taken:.1f}", f"{peer_taken / taken:.1f}")
        missed |= ratio > 1 or peer_taken < 3 * taken
    sys.exit(int(missed))


if __name__ == "__main__":
    main()
