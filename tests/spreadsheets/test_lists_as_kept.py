"""Tests the untidy lists that people really keep: what is read, and what is asked about."""

import pytest

from maintenance.belts import InputError
from maintenance.spreadsheets.import_drives import import_drives
from maintenance.spreadsheets.import_records import import_records
from maintenance.spreadsheets.questions import UnresolvedColumnsError
from tests.spreadsheets.lists import fleet, history, lines


@pytest.mark.parametrize(
    ("headers", "row", "field", "value"),
    [
        ("Name", "EF-1", "name", "EF-1"),
        ("Name,Belts per drive", "EF-1,2\nTotal belts,2", "belts", 2),
        ("Name,Belt size", "EF-1,(2) B-52", "belts", 2),
        ("QTY,Name,Belt,Belt QTY per Unit", "1,EF-1,B75,3", "belts", 3),
        ("Name,Filter size,Qty,Belt size,Qty", "EF-1,20x20,8,B75,2", "belts", 2),
        ("Qty,Belt size,Name", "2,B75,EF-1", "belts", 2),
        ("Name,RPM,Motor RPM", "EF-1,762,1750", "rpm", 1750),
        ("Name,CFM,RPM,Fan RPM", "EF-1,8000,1400,762", "rpm", 1400),
        ("Name,Belt,RPM", "EF-1,B75,1725", "rpm", 1725),
        ("Name,SF,Service factor", "EF-1,1.15,1.3", "service_factor", 1.3),
        ("Name,SF", "EF-1,1.6", "service_factor", 1.6),
        ("Well_Name,API_WellNo,Section", "Well 1,31000000010000,12", "belt", None),
        ("Well_Name,API_WellNo,Section", "Well 1,31000000010000,12", "asset", "31000000010000"),
        ("Name,Section,Belts", "EF-1,B,2", "belt", "B"),
        ("Name,Surface_latitude,Surface_longitude", "W,42.1,-78.5", "longitude", -78.5),
        ("Tag,Equipment", "AHU-01,Supply fan", "asset", "AHU-01"),
        ("Asset,Belt", "AHU-01,B75", "name", "AHU-01"),
        ("Asset No,Belt", "004512,B75", "name", "004512"),
        ("Description,Building,Belt #,No. Belts", "AHU-1,Main,B75,2", "site", "Main"),
        ("Name,Notes,Remarks", "EF-1,Ladder,Key", "notes", "Ladder\nKey"),
        *(("Name,Center", f"EF-1,{cell}", "center", None) for cell in ("?", "TBD", "unknown", "—")),
        *(("Name,Center", f"EF-1,{cell}", "center", 24) for cell in ("~24", "24 approx", "24?")),
        ("Name,Equipment type,Motor HP", "EF-1,Exhaust Fan,7.5", "service", "small_fan"),
        ("Name,Equipment type,Motor kW", "EF-1,AHU,11", "service", "large_fan"),
        ("Name,Well_Status", "W,P&A", "status", "retired"),
        ("Name,Fan sheave", "EF-1,2BK120H", "driven_marking", "2BK120H"),
    ],
)
def test_a_column_that_is_clear_from_context_is_read(db, load, headers, row, field, value):
    assert load(import_drives, lines(headers, row)).saved
    assert fleet(db, field) == [(value,)]


@pytest.mark.parametrize(
    ("headers", "row", "label", "field"),
    [
        ("Name,CFM,RPM", "EF-1,8000,1150", "RPM", "rpm"),
        ("Name,Belt,RPM", "EF-1,B75,762", "RPM", "rpm"),
        ("Name,Filter size,Qty,Belt size", "EF-1,20x20,8,B75", "Qty", "belts"),
        ("Qty,Name,Belt size", "1,EF-1,B75", "Qty", "belts"),
        ("Name,Motor HP,SF", "EF-1,50,1.15", "SF", "service_factor"),
        ("Name,Volts,FLA,Service factor", "EF-1,460,60,1.0", "Service factor", "service_factor"),
        ("Name,Section", "Well 1,A", "Section", "belt"),
        ("Name,Motor", "EF-1,7.5", "Motor", "power"),
    ],
)
def test_a_header_with_two_meanings_is_asked_about(db, load, headers, row, label, field):
    with pytest.raises(UnresolvedColumnsError) as asked:
        load(import_drives, lines(headers, row))
    assert [question.key for question in asked.value.questions] == [label]
    load(import_drives, lines(headers, row), columns={label: ""})
    assert fleet(db, field) == [(None,)]
    load(import_drives, lines(headers, row), columns={label.lower(): field})
    assert fleet(db, field) != [(None,)]


def test_headers_that_are_all_unknown_can_be_chosen(db, load):
    content = lines("Riemenliste", "Anlage;Riemen;Scheibe (mm)", "Lüfter;B75;127")
    with pytest.raises(UnresolvedColumnsError) as asked:
        load(import_drives, content)
    assert [column.samples for column in asked.value.columns] == [["Lüfter"], ["B75"], ["127"]]
    with pytest.raises(InputError, match="no column “anlge”"):
        load(import_drives, content, columns={"Anlge": "name"})
    load(import_drives, content, columns={"Anlage": "name", "Riemen": "", "Scheibe (mm)": "driver"})
    assert fleet(db, "name", "driver") == [("Lüfter", pytest.approx(5))]


def test_each_unknown_word_is_asked_once(db, load):
    content = lines("Name,Equipment type", "A,Pump", "B,pump", "C,Widget", "D,Pumpjack")
    report = load(import_drives, content)
    assert [question.key for question in report.questions.values()] == [
        "service:Pump",
        "service:Widget",
    ]
    load(import_drives, content, values={"service:Pump": "rotary_pump", "service:Widget": ""})
    assert fleet(db, "service") == [("rotary_pump",), ("rotary_pump",), (None,), ("beam_pump",)]


@pytest.mark.parametrize(
    ("cells", "key", "answer", "belt", "strands"),
    [
        ("(3) B75,1", "belts:conflict", "marking", "(3) B75", 3),
        ("(3) B75,1", "belts:conflict", "column", "B75", 1),
        ("B75 x 2,1", "belts:B75 x 2", "belts", "B75", 2),
        ("3/B75,3", "belts:3/B75", "belts", "B75", 3),
        ("3/B75,3", "belts:3/B75", "band", "3/B75", 1),
        ("3/B75,3", "belts:3/B75", "bands", "3/B75", 3),
    ],
)
def test_conflicting_belt_counts_are_asked_about(db, load, cells, key, answer, belt, strands):
    content = lines("Name,Belt size,Qty", f"EF-1,{cells}")
    assert [question.key for question in load(import_drives, content).questions.values()] == [key]
    load(import_drives, content, values={key: answer})
    assert fleet(db, "belt", "belts") == [(belt, strands)]


def test_heading_rows_ditto_marks_and_a_rule_under_the_headers(db, load):
    rows = ["North lease,,", "W1,C210,4", 'W2,"""",〃', "Site: South,,", "W1,ditto,3"]
    load(import_drives, lines("Well,Belt,Qty", "----,----,---", *rows))
    assert fleet(db, "site", "name", "belt", "belts") == [
        ("North lease", "W1", "C210", 4),
        ("North lease", "W2", "C210", 4),
        ("South", "W1", "C210", 3),
    ]
    assert "there is none" in load(import_drives, lines("Well,Belt", "W9,same")).problems[0].text


def test_a_row_of_one_cell_is_a_drive_unless_it_may_be_a_heading(db, load):
    assert load(import_drives, lines("Name,Site,Belt", "Pump 1,,", "Pump 2,North,B75")).counts == {
        "added": 2
    }
    for rows in (["Pump 3,", "Pump 4,B75"], ["Pump 4,B75", "Printed 14 March,"]):
        with pytest.raises(UnresolvedColumnsError, match="only one cell"):
            load(import_drives, lines("Name,Belt", *rows))
    load(import_drives, lines("Name,Belt", *rows), values={"row:*": "ignore"})
    assert fleet(db, "name") == [("Pump 1",), ("Pump 4",), ("Pump 2",)]


def test_chinese_text_is_not_saved_garbled(db, load):
    content = "Name,Belt\n空压机,B75".encode("gbk")
    with pytest.raises(InputError, match="encoding"):
        load(import_drives, content)
    load(import_drives, content, encoding="gbk")
    assert fleet(db, "name") == [("空压机",)]


def test_work_orders_keep_their_own_words_and_find_a_drive_by_its_number(db, load, register):
    register(asset="A-7")
    rows = [
        "Pump 1,3/14/2025,PM,Tightened belts",
        "a-7,3/15/2025,Belt change,",
        "A-7,3/16/2025,Lube,",
    ]
    content = lines("Asset,Completed Date,Work Type,Comments", *rows)
    assert list(load(import_records, content).questions) == ["kind:lube"]
    load(import_records, content, values={"kind:Lube": "note"})
    assert [(record.content.kind, record.content.note) for record in history(db)] == [
        ("note", "PM\nTightened belts"),
        ("install", ""),
        ("note", "Lube"),
    ]


@pytest.mark.parametrize("day", ["1970-01-01", "1/1/1900", "12/31/1969"])
def test_a_placeholder_date_is_refused(load, register, day):
    register()
    report = load(import_records, lines("Name,Date,Reading", f"Pump 1,{day},12"))
    assert "for no date" in report.problems[0].text


def test_mixed_one_cell_headings_and_drives_are_each_asked_about(db, load):
    content = lines("Well,Belt", "Ridge lease,", "W1,C180", "W2,", "W3,C180", "Compressor,")
    with pytest.raises(UnresolvedColumnsError) as asked:
        load(import_drives, content)
    assert len(asked.value.questions) == 3
    load(import_drives, content, values={"row:Ridge lease": "site", "row:*": "drive"})
    assert fleet(db, "site") == [("Ridge lease",)] * 4


@pytest.mark.parametrize(
    ("answer", "sites"), [("above", ["N", "N", "S", "S"]), ("none", ["", "", "N", "S"])]
)
def test_a_site_written_once_for_its_group_is_asked_about(db, load, answer, sites):
    content = lines("Site,Name,Belt", "N,P1,B75", ",P2,B80", "S,P3,C120", ",P4,C144")
    with pytest.raises(UnresolvedColumnsError, match="written once"):
        load(import_drives, content)
    load(import_drives, content, values={"site:empty": answer})
    assert fleet(db, "site") == [(site,) for site in sites]


def test_a_heading_with_a_remark_is_asked_about_and_a_bad_drive_affects_no_other(db, load):
    rows = ["Ridge lease,", "W1,C180", "Creek lease,12 wells", "W2,C180", "Mesa lease,"]
    content = lines("Well,Belt", *rows, "Rig 7 pump,B7S", "Rig 7 fan,B75", "W3,C180")
    with pytest.raises(UnresolvedColumnsError) as asked:
        load(import_drives, content, skip_bad=True)
    assert [each.key for each in asked.value.questions] == ["row:Creek lease", "row:Rig 7 pump"]
    answers = {"row:Creek lease": "site", "row:Rig 7 pump": "drive"}
    assert load(import_drives, content, values=answers, skip_bad=True).counts["refused"] == 1
    assert fleet(db, "site", "name") == [
        ("Creek lease", "W2"),
        ("Mesa lease", "Rig 7 fan"),
        ("Mesa lease", "W3"),
        ("Ridge lease", "W1"),
    ]
