"""The probability of failure: what was sampled, what came of it, and how sure that is."""

from functools import partial

from snailxl.calc.algebra.maths import measure
from snailxl.design.reliability import Reliability
from snailxl.design.reliability.results import wilson_interval
from snailxl.design.reliability.sampling import scatter_of
from snailxl.model import units as u
from snailxl.model.entries import Number
from snailxl.sheets.kit.book import Book
from snailxl.sheets.studies.charts import draw_histogram
from snailxl.sheets.studies.page import StudyPage

_BINS = {"low": Number("F from"), "high": Number("to"), "count": Number("Samples", "", u.COUNT)}
_BINS_ACROSS = 4


def add_reliability(book: Book, result: Reliability) -> None:
    page = StudyPage(book, result.wall, "Reliability", f"Reliability, {result.scenario}")
    page.heading("What was sampled")
    page.findings(scatter_of(result.wall, result.uncertainty))
    page.notes([f"The random seed is {result.seed}. The critical surface is found again for each sample."])
    page.notes(result.notes)
    page.warnings(result.warnings)
    _add_probability(page, result)
    if bins := result.histogram():
        page.heading("The samples' lowest F")
        page.picture("histogram", 150, partial(draw_histogram, result))
        _add_bins(page, bins)


def _add_probability(page: StudyPage, result: Reliability) -> None:
    w = page.working()
    w.heading("The probability of failure")
    samples = w.step("samples", result.samples, Number("Samples", "N", u.COUNT))
    failures = w.step("failures", result.failures, Number("Samples with F below 1", "n", u.COUNT))

    def chance(label: str, symbol: str) -> Number:
        return Number(label, symbol, u.PERCENT)

    if result.bound is None:
        w.step("probability", failures / samples, chance("Probability of failure", "P_f"), decimals=4)
    limits = zip(("lower", "upper"), wilson_interval(failures, samples), strict=True)
    for side, limit in limits:
        if result.bound in (None, side):
            entry = chance(f"{side.title()} 95% confidence limit", f"P_{side[0]}")
            w.step(side, limit, entry, "Wilson's score interval", decimals=4)
    index = {
        None: "Reliability index",
        "upper": "Reliability index, at least",
        "lower": "Reliability index, at most",
    }
    source = f"−Φ⁻¹ of {'P_f' if result.bound is None else 'that limit'}"
    w.step("index", measure(result.index, 1), Number(index[result.bound], "β"), source, decimals=2)
    w.step("nominal", result.nominal_fos or "none", Number("F with every input at its mean", "F_0"))
    if result.moments:
        w.step("mean", result.moments[0], Number("Mean of the samples' F", "μ_F"))
        w.step("deviation", result.moments[1], Number("Their standard deviation", "σ_F"))
    w.note(result.summary)
    page.add(w)


def _add_bins(page: StudyPage, bins: list[tuple[float, float, int]]) -> None:
    """Side by side, so that they take a few lines."""
    down = -(-len(bins) // _BINS_ACROSS)
    shown: list[tuple[float | str, ...]] = [*bins[:-1], (bins[-1][0], "and up", bins[-1][2])]
    shown += [("", "", "")] * (down * _BINS_ACROSS - len(bins))
    columns = {f"{name}_{n}": entry for n in range(_BINS_ACROSS) for name, entry in _BINS.items()}
    page.table(
        "bins", columns, ([value for each in shown[row::down] for value in each] for row in range(down))
    )
