"""What disr.plot draws, and that the program draws the same."""

import io
import re

import numpy as np
import pandas as pd
import pytest

import disr

pyplot = pytest.importorskip("matplotlib.pyplot")
POISSON = disr.Network.from_layers("poisson:10", "poisson:10")
TREE = disr.Network.from_graphs([(user, (user - 1) // 3) for user in range(1, 40)])
QUICK = dict(users=500, runs=30, quiet=True)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def marks(axes):
    bars = [bar for container in axes.containers for bar in container[2]]
    return [lines.get_segments()[0][0, 0] for lines in axes.collections if lines not in bars]


def saved(table):
    return pd.read_csv(io.StringIO(table.to_csv()))


def test_both_front_ends_draw_the_same_lines_and_marks(program, tmp_path):
    layers = "-a poisson:10 -b poisson:10 --rho 0,0.5 --beta 0:0.4:0.1 --theory ebcm,exact"
    program(f"curve {layers} --plot {tmp_path}/a.gp")
    script = (tmp_path / "a.gp").read_text()
    table = disr.curve(POISSON, rho=[0, 0.5], beta="0:0.4:0.1", theory=["ebcm", "exact"])
    axes = disr.plot(table)
    blocks = re.findall(r"<< END\n(.*?)END", script, re.S)
    colours = re.findall(r"\$panel1_\d with lines lc rgb '(#\w+)'", script)
    assert [line.get_color() for line in axes.lines] == colours and len(colours) == 4
    for line, block in zip(axes.lines, blocks):
        assert line.get_xydata() == pytest.approx(np.loadtxt(io.StringIO(block)))
    assert [line.get_linestyle() for line in axes.lines] == ["--", "--", "-", "-"]
    wanted = disr.threshold(POISSON, rho=[0, 0.5], theory="ebcm,exact")["beta_c"].tolist()
    assert marks(axes) == pytest.approx(wanted)


def test_simulated_points_show_the_quantity_and_colour_of_their_line():
    options = dict(beta=[0.1, 0.15], rho=[0, 0.2])
    table = disr.curve(POISSON, theory="exact", **options)
    runs = disr.simulate(POISSON, **options, **QUICK)
    together = disr.curve(POISSON, theory="exact", simulate=True, **options, **QUICK)
    pd.testing.assert_frame_equal(together, table)
    for axes in (
        disr.plot(together),
        disr.plot(runs, ax=disr.plot(table)),
        disr.plot(table, ax=disr.plot(runs)),
        disr.plot(saved(table), saved(runs)),
    ):
        points = [bars[0] for bars in axes.containers]
        lines = [line for line in axes.lines if line not in points]
        assert np.concatenate([x.get_ydata() for x in points]) == pytest.approx(runs["r_inf"])
        assert [x.get_color() for x in points] == [x.get_color() for x in lines]
        assert axes.get_ylabel() == "R(∞)"
    assert len(disr.plot(together[together["rho"] == 0]).containers) == 1


def test_two_quantities_are_both_named():
    table = disr.curve(POISSON, theory="exact", beta=[0.1, 0.2])
    axes = disr.plot(table, y="r_mean", ax=disr.plot(table))
    assert legend(axes)[:2] == ["R(∞)", "mean R(∞) of all runs"]
    assert axes.get_ylabel() == "R(∞), mean R(∞) of all runs"


def test_two_networks_are_told_apart():
    tables = [disr.curve(x, beta=[1, 2]) for x in (POISSON, disr.Network.from_layers("regular:3"))]
    assert legend(disr.plot(*tables)) == ["table 1", "table 2"]
    axes = disr.plot(tables[1], label="a_b $1", ax=disr.plot(tables[0], label="dense"))
    assert legend(axes) == ["dense", r"a_b \$1"]


def test_a_map_without_beta_has_its_phase_boundary():
    table = disr.curve(POISSON, beta=0.15, rho="0:0.9:0.03", delta="-3:3:0.5", theory="exact")
    for rows, error in ((table, 1e-3), (saved(table), 0.016)):
        rho, delta = disr.plot(rows).lines[0].get_data()
        least = disr.plan(POISSON, beta=0.15, delta=[-3, 0, 3], theory="exact")
        found = [rho[delta == value][0] for value in least["delta"]]
        assert found == pytest.approx(least["rho"].tolist(), abs=error)
        assert np.isnan(rho).sum() == 1
    assert len(disr.plot(table, kind="lines").lines) == 13
    assert len(disr.plot(table[table["delta"] > 2], kind="map").collections) == 1


def test_a_late_block_has_no_threshold():
    ring = disr.Network.from_graphs([(i, (i + step) % 60) for i in range(60) for step in (1, 7)])
    options = dict(beta="0:2:0.5", blocked=[5], sources=[0], no_check=True, quiet=True)
    assert len(marks(disr.plot(disr.curve(ring, block_at=[0, 2], **options)))) == 1
    axes = disr.plot(disr.curve(ring, block_at=2, **options))
    assert marks(axes) == [] and "step of blocking = 2" in axes.get_title("left")


def test_block_shows_its_curves():
    table = disr.block(TREE, beta=1.5, count=3, seed_fraction=0.1, quiet=True)
    axes = disr.plot(table)
    assert legend(axes) == ["chosen users", "top $k_A$ $k_B$ users", "top $k_A$ + $k_B$ users"]
    sizes = [table.attrs["summary"][0]["r_before"], *table["r_mean"]]
    assert axes.lines[0].get_ydata().tolist() == pytest.approx(sizes)
    assert disr.plot(saved(table)).lines[0].get_ydata().tolist() == pytest.approx(sizes[1:])


def test_saved_files_and_own_columns_can_be_plotted(tmp_path):
    table = disr.plan(POISSON, beta=[0.2, 0.3])
    table.to_csv(tmp_path / "plan.csv")
    assert disr.plot(tmp_path / "plan.csv").get_ylabel() == "least ρ"
    axes = disr.plot(table.assign(cost=[-1, 5]), y="cost")
    assert axes.get_ylabel() == "cost" and axes.get_ylim()[0] < -1


@pytest.mark.parametrize(
    "draw, words",
    [
        (lambda table: disr.plot(table, kind="map"), "two parameters"),
        (lambda table: disr.plot(table, y="nu"), "y: 'nu' cannot be used"),
        (lambda table: disr.plot(table, colour="red"), "no option"),
        (lambda table: disr.plot(table.assign(theory="mine")), "unknown word"),
        (lambda table: disr.plot(table, disr.evolve(POISSON, beta=1)), "no x axis in common"),
        (lambda table: disr.plot(disr.describe(POISSON)), "classes=True"),
        (lambda table: disr.curve(POISSON, runs=5), "without simulate=True"),
    ],
)
def test_what_cannot_be_drawn_is_refused(draw, words):
    with pytest.raises(disr.InputError, match=words):
        draw(disr.curve(POISSON, beta=[0.1, 0.2]))


def test_a_simulated_threshold_has_bars_and_the_variability_both_thresholds():
    network = disr.Network.from_layers("poisson:10", "poisson:10")
    table = disr.threshold(network, rho=[0.2, 0.5], simulate=True, users=300, runs=100)
    (bars,) = disr.plot(table, y="lambda_c").containers
    lengths = [np.ptp(bar[:, 1]) for bar in bars.lines[2][0].get_segments()]
    assert lengths == pytest.approx(list(pd.DataFrame(table.attrs["simulated"])["beta_c_se"]))

    marks = disr.plot(disr.curve(network, theory="ebcm,exact"), y="variability").collections
    assert sorted(mark.get_segments()[0][0, 0] for mark in marks) == pytest.approx(
        [1 / 19.5, 0.0573718])
