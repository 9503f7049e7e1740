"""Time courses from a simulator of our own, written as other programs write them."""

import functools
import pathlib

import numpy as np
import pandas as pd
import pytest

import disr

USERS, SEEDS, LAMBDA, GAMMA = 2000, 40, 0.2, 0.4
COURSES = pathlib.Path(__file__).parents[2] / "inputs" / "simulations" / "courses"
LINKS = np.unique(np.sort(np.random.default_rng(1).integers(USERS, size=(7000, 2))), axis=0)
LINKS = LINKS[LINKS[:, 0] != LINKS[:, 1]]
TAIL, HEAD = np.concatenate([LINKS, LINKS[:, ::-1]]).T
DEGREES = disr.Network.from_degrees(np.bincount(TAIL, minlength=USERS))


@functools.cache
def runs(count=12, seeds=SEEDS, gamma=GAMMA):
    """Each run ends with its last spreader, or after 60 steps."""
    random, rows = np.random.default_rng(2), []
    for run in range(count):
        state = np.zeros(USERS, int)
        state[random.choice(USERS, seeds, replace=False)] = 1
        for step in range(60):
            rows.append([run, step, *np.bincount(state, minlength=3)])
            if not (state == 1).any():
                break
            spreads, chance = state[TAIL] == 1, random.random(len(TAIL))
            told = HEAD[spreads & (state[HEAD] == 0) & (chance < LAMBDA)]
            state[TAIL[spreads & (state[HEAD] > 0) & (chance < gamma)]] = 2
            state[told] = 1
    return pd.DataFrame(rows, columns=["run", "t", "ignorant", "spreader", "stifler"])


def compare(table, network=DEGREES, **options):
    options = {"lambda_": LAMBDA, "gamma": GAMMA, "theory": "exact", "quiet": True} | options
    return disr.compare(table, network, **options)


def mesa_batch(table):
    table = table.rename(columns=str.capitalize).rename(columns={"Run": "RunId", "T": "Step"})
    table.insert(1, "iteration", table["RunId"])
    return pd.concat([table.assign(AgentID=agent) for agent in (1, 2)])


def netlogo(table):
    names = {state: f'count turtles with [state = "{state}"]' for state in table.columns[2:]}
    return table.sort_values("t").rename(columns={"run": "[run number]", "t": "[step]", **names})


def means(table):
    wide = table.pivot(index="t", columns="run", values="ignorant").ffill()
    reached = 1 - wide / USERS
    return pd.DataFrame({"mean": reached.mean(axis=1), "sem": reached.sem(axis=1)}).round(4)


FORMS = {
    "Mesa's batch, with agents": mesa_batch,
    "Mesa's one model": lambda table: table[table["run"] == 0].drop(columns=["run", "t"]),
    "NetLogo": netlogo,
    "EoN, run after run": lambda table: table.drop(columns="run").set_axis(list("tSIR"), axis=1),
    "NDlib": lambda table: table[table["run"] == 1].drop(columns="run").set_axis(
        ["iteration", "Susceptible", "Infected", "Removed"], axis=1),
    "the paper's letters": lambda table: table.set_axis(["rep", *"tISR"], axis=1),
    "new users": lambda table: table[["run", "t"]].assign(
        new=-table.groupby("run")["ignorant"].diff().fillna(-SEEDS)),
    "rounded means": means,
    "EpiModel": lambda table: table.set_axis(["sim", "time", "s.num", "i.num", "r.num"], axis=1),
    "counts by status": lambda table: table.set_axis(["run", "t", *(
        f"count_{state}_status" for state in ("susceptible", "infected", "recovered"))], axis=1),
    "S and R alone": lambda table: table.drop(columns="spreader").set_axis(
        ["run", *"tSR"], axis=1),
    "long means": lambda table: table.query("t < 14").melt(["run", "t"]).groupby(
        ["t", "variable"])["value"].agg(["mean", "std", "count"]).reset_index(),
    "letters with counts": lambda table: table.set_axis(
        ["run", "t", "S_count", "I_count", "R_count"], axis=1),
}

LONG_FORMS = {
    "melted": lambda table: table.melt(["run", "t"]),
    "without zeros": lambda table: table.melt(["run", "t"], None, "state", "n").query("n > 0"),
    "shuffled letters": lambda table: table.set_axis(["run", *"tSIR"], axis=1).melt(
        ["run", "t"], None, "compartment", "n").sample(frac=1, random_state=1),
    "stacked": lambda table: table.set_index(["run", "t"]).rename_axis(
        columns="state").stack().reset_index(),
    "without runs": lambda table: table.melt(["run", "t"]).drop(columns="run"),
    "with the blocked": lambda table: table.assign(blocked=0).melt(["run", "t"]),
}


@pytest.mark.parametrize("form", LONG_FORMS)
def test_a_long_table_gives_what_the_wide_one_does(form):
    pd.testing.assert_frame_equal(compare(LONG_FORMS[form](runs())), compare(runs()))


def test_an_unknown_state_is_skipped_with_a_warning():
    with pytest.warns(disr.ResultWarning, match='"exposed" is no state'):
        compare(runs().assign(exposed=1).melt(["run", "t"]))


def test_a_misspelt_state_is_not_taken_for_an_empty_one():
    table = runs().melt(["run", "t"])
    table.loc[len(table) - 20, "variable"] = "stiffler"
    with pytest.raises(disr.InputError, match="a count is missing"):
        compare(table)


def test_times_with_exponents_are_no_dates():
    table = runs().assign(t=runs()["t"].map("{:.1e}".format))
    pd.testing.assert_frame_equal(compare(table), compare(runs()))


def test_a_course_that_no_cause_explains_is_described_as_its_rows_are():
    late = runs().assign(t=runs()["t"] * 3)
    with pytest.warns(disr.ResultWarning, match="none of the known") as caught:
        table = compare(late).query("quantity == 'reached'")
    worst = table.loc[table["difference"].idxmin()]
    words = f"too low by up to {-worst.difference:.2g} (at t = {worst.t:g})"
    assert words in str(caught[-1].message)


def test_finished_runs_that_are_padded_with_zeros_are_named():
    index = pd.MultiIndex.from_product([range(12), range(60)], names=["run", "t"])
    padded = runs().set_index(["run", "t"]).reindex(index, fill_value=0).reset_index()
    with pytest.warns(disr.ResultWarning, match=r"\(t = \d+\) the reached falls from \d+ to 0"):
        assert compare(padded).attrs["disagrees"]
    mean = (padded["spreader"] + padded["stifler"]).groupby(padded["t"]).mean() / USERS
    with pytest.warns(disr.ResultWarning, match="the reached falls"):
        assert compare(mean.rename("reached").reset_index()).attrs["disagrees"]


@pytest.mark.parametrize("form", FORMS)
def test_a_course_agrees_in_any_form(form):
    table = compare(FORMS[form](runs()))
    assert set(table["verdict"]) == {"agrees"} and table["t"].nunique() > 10
    assert table["difference"].abs().max() < 0.1


@pytest.mark.parametrize("form", ["NetLogo", "EoN, run after run", "rounded means"])
def test_a_wrong_gamma_is_found_in_any_form(form):
    assert "gamma" in compare(FORMS[form](runs(gamma=0.2)))["causes"][0].split()


def test_event_times_are_sampled():
    network = disr.Network.from_layers("poisson:7")
    model = {"beta": 0.5, "time": "continuous", "seed_fraction": 0.02, "users": USERS}
    table = disr.simulate(network, **model, times=np.arange(0, 30, 0.01), per_run=True, runs=4)
    events = table[table["spreader"].diff() != 0][["run", "t", "spreader", "stifler"]]
    assert set(disr.compare(events, network, **model, quiet=True)["verdict"]) == {"agrees"}


@pytest.mark.parametrize("name, causes", [
    ("right", ""), ("netlogo", ""), ("same-step", "stifling"), ("from-one", "shift")])
def test_another_simulator_s_courses_get_their_causes(name, causes):
    network = disr.Network.read_degrees(COURSES / "degrees.csv")
    table = disr.compare(COURSES / f"{name}.csv", network, seed_fraction=0.01, theory="exact",
                         quiet=True)
    assert table["causes"][0] == causes and table.attrs["disagrees"] == bool(causes)


@pytest.mark.parametrize("columns", [["run", "t"], ["t"]])
@pytest.mark.parametrize("is_constant", [False, True])
def test_the_step_at_which_a_run_ended_marks_a_final_size(columns, is_constant):
    last = runs().groupby("run").tail(1)
    sizes = last[columns].assign(r=1 - last["ignorant"] / USERS, beta=LAMBDA / GAMMA)
    table = compare(sizes.assign(t=60) if is_constant else sizes, seed_fraction=SEEDS / USERS)
    assert table["verdict"].tolist() == ["agrees"] and table["t"].isna().all()


def test_iterations_that_mostly_die_out_are_runs():
    sizes = pd.DataFrame({"beta": 0.1, "iteration": range(41), "r": [0] * 20 + [0.002] + [0] * 20})
    assert compare(sizes, lambda_=None)["t"].isna().all()


def test_a_course_from_one_seed_needs_a_simulation():
    with pytest.raises(disr.InputError, match="at least 10 seeds"):
        compare(runs(40, 1))
    table = compare(runs(40, 1), theory=None, against="simulation", runs=300)
    assert set(table["verdict"]) == {"agrees"}


def test_loops_are_blamed_only_where_the_theory_is_off():
    ring = [(user, (user + step) % USERS) for user in range(USERS) for step in (1, 2, 3)]
    for links, stifling, is_blamed in (LINKS, "same-step", False), (ring, None, True):
        network = disr.Network.from_graphs(links)
        sizes = disr.simulate(network, beta=[0.5, 0.8], seed_fraction=0.02, stifling=stifling,
                              runs=50, per_run=True, quiet=True)
        with pytest.warns(disr.ResultWarning) as caught:
            disr.compare(sizes, network, seed_fraction=0.02, theory="exact", quiet=True)
        verdict, = (str(one.message) for one in caught if "differs from" in str(one.message))
        assert ("loops" in verdict) == is_blamed


def test_more_courses_give_a_closer_fit():
    """Three are fitted apart, and twelve as their mean."""
    truth, widths = np.array([LAMBDA / GAMMA, GAMMA]), []
    for count in 1, 3, 12:
        found = disr.fit(runs()[runs()["run"] < count], DEGREES, quiet=True)
        assert (found["low"] < truth).all() and (truth < found["high"]).all()
        widths.append(np.log(found["high"] / found["low"]).sum())
    assert widths[0] > widths[1] > widths[2]


def test_a_series_of_daily_counts_can_be_fitted():
    reached = USERS - runs().query("run == 0")["ignorant"].to_numpy()
    days = pd.date_range("2025-02-20", periods=len(reached))
    daily = disr.fit(pd.Series(np.diff(reached, prepend=0), days), DEGREES, quiet=True)
    total = disr.fit(pd.DataFrame({"date": days, "cumulative": reached})[::-1], DEGREES, quiet=True)
    pd.testing.assert_frame_equal(daily, total)
    with pytest.raises(disr.InputError, match="gamma has no effect"):
        disr.fit(runs(), DEGREES, gamma=0.3)


def test_new_adds_up_to_reached():
    network = disr.Network.from_layers("poisson:5")
    model = {"beta": 0.6, "seed_fraction": 0.05, "times": [0, 1, 4, 9], "quiet": True}
    each = disr.simulate(network, **model, users=500, runs=5, per_run=True)
    mean = disr.simulate(network, **model, users=500, runs=5)
    for table in disr.evolve(network, **model), mean, each[each["run"] == 2]:
        assert np.allclose(table["new"].cumsum(), table["reached"])
    assert np.allclose(each.groupby("t")["reached"].sem(), mean["reached_se"])


def test_evolve_is_drawn_beside_its_simulation():
    table = disr.evolve(DEGREES, beta=0.5, seed_fraction=0.05, theory="exact", simulate=True,
                        users=USERS, runs=40, networks=4, quiet=True)
    simulated = pd.DataFrame(table.attrs["simulated"]).set_index("t")["reached"]
    assert len(simulated) > 10
    assert (simulated - table.set_index("t")["reached"]).abs().max() < 0.02
    assert len(disr.plot(table).containers) == 3


def test_the_plot_of_a_fit_goes_on_to_the_end_of_the_rumor():
    with pytest.warns(disr.ResultWarning, match="still rising"):
        found = disr.fit(runs().query("run == 0 and t < 5"), DEGREES, vary="beta", gamma=GAMMA,
                         quiet=True)
    axes = disr.plot(found)
    best, low, high = (line.get_ydata() for line in axes.lines[:3])
    assert len(axes.containers[0][0].get_xdata()) == 5 and len(best) > 12 and best[-1] < 1
    assert low[7] < best[7] < high[7]
