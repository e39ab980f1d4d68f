import numpy as np
import pytest
from scipy import optimize, stats

from xlreliab.life import LifeData
from xlreliab.life.ranks import plotting_points


def points(data, **options):
    found = plotting_points(data.samples, **options)
    return {name: values[found.plotted] for name, values in vars(found).items()}


def test_johnsons_adjusted_ranks_by_hand():
    """Each rank rises by (n + 1 − last rank) / (1 + units left); the failure at 30 goes before the suspension."""
    found = points(LifeData.of([10, 30, 30, 45, 49, 82], [np.inf, 30, np.inf, np.inf, 49, 82]))
    first = 7 / 6
    second = first + (7 - first) / 3
    assert found["rank"] == pytest.approx([first, second, second + (7 - second) / 2])


def test_ties_plot_one_by_one_or_once_at_the_top():
    data = LifeData.of([5, 8], count=[3, 1])
    assert points(data)["rank"].tolist() == [1, 2, 3, 4]
    assert points(data, ties="top")["rank"].tolist() == [3, 4]


def test_the_exact_median_rank_of_the_first_failure():
    assert points(LifeData.of([1, 2, 3, 4]), positions="median")["probability"][0] == pytest.approx(1 - 0.5**0.25)


def test_kaplan_meier_agrees_with_scipy():
    generator = np.random.default_rng(1)
    ages, failed = generator.integers(1, 25, 60) * 1.0, generator.random(60) < 0.7
    found = points(LifeData.of(ages, np.where(failed, ages, np.inf)), ties="top")
    assert found["cdf"] == pytest.approx(
        stats.ecdf(stats.CensoredData(ages[failed], right=ages[~failed])).cdf.evaluate(found["time"])
    )


def test_a_unit_is_at_risk_only_after_its_entry():
    """Two are at risk at 4, and two again at 6."""
    assert points(LifeData.of([4, 6, 9], entry=[0, 4, 0]))["cdf"] == pytest.approx([1 / 2, 3 / 4, 1])


def test_turnbull_for_one_look_at_each_unit_is_isotonic_regression():
    ages, looked, failed = np.arange(1.0, 7), np.array([10, 10, 20, 10, 10, 5]), np.array([1, 4, 6, 7, 6, 4])
    data = LifeData.of([*ages * 0, *ages], [*ages, *ages * np.inf], [*failed, *looked - failed])
    expected = optimize.isotonic_regression(failed / looked, weights=looked).x
    assert points(data)["cdf"] == pytest.approx(np.unique(expected), abs=1e-7)


def test_turnbull_by_hand():
    """The likelihood is p (p + q)(q)², for p in (1, 2] and q in (3, 4], so p is 1/3."""
    found = points(LifeData.of([0, 1, 3], [2, 4, 5], [1, 1, 2]))
    assert (found["time"].tolist(), found["cdf"]) == ([2, 4], pytest.approx([1 / 3, 1]))
