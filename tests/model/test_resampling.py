import numpy as np
import pytest

from spaem_core import InputError, fit, load_dataset
from spaem_core.model.resampling import resample


def test_resampling_is_sure_of_the_core_and_doubts_the_border():
    result = fit(load_dataset("karate"), 2)
    found = resample(result, 200, workers=1)
    assert found.stability[[0, 16, 33]].min() > 0.97 and 0.3 < found.stability[2] < 0.9
    share, low, high = (each.toarray()[8] for each in (result.shares, found.low, found.high))
    assert (low < share - 0.1).all() and (share + 0.1 < high).all()
    assert np.array_equal(*(resample(result, 10, workers=each).stability for each in (1, 2)))
    with pytest.raises(InputError, match="memory"):
        resample(result, 10**9)
