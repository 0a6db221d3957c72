"""Orders and magnitudes follow the laws that the docs state."""

from collections import Counter

import graphs
import numpy as np
import pytest
from scipy import stats

import relaxed_voronoi as rv
from relaxed_voronoi._clustering.methods.laws import CONNECTED_CONSTANT, DOUBLING_CONSTANT

COUNT = 20_000
LOG = np.log(COUNT)


def magnitudes(method, **options):
    return rv.assign(np.arange(COUNT), range(COUNT), method=method, **options).magnitudes


def many_draws(method, count, draws):
    path = rv.as_graph(graphs.path([1] * count))
    return [rv.partition(path, range(count), method=method, rng=seed) for seed in range(draws)]


def follows(sample, law):
    return stats.kstest(sample, law.cdf).pvalue > 0.001


def test_connected():
    assert follows(np.log(magnitudes("connected")), stats.expon(0, 1 / (CONNECTED_CONSTANT * LOG)))


def test_doubling():
    exponents = np.log(magnitudes("doubling", dimension=3) / 2)
    assert follows(exponents, stats.expon(0, 1 / (DOUBLING_CONSTANT * 3)))


@pytest.mark.parametrize(("method", "least"), [("connected", 1), ("doubling", 2)])
def test_with_two_terminals_the_rate_is_still_above_1(method, least):
    exponents = np.log([result.magnitudes / least for result in many_draws(method, 2, 500)])
    assert exponents.mean() < 0.9


def test_log_k():
    powers = np.log(magnitudes("log-k")) / np.log1p(1 / (20 * LOG))
    assert np.allclose(powers, powers.round())
    counts = np.bincount(np.minimum(powers.round().astype(int), 20))
    law = stats.geom(1 / 5)
    expected = COUNT * np.append(law.pmf(range(1, 20)), law.sf(19))
    assert stats.chisquare(counts[1:], expected).pvalue > 0.001


def test_random_rates():
    assert follows(magnitudes("random-rates"), stats.truncexpon(LOG, 1, 1 / LOG))
    pairs = [result.magnitudes for result in many_draws("random-rates", 2, 500)]
    assert follows(np.ravel(pairs), stats.truncexpon(np.log(2), 1, 1 / np.log(2)))


@pytest.mark.parametrize("method", ["ckr", "fhrt"])
def test_every_order_is_as_likely(method):
    orders = Counter(tuple(result.order) for result in many_draws(method, 3, 600))
    assert len(orders) == 6
    assert stats.chisquare(list(orders.values())).pvalue > 0.001


@pytest.mark.parametrize(("method", "scales"), [("ckr", 1), ("fhrt", 3)])
def test_one_magnitude_for_all(method, scales):
    drawn = np.array([result.magnitudes for result in many_draws(method, 32, 600)])
    assert (drawn == drawn[:, :1]).all()
    ends = 2.0 ** np.arange(scales + 1)
    assert follows(drawn[:, 0], stats.rv_histogram((np.ones(scales), ends), density=False))
