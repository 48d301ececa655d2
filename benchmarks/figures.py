"""Printing each figure beside its target, as a row of a Markdown table."""

missed: list[str] = []


def report(
    what: str,
    value: float,
    unit: str,
    detail: str,
    most: float | None = None,
    least: float | None = None,
) -> None:
    met = value <= most if most is not None else least is None or value >= least
    target = (
        f"≤ {most:g}{unit}"
        if most is not None
        else f"≥ {least:g}{unit}"
        if least is not None
        else ""
    )
    print(
        f"| {what} | {value:.3g}{unit}{'' if met else ' MISSED'} | {target} | {detail} |",
        flush=True,
    )
    if not met:
        missed.append(what)
