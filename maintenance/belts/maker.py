"""The belt maker's own figures, for any belt."""

from .drive import Drive
from .targets import Figures
from .wording import Working, refusal


def figures(drive: Drive, working: Working) -> Figures:
    """Forces are taken as the gauge should read them: for a band, the whole band's."""
    low, high = drive.need("target_min", "target_max")
    new = drive.target_new or high
    if high < low:
        raise refusal("target_max", "target_order", other="target_min")
    if new < high:
        raise refusal("target_new", "target_order", other="target_max")
    if new > high and drive.marking.aramid:
        raise refusal("target_new", "aramid_new")
    working.add("maker_min", low, drive.target_measure)
    working.add("maker_max", high, drive.target_measure)
    if drive.target_measure == "frequency":
        return {"hz_min": low, "hz_max": high, "hz_new": new}
    return {
        "p_min": low / drive.ribs,
        "p_max": high / drive.ribs,
        "p_new": new / drive.ribs,
        "gauge_min": low,
        "gauge_max": high,
        "gauge_new": new,
        "deflection": drive.target_deflection,
    }
