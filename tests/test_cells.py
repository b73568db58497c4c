"""A spreadsheet's error cells and merged cells."""

import io

import pytest
import xlsxwriter
import xlwt

from engine import InputError

from .timetables import read, said, two_legs


def locked_xlsx(fault):
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for row, line in enumerate(two_legs("locked", "", "").split("|"), 2):
            sheet.write_row(row, 2, line.split(","))
        sheet.merge_range("H4:H5", "both") if fault == "merged" else sheet.write_formula("H5", "=A1", None, fault)
    return buffer.getvalue()


def locked_xls(fault):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("Empty")
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for row, line in enumerate(two_legs("locked", "", "").split("|"), 2):
        for column, cell in enumerate(line.split(","), 2):
            sheet.write(row, column, cell) if cell else None
    code = {"#N/A": "#N/A!"}.get(fault, fault)
    sheet.write_merge(3, 4, 7, 7, "both") if fault == "merged" else sheet.row(4).set_cell_error(7, code)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("workbook", [locked_xlsx, locked_xls])
def test_error_cells_and_merged_cells_unlock_nothing(workbook):
    for error in ("#REF!", "#N/A", "#DIV/0!"):
        with pytest.raises(InputError, match=f'row 5, locked, value "{error}"'):
            read(workbook(error))
    case = read(workbook("merged"))
    assert case.schedule["locked"].to_list() == ["both", "both"]
    assert 'row 5, locked, value "both": This cell is merged' in said(case)


def test_an_error_cell_is_no_tail():
    with pytest.raises(InputError, match='row 3, tail, value "#REF!"'):
        read(two_legs("tail", "N1", "#REF!"))
