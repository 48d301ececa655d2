"""V-belt calculations. This package has no web or database code.

>>> targets = calculate(belt="C162", belts=6, driver=10, driven=30, center=50, rpm=1750,
...                     design_power=125)
>>> limits_for(targets).in_words()
'10.7–15.4 lbf'
>>> judge([9.5], limits_for(targets)).verdict
'loose'
"""

from .drive import Drive, read_drive
from .tension.limits import Limits, limits_for
from .tension.methods import targets_for
from .tension.targets import Targets
from .tension.verdict import Judgement, judge
from .wording import InputError

__all__ = [
    "Drive",
    "InputError",
    "Judgement",
    "Limits",
    "Targets",
    "calculate",
    "judge",
    "limits_for",
    "read_drive",
    "targets_for",
]


def calculate(**fields: object) -> Targets:
    """Calculate a drive's tension targets from its fields, as numbers or text.

    Raises InputError.
    """
    return targets_for(read_drive(fields))
