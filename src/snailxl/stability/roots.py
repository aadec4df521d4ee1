"""The first root above zero of many functions at once."""

from collections.abc import Callable

import numpy as np

from snailxl.stability.polyline import Array, Indices

# Values of 1/F. The first rungs bracket nearly every surface; the rest are tried only on those left.
_NEAR = np.array([0, 0.2, 0.4, 0.55, 0.7, 0.85, 1.0, 1.2, 1.45, 1.75])
_FAR = 1.75 * 1.2 ** np.arange(50)

# Takes trial values, and which of the functions they are for.
Functions = Callable[[Array, Indices | slice], Array]


def first_root(function: Functions, count: int) -> Array:
    """0 where a function starts at or above zero, and NaN where it never reaches zero."""
    low, high, at_low, at_high = _bracket(function, _NEAR, slice(None))
    roots = np.where(at_low >= 0, 0.0, np.nan)
    if len(left := np.flatnonzero((at_high < 0) & (at_low < 0))):
        low[left], high[left], at_low[left], at_high[left] = _bracket(function, _FAR, left)

    # The Anderson-Björck method: false position that shrinks the end which stays.
    which = np.flatnonzero((at_low < 0) & (at_high >= 0))
    kept, newest, at_kept, at_newest = low[which], high[which], at_low[which], at_high[which]
    for _ in range(100):
        if not len(which):
            break
        trial = newest - at_newest * (newest - kept) / (at_newest - at_kept)
        value = function(trial, which if len(which) < count else slice(None))
        crossed = value * at_newest < 0
        shrink = 1 - value / np.where(at_newest == 0, 1, at_newest)
        kept = np.where(crossed, newest, kept)
        at_kept = np.where(crossed, at_newest, at_kept * np.where(shrink > 0, shrink, 0.5))
        moving = (np.abs(trial - newest) > 1e-11 * trial) | (np.abs(value) > 1e-6 * np.abs(at_kept))
        moving &= (value != 0) & (np.abs(trial - kept) > 1e-13 * trial)
        roots[which], newest, at_newest = trial, trial, value
        if not moving.all():
            which, kept, newest = which[moving], kept[moving], newest[moving]
            at_kept, at_newest = at_kept[moving], at_newest[moving]
    return roots


def _bracket(function: Functions, rungs: Array, which: Indices | slice) -> tuple[Array, Array, Array, Array]:
    """The rungs on each side of the first change of sign, and the values there."""
    values = function(rungs[:, None], which)
    after = np.maximum((values >= 0).argmax(axis=0), 1)
    columns = np.arange(values.shape[1])
    return rungs[after - 1], rungs[after], values[after - 1, columns], values[after, columns]
