import io
import zipfile

import openpyxl
import pytest
from odf import opendocument, table, text

from ordinal_mms import InputError
from ordinal_mms.readers.files import parse_instance

ROWS = [["who", "x", "y", "z"], ["Uma", 8, 5, 3], ["Vic", 4, 9, 2]]
TWO = ((8, 5, 3), (4, 9, 2))


def book_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book, old=b"", new=b""):
    plain, changed = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return changed.getvalue()


def read(data, **options):
    return parse_instance(data, "", options).valuations


def test_hidden_rows_and_columns_are_asked_about():
    book = book_of([*ROWS, ["Wes", 1, 7, 7]])
    book.active.row_dimensions[4].hidden = True
    book.active.column_dimensions.group("C", "D", hidden=True)
    with pytest.raises(InputError, match=r"Row 4 \('Wes'\) is hidden.*Column C .*Column D"):
        read(saved(book))
    assert read(saved(book), hidden="drop", transpose=False) == ((8,), (4,))
    assert read(saved(book), hidden="keep") == (*TWO, (1, 7, 7))
    assert read(saved(book), hidden="drop", keep=["y", "z"]) == TWO


def test_a_hidden_row_of_a_long_table():
    book = book_of([["agent", "good", "value"], ["U", "x", 1], ["U", "x", 8], ["U", "y", 5]])
    book.active.row_dimensions[2].hidden = True
    with pytest.raises(InputError, match="Row 2 is hidden"):
        read(saved(book))
    assert read(saved(book), hidden="drop") == ((8, 5),)


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_never_read_unasked(state):
    book = book_of(ROWS)
    old = book.create_sheet("Old")
    old.append([6, 1, 1])
    old.sheet_state = state
    instance = parse_instance(saved(book), "", {})
    assert instance.valuations == TWO
    assert "'Old'" in instance.reading.notes[0]
    assert read(saved(book), sheet="Old") == ((6, 1, 1),)
    book.active.delete_rows(2, 2)
    with pytest.raises(InputError, match=r"Only hidden sheets.*`sheet"):
        read(saved(book))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["Wes", 1, "#REF!", 2], "Row 4, column C: the cell holds the error #REF!"),
        (["#N/A"] * 4, "Row 4, column A: the cell holds the error #N/A"),
        (["Wes", "=B2", "=C2", "=D2"], "Row 4, column B: the formula has no stored result"),
        (["=A2", "=B2", "=C2", "=D2"], "Row 4, column A: the formula has no stored result"),
    ],
)
def test_a_cell_with_no_value_is_neither_empty_nor_zero(row, cause):
    data = saved(book_of([*ROWS, row]))
    with pytest.raises(InputError, match=cause):
        read(data, empty="zero")
    assert read(data, drop="row 4") == TWO


def test_formulas_count_only_if_they_were_computed():
    book = book_of([*ROWS[:2], ["Vic", 4, "=C2+4", 2]])
    empty = b"<v />" if b"<v />" in saved(book) else b"<v></v>"
    assert read(saved(book, empty, b"<v>9</v>")) == TWO
    with pytest.raises(InputError, match="no stored result"):
        read(saved(book, empty, b"<v>0</v>"))
    book.calculation.fullCalcOnLoad = False
    assert read(saved(book, empty, b"<v>0</v>"))[1] == (4, 0, 2)


def test_totals_that_were_never_computed_can_be_dropped():
    assert read(saved(book_of([*ROWS, ["Total", *["=SUM(B2:B3)"] * 3]])), totals="drop") == TWO


def ods(last, **style):
    book, sheet, data = opendocument.OpenDocumentSpreadsheet(), table.Table(name="S"), io.BytesIO()
    for cells in [*ROWS, last]:
        row = table.TableRow(**(style if cells is last else {}))
        for given in cells:
            if str(given).startswith("="):
                cell = table.TableCell(formula=f"of:{given}")
            elif isinstance(given, str):
                cell = table.TableCell(valuetype="string")
                cell.addElement(text.P(text=given))
            else:
                cell = table.TableCell(valuetype="float", value=given)
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(data)
    return data.getvalue()


def test_ods_has_the_same_care():
    hidden = ods(["Wes", 1, 7, 7], visibility="collapse")
    with pytest.raises(InputError, match=r"Row 4 \('Wes'\) is hidden"):
        read(hidden)
    assert read(hidden, hidden="drop") == TWO
    with pytest.raises(InputError, match="Row 4, column A: the formula has no stored result"):
        read(ods(["=[.A2]"] * 4))
