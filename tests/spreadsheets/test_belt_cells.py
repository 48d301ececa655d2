"""Tests that any word that could change the count or kind of belt is read or asked about."""

import pytest

from maintenance.spreadsheets.import_drives import import_drives
from tests.spreadsheets.lists import fleet, lines, stored


def belts_of(db):
    (drive,) = stored(db).values()
    return drive.revision.fields["belts"], drive.revision.targets.marking


@pytest.mark.parametrize(
    ("headers", "cells", "belts", "marking"),
    [
        *(
            ("Belt,Qty", f"{typed},1", 1, "4/B105")
            for typed in (
                "B105 4 rib",
                "B105 4-groove",
                "B105 (4 rib)",
                "4 rib B105",
                "B-105 4 band",
            )
        ),
        ("Belt,Qty", "5V1400 3-strand,1", 1, "3/5V1400"),
        ("Belts", "4-C195", 4, "C195"),
        ("Belts", "5 C-195", 5, "C195"),
        ("Belts", "4/C195", 1, "4/C195"),
        ("Belt", "SPB 2500 x 3", 3, "SPB2500"),
        ("Belt", "A-46 x1", 1, "A46"),
        ("Belt,Qty", "Gates C144 Hi-Power II,4", 4, "C144"),
        ("Belt,Qty", "B60 (63 in),2", 2, "B60"),
        ("Belt,Qty", "B60 cogged,2", 2, "BX60"),
        ("Belt,Qty", "BX60 cogged,2", 2, "BX60"),
        ("Belt type,Belt size,Qty", "Notched,B60,2", 2, "BX60"),
        ("Belt type,Belt size,Qty", "V-belt,B60,2", 2, "B60"),
        ("Belt size,Qty,Cogged", "B60,2,N", 2, "B60"),
        ("Belt size,Qty,Cogged", "B60,2,Y", 2, "BX60"),
    ],
)
def test_a_clear_marking_is_read_without_a_question(db, load, headers, cells, belts, marking):
    assert load(import_drives, lines(f"Name,{headers}", f"P,{cells}")).saved
    assert belts_of(db) == (belts, marking)


@pytest.mark.parametrize(
    ("headers", "cells", "key", "answer", "belts", "marking"),
    [
        ("Belt", "B60 double", "belt:B60 double", "2/B60", 1, "2/B60"),
        ("Belt", "B60 needs 3", "belt:B60 needs 3", "3 x B60", 3, "B60"),
        ("Belt,Qty", "B60 link belt,2", "belt:B60 link belt", "B60", 2, "B60"),
        ("Belt", "SPB2500 3 rib", "belt:SPB2500 3 rib", "3/SPB2500", 1, "3/SPB2500"),
        ("Belt", "C195-4", "belts:in the marking", "band", 1, "4/C195"),
        ("Belt", "C195 x 4", "belts:in the marking", "belts", 4, "C195"),
        ("Belt,Qty,Banded", "C195,4,yes", "belts:banded", "band", 1, "4/C195"),
    ],
)
def test_an_ambiguous_marking_is_asked_about(db, load, headers, cells, key, answer, belts, marking):
    content = lines(f"Name,{headers}", f"P,{cells}")
    (question,) = load(import_drives, content).questions.values()
    assert question.key == key
    assert answer in question.choices
    load(import_drives, content, values={key: answer})
    assert belts_of(db) == (belts, marking)


def test_a_section_and_a_length_in_two_columns_are_joined(db, load):
    content = lines("Name,Belt section,Belt length (mm),No. off", "P,SPB,2500,3")
    load(import_drives, content, columns={"Belt length (mm)": "belt_details"})
    assert belts_of(db) == (3, "SPB2500")


def test_a_direct_drive_is_left_out_and_listed(db, load):
    content = lines("Name,Drive,Belt,Qty", "A,Belt,B60,2", "B,Direct,,", "C,,Direct Drive,0")
    report = load(import_drives, content)
    assert fleet(db, "name") == [("A",)]
    assert [line.row for line in report.left_out] == [3, 4]


@pytest.mark.parametrize(("answer", "names"), [("skip", "AC"), ("measure", "ABC")])
def test_not_applicable_for_the_belt_is_asked_about_but_an_empty_cell_is_not(
    db, load, answer, names
):
    content = lines("Name,Site,Belt", "A,N,B60", "B,N,N/A", "C,N,")
    assert [line.row for line in load(import_drives, content).problems] == [3]
    load(import_drives, content, values={"belt:not given": answer})
    assert fleet(db, "name") == [(name,) for name in names]


def test_a_belt_in_the_notes_is_pointed_out(load):
    report = load(import_drives, lines("Name,Notes", "P,Belts: (3) 5VX710"))
    assert "Its notes name a belt" in report.warnings[0].text
