"""Choosing the analysis that fits a sample."""

import warnings

from lehrmodul._errors import DataWarning
from lehrmodul.analysis.messages import fault
from lehrmodul.analysis.one_response import OneResponse, analyse_one
from lehrmodul.analysis.sample import Sample
from lehrmodul.analysis.settings import Settings
from lehrmodul.analysis.several_responses import SeveralResponses, analyse_several

Analysis = OneResponse | SeveralResponses


def analyse(sample: Sample, settings: Settings) -> Analysis:
    """Run the analysis; what the reference warns of becomes a note of the result."""
    if settings.interaction and sample.block is None:
        raise fault("interaction-without-block")
    result: Analysis
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        if len(sample.responses) > 1:
            result = analyse_several(sample, settings)
        else:
            result = analyse_one(sample, settings)
    for warning in caught:
        if isinstance(warning.message, DataWarning):
            result.notes.append(warning.message)
        else:
            warnings.warn(warning.message, stacklevel=2)
    return result
