import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlreliab import InputError
from xlreliab.laws import Exponential, JohnsonSB, Parallel, Series, Weibull, format_law, parse_law

positive = st.floats(1e-200, 1e200)
plain = st.builds(Weibull, positive, positive, st.floats(-1e9, 1e9)) | st.builds(
    JohnsonSB, st.floats(-9, 9), positive, st.floats(-9, 9), positive
)
systems = (
    st.lists(plain, min_size=2, max_size=3)
    .map(tuple)
    .flatmap(lambda parts: st.sampled_from([Series(parts), Parallel(parts, 2)]))
)


@given(plain | systems)
def test_text_gives_the_law_back_to_the_last_digit(law):
    assert parse_law(format_law(law)) == law


@pytest.mark.parametrize(
    "text",
    ["weibull(2.5, 1000)", " Weibull( ETA = 1e3,beta=2.5 ) ", "weibull(2,5; 1000)", "weibull(2.5; eta=1000; gamma=0)"],
)
def test_spellings_of_one_law(text):
    assert parse_law(text) == Weibull(2.5, 1000)


def test_moments_by_name():
    law = parse_law("lognormal(mean=25, sd=20)")
    assert (law.mean(), law.sd()) == pytest.approx((25, 20))
    assert parse_law("exponential(mean=4)") == Exponential(0.25)


def test_a_fit_and_its_doubt_travel_with_the_law():
    text = "weibull(beta=2, eta=9, gamma=0, fit=weibull3, method=rrx, ties=top, fixed_beta=2, status=weak)"
    assert format_law(parse_law(text)) == text
    assert parse_law(f"series({text}, fixed(3))").status == "weak"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("weibull(2,5, 1000)", "decimal comma"),
        ("weibull(2,5; 1.000)", "one decimal mark"),
        ("weibull(2; 1,000)", "thousands"),
        ("wiebull(2, 100)", 'Did you mean "weibull"'),
        ("weibull(2)", "needs eta"),
        ("weibull(1, 2, 3, 4)", "takes 3 parameters"),
        ("weibull(-2, 100)", "beta .* above 0"),
        ("weibull(2, 100, beta=3)", "twice"),
        ("weibull(eta=100, 2)", "Name it too"),
        ("weibull(2, 100, shape=3)", "not a known parameter"),
        ("weibull(2, 100) + 1", "expected the end"),
        ("weibull(2, 1e999)", "expected a number"),
        ("weibull(2, nan)", "must be a number"),
        ("weibull(2, 100, status=fine)", "not a known status"),
        ("lognormal(mean=4, sigma=1)", "mean and sd by name"),
        ("uniform(3, 3)", "below high"),
        ("parallel(fixed(1), needed=2)", "from 1 to 1"),
        ("series(3)", "takes laws"),
        ("__import__('os')", "not a known law"),
        ("series(" * 8 + "fixed(1)" + ")" * 8, "limit is 8"),
        ("fixed(1" + " " * 32767 + ")", "limit is 32,767"),
    ],
    ids=lambda value: value[:30],
)
def test_wrong_text_is_refused_with_its_cure(text, said):
    with pytest.raises(InputError, match=said):
        parse_law(text)


@given(
    st.lists(
        st.sampled_from(
            ["weibull", "series", "parallel", "(", ")", ",", ";", "=", " ", "2", "0.5", "beta", "needed", "-", "é"]
        ),
        max_size=14,
    )
)
def test_any_text_is_a_law_or_our_error(pieces):
    try:
        law = parse_law("".join(pieces))
    except InputError as error:
        assert str(error)
    else:
        assert parse_law(format_law(law)) == law
