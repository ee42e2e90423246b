"""Whether Markov chains agree, and how many independent draws they are worth (Gelman and others, 2013).

Neither SciPy nor statsmodels has these two measures, and they are too short to install ArviZ for.
"""

import numpy as np

from xl_workforce.models.absence.history import Floats


def convergence(draws: Floats) -> tuple[Floats, Floats]:
    """Each quantity's split R-hat and effective number of draws, from draws × chains × quantities."""
    length = len(draws) // 2
    halves = np.concatenate([draws[:length], draws[-length:]], axis=1)
    means = halves.mean(axis=0)
    within = halves.var(axis=0, ddof=1).mean(axis=0)
    total = within * (length - 1) / length + means.var(axis=0, ddof=1)

    power = (np.abs(np.fft.rfft(halves - means, 2 * length, axis=0)) ** 2).mean(axis=1)
    autocovariance = np.fft.irfft(power, axis=0)[: length - length % 2] / (length - 1)
    correlation = 1 - (within - autocovariance) / total
    # Geyer's rule: add up pairs of lags while they stay positive and falling.
    pairs = np.maximum(np.minimum.accumulate(correlation[::2] + correlation[1::2]), 0)
    return np.sqrt(total / within), length * halves.shape[1] / np.maximum(2 * pairs.sum(axis=0) - 1, 1)
