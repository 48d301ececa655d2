"""Generates repeatable random drives and typed text, both valid and invalid, for tests."""

import random

from maintenance.belts.geometry import belt_length
from maintenance.belts.parsing.fields import choices_for

_SECTIONS = {
    "A": 3,
    "AX": 3,
    "AP": 3,
    "B": 5,
    "BX": 4,
    "C": 9,
    "CX": 7,
    "CP": 9,
    "D": 13,
    "DX": 13,
    "3V": 3,
    "3VX": 3,
    "5V": 7,
    "5VX": 5,
    "5VP": 7,
    "5VA": 7,
    "8V": 13,
    "8VX": 13,
    "8VK": 13,
    "13C": 3,
    "16CX": 5,
    "22C": 9,
    "32C": 14,
    "9N": 3,
    "15NA": 7,
    "25N": 13,
}
SLASHED = [
    "30/40",
    "20/25/30",
    "40/30 hp",
    "3/5",
    "1/3",
    "3/4",
    "7-1/2",
    "7-1/2/10",
    "2 5/8",
    "12/16",
]
_PIECES = [
    *"0123456789" * 3,
    *"ABCDKLMNPRVXH",
    *"  --//,,..'\"",
    "½",
    "⅜",
    "″",
    "’",
    "×",
    "e",
    "mm",
    "ft",
    "in",
    "kg",
    "N",
    "Hz",
    "hp",
    "kW",
    "5V",
    "8V",
    "22C",
    "15N",
    "SP",
    "BELT",
    "BAND",
    "Acme ",
    "000",
    "１",
    "\u00a0",
]


def drive(rng):
    line = rng.choice(list(_SECTIONS))
    small = round(_SECTIONS[line] * rng.uniform(0.85, 1.8), 2)
    large = round(small * rng.choice([1, rng.uniform(1, 6)]), 2)
    center = round((large + small) * rng.uniform(0.48, 1.6), 1)
    per_number = (
        1 / 25.4
        if line[-1] != "V" and line[:2] in ("13", "16", "22", "32", "9N", "15", "25")
        else 0.1
        if "V" in line
        else 1
    )
    number = round(belt_length(center, large, small) * rng.uniform(0.97, 1.02) / per_number)
    power = round(small**2 * rng.uniform(0.05, 1.5), 1)
    driver, driven = (small, large) if rng.random() < 0.8 else (large, small)
    fields = {
        "belt": rng.choice(["", "", "", "3/", "5R"]) + line + rng.choice([str(number)] * 5 + [""]),
        "belts": rng.choice([1, 1, 2, 3, 9]),
        "driver": driver,
        "driven": driven,
        "rpm": rng.choice([700, 1160, 1750, 3500]),
        **rng.choice(
            [{"center": center}] * 4
            + [{"span": center * 0.95}, {"center": center, "span": center * 0.9}, {}]
        ),
        **rng.choice(
            [
                {"design_power": power},
                {"power": power, "service_factor": 1.4},
                {
                    "power": power,
                    "service": rng.choice(list(choices_for("service"))),
                    "prime_mover": rng.choice(list(choices_for("prime_mover"))),
                },
                {"peak_torque": 160000, "spm": 8.5},
                {"pumping_unit": rng.choice(["C-114D-143-64", "160D", "161"]), "spm": 11},
                {"flow": 120, "pressure": 900},
                {"flow": 60, "pressure": 2000, "service": rng.choice(["triplex_pump", "mixer"])},
            ]
        ),
    }
    extras = [
        {"flat": True},
        {"diameters": "outside"},
        {"aramid": True},
        {"aramid": False},
        {"peak_power": power * 2},
        {"mass": 0.2},
        {"hours_per_day": 8},
        {"idler": "tight_outside"},
        {"power": 10},
        {"motor_load": 80},
        {"gear_ratio": 30},
        {"idler_diameter": 8},
        {"slack_length": 150},
        {"method": "table"},
        {"ribs": 3},
        {"rpm": ""},
        {"belt": "SPB 2500"},
        {"method": "maker", "target_min": 12, "target_max": 18},
        {"method": "maker", "target_min": "40 Hz", "target_max": 48, "driver": ""},
    ]
    for extra in extras:
        fields |= extra if rng.random() < 0.06 else {}
    if rng.random() < 0.4:
        units = {
            "driver": "in",
            "driven": "in",
            "center": "in",
            "span": "in",
            "power": "hp",
            "design_power": "hp",
            "peak_torque": "in-lb",
            "flow": "gpm",
            "pressure": "psi",
        }
        fields |= {
            name: f"{fields[name]} {unit}" for name, unit in units.items() if fields.get(name)
        } | {"units": "si"}
    return fields


def drives(count, seed=1):
    rng = random.Random(seed)
    return [drive(rng) for _ in range(count)]


def random_texts(count, seed=1):
    rng = random.Random(seed)
    return ["".join(rng.choices(_PIECES, k=rng.randint(1, 7))) for _ in range(count)]


_OTHER_BELTS = ["SPZ", "SPA", "SPB", "SPC", "XPZ", "XPA", "XPB", "XPC", "3/SPB", "SPBP", "2 SPA"]
_RIBBED = ["490J8", "6PJ1200", "990L10", "12PM2845", "6PK1200", "4L500", "300L075", "PJ1016"]
_SHEAVES = ["3C110", "2-B-124-SK", "6-5V-925-R", "5V9253", "8V63010", "5V925", "SPZ 100-2-1610"]
_SHEAVES += ["BK50", "2VP60", "3B5V74", "9.4 OD", '12" p.d.', "9.4 x 1-1/8", "3 x 12.4", "4/5V12.5"]
_COUNTED = ["(3) {}", "{} (qty 2)", "4 ea {}", "{}, matched set of 2", "2 x {}", "{} 4 belts"]
_COUNTED += ["{} 4 rib", "3-groove {}", "{} (2 strand)"]


def field_drive(rng):
    """Return a drive as entered in the field: any method, any markings, and maybe incomplete."""
    fields = drive(rng)
    small, large = sorted(round(rng.uniform(1.2, 16) * ratio, 1) for ratio in (1, 2))
    other = {"driver": small, "driven": large, "center": "", "span": "", "units": "us"}
    length = belt_length(1.5 * large, large, small)
    band = {"belt": "4/" + rng.choice(["B", "C", "CX", "5V", "8V", "3V", "A"])}
    band |= {"center": 1.5 * large, "slack_length": round(length)}
    fields |= rng.choice(
        [
            {"method": "carlisle"},
            {"method": "average"},
            other | band | {"method": "elongation"},
            other | {"belt": rng.choice(_OTHER_BELTS) + str(round(length * 25.4))},
            other | {"belt": rng.choice(_RIBBED), "driven": small + 1},
            {rng.choice(["driver", "driven", "driver_marking"]): rng.choice(_SHEAVES)},
            {"belt": rng.choice(_COUNTED).format(fields["belt"])},
        ]
    )
    omit_rate = rng.choice([0, 0, 0.15, 0.6])
    return {name: value for name, value in fields.items() if rng.random() >= omit_rate}


def field_drives(count, seed=1):
    rng = random.Random(seed)
    return [field_drive(rng) for _ in range(count)]
