"""Prints each measurement and its target as a row of a Markdown table."""

missed: list[str] = []


def report(
    what: str,
    value: float,
    unit: str,
    detail: str,
    at_most: float | None = None,
    at_least: float | None = None,
) -> None:
    met = value <= at_most if at_most is not None else at_least is None or value >= at_least
    target = (
        f"≤ {at_most:g}{unit}"
        if at_most is not None
        else f"≥ {at_least:g}{unit}"
        if at_least is not None
        else ""
    )
    print(
        f"| {what} | {value:.3g}{unit}{'' if met else ' MISSED'} | {target} | {detail} |",
        flush=True,
    )
    if not met:
        missed.append(what)
