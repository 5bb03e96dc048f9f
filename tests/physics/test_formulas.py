import pytest

from tubecfd.physics.correlations.formula import Formula, FormulaError, evaluate, parse
from tubecfd.physics.exchanger.duct import Shape
from tubecfd.physics.exchanger.tube_flow import TubeFlow
from tubecfd.post.report.sections.scoring import Comparison, power_law, where_it_holds


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.021 * Re^0.8 * Pr^0.43 * (Pr/Pr_w)^0.25", 1130.4),
        ("Nu = 0.5 · Re**0.2", 5),
        ("-2^2 + 2^3^2 + Re^-0.2", 508.1),
        ("max(ln(exp(2)), log10(Re), sqrt(4))", 5),
        ("(depth/D) * (mu/mu_w)", 0.12),
    ],
)
def test_formulas_read_as_a_handbook_means_them(text, value):
    flow = TubeFlow(1e5, 10, Shape("spiral", 0.04, 0.9), prandtl_ratio=16, viscosity_ratio=3)
    assert Formula("mine", text, "nusselt").value(flow) == pytest.approx(value, rel=1e-4)


def test_fanning_is_restated_as_darcy_and_the_range_is_checked():
    formula = Formula("mine", "16 / Re", "fanning", ranges={"Re": (0, 2300)})
    estimate = formula.correlation()(TubeFlow(3200, 1))
    assert (estimate.value, estimate.outside) == (0.02, ["Re 3,200 is above 2,300"])


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "Re.real",
        "[1] * 9",
        "'a' * 9",
        "(lambda: 1)()",
        "1 if Re else 2",
        "Re; Pr",
        "0,023 * Re",
        "0.023 Re^0.8",
        "log(Re)",
        "Re^1000",
        "1+" * 300 + "1",
        "",
    ],
)
def test_anything_but_arithmetic_is_refused(text):
    with pytest.raises(FormulaError):
        parse(text)


@pytest.mark.parametrize(
    "text", ["9^9^9", "(1 - Re)^0.5", "1 / (Re - 5)", "-Re", "exp(Re * 1e9)", "sqrt()"]
)
def test_a_formula_with_no_value_says_where(text):
    with pytest.raises(FormulaError, match="no positive value at Re = 5"):
        evaluate(text, {"Re": 5.0})


def test_a_fit_recovers_a_power_law_and_reads_back():
    points = [(Re, Pr, 0.023 * Re**0.8 * Pr**0.4) for Re in (1e4, 3e4, 9e4) for Pr in (0.7, 6)]
    text, errors = power_law(points, with_prandtl=True)
    assert text == "0.023 * Re^0.8 * Pr^0.4"
    assert max(map(abs, errors)) < 1e-9
    assert evaluate(text, {"Re": 1e5, "Pr": 1}) == pytest.approx(230)


def test_the_range_in_which_a_correlation_holds_is_unbroken():
    errors = {1e3: 0.0, 2e3: 0.3, 4e3: 0.05, 8e3: -0.09, 16e3: -0.2}
    points = [
        Comparison("", "nusselt", "", Re, 1, error, True, 0.1) for Re, error in errors.items()
    ]
    assert where_it_holds(points) == "Re 4,000 to 8,000"
