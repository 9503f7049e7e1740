"""fit on counts as people have them, and risk and block on lists as people have them."""

import functools
import pathlib
import warnings

import numpy as np
import pandas as pd
import pytest

import disr

EXAMPLES = pathlib.Path(__file__).parents[2] / "inputs" / "examples"
SOURCES = str(EXAMPLES / "known-accounts.txt")
POISSON = disr.Network.from_layers("poisson:6")
USERS = 3000
COUNTS = [30, 38, 66, 95, 150, 189, 231, 222, 196, 150, 118, 80, 52, 37, 21, 14]
SHOCKS = [40, 30, 160, 60, 220, 150, 20, 340, 310, 130, 80, 230, 10, 160, 20, 40, 1, 30, 0, 9]
DAYS = pd.date_range("2024-12-23", periods=len(COUNTS))


def told(command, *arguments, **options):
    """The result, and all its notes and warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = command(*arguments, **options)
    return result, "\n".join(str(one.message) for one in caught)


def fit(observed, **options):
    return told(disr.fit, observed, POISSON, **{"users": USERS, "runs": 40, **options})


@functools.cache
def retweets():
    return disr.Network.read(EXAMPLES / "retweets.csv", direction="backward", weights="count",
                             quiet=True)


@pytest.fixture
def read(tmp_path):
    """The forecast's rows that have a count."""

    def run(lines, **options):
        path = tmp_path / "counts.csv"
        path.write_text("\n".join(lines) + "\n")
        table, words = fit(path, forecast=True, **options)
        return table.dropna(subset="observed"), words

    return run


def rows(header, times, values=COUNTS):
    return [header, *(f"{time},{value}" for time, value in zip(times, values))]


def events(times):
    return [time for time, count in zip(times, COUNTS) for _ in range(count)]


WEEKS = pd.date_range("2020-11-02", periods=len(COUNTS), freq="7D")  # 2020 has 53
MONTHS = pd.date_range("2019-05-01", periods=len(COUNTS), freq="MS")
HOURS = pd.date_range("2025-03-29 22:00", periods=len(COUNTS), freq="60min", tz="Europe/Berlin")
MOMENTS = pd.Timestamp("2025-01-01 10:00:59.5") + pd.to_timedelta(np.arange(len(COUNTS)) / 4, "s")

# The lines of a file, and the days from its first row to its last.
SPELLINGS = {
    "month names": (rows("date,new", DAYS.strftime("%d %b %Y")), 15),
    "the date last": (rows("new,when", COUNTS, DAYS.strftime("%d %b %Y")), 15),
    "the year first": (rows("date,new", DAYS.strftime("%y/%m/%d")), 15),
    "the day first": (rows("date,new", DAYS.strftime("%d/%m/%y")), 15),
    "US months": (rows("date,new", MONTHS.strftime("%m/%d/%Y")), 458),
    "British months": (rows("date,new", MONTHS.strftime("%d/%m/%Y")), 458),
    "months alone": (rows("month,new", MONTHS.strftime("%Y-%m")), 458),
    "ISO weeks": (rows("week,new", WEEKS.strftime("%G-W%V")), 105),
    "weeks without a W": (rows("year_week,new", WEEKS.strftime("%G-%V")), 105),
    "months as numbers": (rows("month,new", MONTHS.strftime("%Y%m")), 458),
    "year and week": (rows("year,week,new", WEEKS.strftime("%G,%V")), 105),
    "year and month": (rows("year,month,new", MONTHS.strftime("%Y,%b")), 458),
    "year, month and day": (rows("year,month,day,new", DAYS.strftime("%Y,%m,%d")), 15),
    "date and hour": (rows("date,hour,new", HOURS.tz_convert("UTC").strftime("%F,%H")), 15 / 24),
    "summer time": (rows("date,new", HOURS), 15 / 24),
    "Twitter's": (rows("created_at,new", HOURS.strftime("%a %b %d %H:%M:%S %z %Y")), 15 / 24),
    "fractions": (rows("date,new", MOMENTS.strftime("%FT%T.%fZ")), 15 / 4 / 86400),
    "R's incidence": (rows(",dates,I", (f"{i},{day:%F}" for i, day in enumerate(DAYS, 1))), 15),
    "cumulative": (rows("date,cumulative_cases", DAYS.date, np.cumsum(COUNTS)), 15),
    "another cumulative": (rows("date,Cum. shares", DAYS.date, np.cumsum(COUNTS)), 15),
    "totals": ([*rows("date,new", DAYS.date), f"Grand Total,{sum(COUNTS)}"], 15),
    "no times": (["new", *map(str, COUNTS)], 15),
    "events": (rows("case_id,date", range(9999), events(DAYS.date)[::-1]), 15),
    "events alone": (["onset", *events(DAYS.strftime("%d %b %Y"))], 15),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_counts_have_many_spellings(read, name):
    lines, days = SPELLINGS[name]
    table, words = read(lines, time="continuous")
    assert table["observed"].round(6).tolist() == COUNTS
    assert table["t"].iloc[-1] == pytest.approx(days, rel=1e-4)
    assert "nothing says" not in words and "could as well" not in words


def test_the_order_of_a_date_is_decided_on_all_rows(read):
    """The first 64 rows fit either order."""
    hours = pd.date_range("2025-03-10", periods=90, freq="60min")
    _, words = read(rows("date,new", hours.strftime("%m/%d/%Y %H:%M"), COUNTS + [0] * 99))
    assert "the dates run from 2025-03-10 to 2025-03-13 17:00" in words


@pytest.mark.parametrize("lines, warning", [
    (rows("day,volume", range(99)), "nothing says what column volume counts"),
    (list(map(str, COUNTS)), "nothing says what column 1 counts"),
    (rows("day,new", range(99), [100 * count // max(COUNTS) for count in COUNTS]), "an index"),
    (rows("date,new", (f"{i:02}/01/2024" for i in range(1, 13))),
     "read as from 2024-01-01 to 2024-12-01, but could as well run from 2024-01-01 to 2024-01-12"),
    (rows("hour,new", list(range(8)) * 2), "read as 2 courses"),
    (rows("id,date,age", range(9999), (f"{day},33" for day in events(DAYS.date))),
     "each row was counted as one event"),
    (rows("joined,posted,new", (f"{day},{day}" for day in DAYS.date)), "posted has dates too"),
    (rows("t,new", range(99), [*COUNTS[:8], sum(COUNTS[:8])]), "line 10: this count is the sum"),
])
def test_no_guess_is_silent(read, lines, warning):
    assert warning in read(lines)[1]


@pytest.mark.parametrize("lines, options, cause", [
    (rows("day,active", range(99)), {}, "the spreaders at each time do not tell"),
    (rows("day,current_users", range(99)), {}, "the spreaders at each time do not tell"),
    (rows("week,new", [*range(45, 53), *range(1, 9)]), {}, "the times start anew at line 10"),
    (rows("Day,hoax: (Worldwide)", DAYS.date, ["<1", *COUNTS]), {}, "an index from 0 to 100"),
    (rows("date,new", [*DAYS.date[:5], "2024-13-45"]), {}, 'line 7: "2024-13-45" is no date'),
    (rows("date,new", ["janvier", "février", "mars", "avril"]), {}, "is not a number"),
    (["when", *map(str, events(HOURS))], {}, "seems to have a row for each event"),
    (["t", *map(str, events(range(99)))], {"bin": "1h"}, "whose unit is unknown"),
    (rows("date,new", DAYS.date), {"bin": "1y"}, "cannot use"),
    (["t", "0", "0.5", "3e5"], {"bin": 1}, "over 100000 bins"),
    (rows("date,reached", DAYS.date, np.cumsum(COUNTS)), {"bin": "2d"}, "adds up only"),
    (rows("date,new", DAYS.date), {"bin": "36h"}, "unequal numbers"),
    (rows("date,new", DAYS.date), {"bin": "12h"}, "unequal numbers"),
    (rows("Date,Cases", DAYS.date, ["", *COUNTS]), {}, "line 2 .*a count is missing"),
    (rows("date,new", [*DAYS.date[:7], ""]), {}, "line 9: the time is missing"),
    (rows("week,new", (f"2025-W{week}" for week in range(48, 54))), {}, "2025-W53. is no date"),
    (rows("t,new", range(99)), {"times": [0.5]}, "whole steps"),
    (rows("t,new", range(99)), {"times": [1e9]}, "too far beyond the data"),
])
def test_what_cannot_be_fitted_is_refused(read, lines, options, cause):
    with pytest.raises(disr.InputError, match=cause):
        read(lines, **options)


def test_events_are_counted_in_bins(read):
    """The first of each hour lies on its very edge."""
    seconds = np.concatenate([3600 * hour + np.linspace(0, 3599, count).round()
                              for hour, count in enumerate(COUNTS)])
    stamps = pd.Timestamp("2025-02-10 17:00") + pd.to_timedelta(seconds, "s")
    for lines, width in [
        (rows("user,created", (f"u{i}" for i in range(9999)), stamps), "1h"),
        (rows("date,time", stamps.date, stamps.time), "60m"),
        (["timestamp", *(f"{1739206800 + second:.0f}" for second in seconds)], "3600s"),
        (["t", *map(str, seconds / 36000)], 0.1),
    ]:
        assert read(lines, bin=width)[0]["observed"].round(6).tolist() == COUNTS
    pairs, _ = read(rows("date,new", DAYS.date), bin="2d")
    assert np.allclose(pairs["observed"], np.add(COUNTS[::2], COUNTS[1::2]))


def test_a_bin_that_was_cut_short_is_left_out(read):
    seconds = np.concatenate([3600 * hour + np.linspace(0, 3599, count)
                              for hour, count in enumerate(COUNTS)])
    lines = rows("t,retweet_count", seconds[seconds < 3600 * 6.2], range(9999))
    table, words = read(lines, bin=3600, columns="new=none")
    assert table["observed"].round(6).tolist() == COUNTS[:6] and "20% of the way" in words
    table, words = read(rows("date,new", DAYS.date), bin="3d")
    assert len(table) == 5 and "its 14 users were left out" in words


@pytest.mark.parametrize("counts, misfits", [(COUNTS, False), (SHOCKS, True)])
@pytest.mark.parametrize("time", ["steps", "continuous"])
def test_evolve_repeats_the_line_from_the_printed_estimate(counts, misfits, time):
    counts = pd.Series(counts)
    found, _ = fit(counts, time=time)
    line, words = fit(counts, time=time, forecast=True)
    assert ("misfit" in found["status"][0]) == misfits
    assert (line["status"] == found["status"][0]).all()
    assert "forget" not in words
    beta, gamma = found["estimate"]
    course = disr.evolve(POISSON, theory="exact", time=time, beta=beta, gamma=gamma, quiet=True,
                         seed_fraction=found["fitted_seed_fraction"][0], times=line["t"])
    assert np.allclose(USERS * course[["new", "reached"]], line[["new", "reached"]], atol=0.01)
    for table in found, line:
        axes = disr.plot(table)
        assert np.allclose(axes.lines[0].get_ydata(), line["new"])
        assert ("does not fit" in axes.get_title("left")) == misfits


def test_the_band_reaches_two_residual_deviations_to_either_side():
    line, _ = fit(pd.Series(SHOCKS), forecast=True)
    y = 2 * np.sqrt(line[["observed", "new", "new_low", "new_high"]] + 3 / 8)
    phi = np.sqrt(((y["observed"] - y["new"]) ** 2).sum() / (len(SHOCKS) - 3))
    assert phi > 3
    assert (y["new_high"] > y["new"] + 1.999 * phi).all()
    assert ((y["new_low"] < y["new"] - 1.999 * phi) | (line["new_low"] == 0)).all()


def test_counts_that_scatter_more_give_wider_intervals():
    rough = np.round(np.multiply(COUNTS, [1, *[1.4, 0.6] * 7, 1]))
    widths = [np.log(found["high"] / found["low"])
              for found, _ in (fit(pd.Series(counts), runs=200) for counts in (COUNTS, rough))]
    assert (widths[1] > 2 * widths[0]).all()


def test_a_forecast_at_given_times_adds_up_the_steps():
    whole, _ = fit(pd.Series(COUNTS), forecast=True)
    some, _ = fit(pd.Series(COUNTS), forecast=True, times=[2, 3, 10, 20])
    columns = ["observed", "new", "new_low", "new_high"]
    sums = whole[columns].cumsum(skipna=False).loc[[2, 3, 10, 20]]
    assert np.allclose(some[columns].cumsum(skipna=False), sums, equal_nan=True, rtol=0.02)
    assert np.allclose(some["reached"], sums["new"])
    between, _ = fit(pd.Series(COUNTS), forecast=True, time="continuous", times=[0, 1, 1.5])
    assert np.allclose(between["observed"], [*COUNTS[:2], np.nan], equal_nan=True)
    with pytest.raises(disr.InputError, match="times has no effect"):
        fit(pd.Series(COUNTS), times=[3])


def test_several_courses_have_a_column_and_a_mean_seed_fraction():
    both = pd.DataFrame({"run": np.repeat([1, 2], [16, 14]), "t": [*range(16), *range(14)],
                         "new": [*COUNTS, sum(COUNTS[:3]), *COUNTS[3:]]})
    line, _ = fit(both, forecast=True)
    seeds = line[line["t"] == 0]
    assert seeds["course"].tolist() == [1, 2] and seeds["observed"].round().tolist() == [30, 134]
    assert fit(both)[0]["fitted_seed_fraction"][0] == pytest.approx(seeds["new"].mean() / USERS)


def test_the_status_holds_what_the_warnings_say():
    phrases = {"misfit": "does not fit", "rising": "still rising", "wide": "apart from the other",
               "bound": "bound of its range", "few": "spread to only"}
    seen = set()
    for counts in COUNTS, SHOCKS, COUNTS[:4], [9, 900, 200, 3, 0, 0, 0]:
        found, words = fit(pd.Series(counts))
        expected = [word for word, phrase in phrases.items() if phrase in words]
        assert found["status"][0] == (" ".join(expected) or "ok")
        seen.update(expected)
    assert seen == set(phrases)


@pytest.mark.parametrize("no_clusters", [False, True])
def test_a_directed_weighted_graph_gives_back_its_rate(no_clusters):
    model = {"sources": SOURCES, "gamma": 0.5, "quiet": True}
    runs = disr.simulate(retweets(), beta=0.3, runs=30, per_run=True, times=range(16), **model)
    options = {"vary": "beta", "no_clusters": no_clusters, **model}
    found, _ = told(disr.fit, runs, retweets(), **options)
    assert found["estimate"][0] == pytest.approx(0.3, rel=0.15)
    assert np.isnan(found["fitted_seed_fraction"][0])
    line, _ = told(disr.fit, runs, retweets(), forecast=True, **options)
    course, _ = told(disr.evolve, retweets(), beta=found["estimate"][0], times=line["t"],
                     no_clusters=no_clusters, **model)
    assert np.allclose(294 * course["reached"], line["reached"], atol=0.05)


def test_a_first_count_that_is_not_the_sources_gets_a_warning():
    _, words = told(disr.fit, pd.Series([20, 9, 14, 8, 3]), retweets(), sources=SOURCES)
    assert "the first count is 20, but the rumor starts from 3 sources" in words


def test_a_rumor_too_slow_for_the_clusters_is_fitted_without():
    slow = pd.Series([20, *[1, 0, 1] * 30])
    line, words = told(disr.fit, slow, retweets(), vary="beta", gamma=1e-4, forecast=True)
    assert "the line is that of no_clusters" in words
    assert line["reached"][len(slow) - 1] == pytest.approx(slow.sum(), rel=0.25)


def test_a_course_too_long_for_a_graph_s_theory_gets_an_answer():
    steps = np.arange(2500)
    slow = pd.Series(np.diff(np.round(3 + 200 / (1 + np.exp(5 - steps / 150))), prepend=0))
    plain = disr.Network.read(EXAMPLES / "retweets.csv", quiet=True)
    found, words = told(disr.fit, slow, plain, runs=40)
    assert found["theory"][0] == "exact" and "on the degrees alone" in words
    assert found["estimate"][1] < 0.01
    found, words = told(disr.fit, slow, retweets(), runs=40)
    assert "bound" in found["status"][0] and "wider bins" in words
    with pytest.raises(disr.SolverError, match="wider bins"):
        told(disr.fit, slow, retweets(), vary="beta", gamma=0.001)


def test_weights_that_are_chances_bound_the_rate():
    ring = np.arange(200)
    links = pd.DataFrame({"source": [*ring, *ring], "target": [*(ring + 1) % 200, *ring * 7 % 200],
                          "weight": [*[1] * 399, 8]})
    network, _ = told(disr.Network.from_graphs, links, weights="chance")
    found, words = told(disr.fit, pd.Series([10, 30, 60, 50, 10, 0]), network, vary="beta")
    assert "bound" in found["status"][0] and "0.125" in words


def test_late_blocking_is_fitted_from_what_simulate_writes():
    model = {"sources": SOURCES, "gamma": 0.5, "block_at": 2, "quiet": True}
    model["blocked"] = told(disr.block, retweets(), beta=0.5, count=5, **model)[0]["user"]
    runs = disr.simulate(retweets(), beta=0.5, runs=30, per_run=True, times=range(16), **model)
    found, _ = told(disr.fit, runs, retweets(), vary="beta", **model)
    assert found["estimate"][0] == pytest.approx(0.5, rel=0.15)


@pytest.mark.parametrize("form", ["list", "file", "table", "scores"])
def test_unknown_sources_are_skipped_unless_they_are_the_majority(tmp_path, form):
    known = pathlib.Path(SOURCES).read_text().split()

    def risk(users, option="sources"):
        path = tmp_path / "users.csv"
        path.write_text("\n".join(users if form == "file" else rows("user,shares", users)))
        given = {"list": users, "scores": pd.Series(COUNTS[:len(users)], users)}.get(form, path)
        return told(disr.risk, retweets(), beta=0.3, no_check=True, **{option: given})

    table, words = risk(["nobody", *known, "no one"])
    assert "skipped 2 of the 5 users" in words and "nobody" in words
    pd.testing.assert_frame_equal(table, risk(known)[0])
    with pytest.raises(disr.InputError):
        risk([known[0], "nobody", "no one"])
    with pytest.raises(disr.InputError, match="nobody"):
        risk([*known, "nobody"], "blocked")


@pytest.mark.parametrize("command, options", [(disr.risk, {}), (disr.block, {"count": 1})])
def test_a_hub_that_is_listed_with_its_followers_gets_a_warning(command, options):
    links = pd.DataFrame({"source": 0, "target": range(1, 40)})
    star, _ = told(disr.Network.from_graphs, links, direction="forward")
    for sources, gamma, is_warned in (range(9), 0.5, True), ([0, 1], 0.5, False), \
            (range(9), 0.05, False):
        _, words = told(command, star, beta=0.3, gamma=gamma, sources=list(sources), **options)
        assert ("stifle one another" in words) == is_warned


@pytest.mark.parametrize("days", [[1, 3, 6, 10, 15], [1, 3, 5, 7, 9]])
def test_an_event_with_only_a_date_stands_for_its_whole_day(read, days):
    lines = ["date", *(f"2025-03-{day:02}" for day in days for _ in range(6))]
    table, words = read(lines, bin="1d")
    assert "of the way through" not in words
    assert f"in {days[-1]} bins" in words
    assert table["observed"].sum() == 30
