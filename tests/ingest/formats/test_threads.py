"""The bench answers each request in a thread of its own, and several may read one workbook."""

from concurrent.futures import ThreadPoolExecutor

import xlsxwriter

from ingest.reading import read_file


def test_one_workbook_is_read_by_several_threads_at_once(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "journal.xlsx") as book:
        for number in range(6):
            tab = book.add_worksheet()
            tab.write_row(0, 0, ["Load (kN)", "D1 (mm)"])
            tab.write_column(1, 0, range(400))
            tab.write_column(1, 1, [number] * 400)

    def dials(_):
        return [next(table.batches())[1][0].as_py() for table in read_file(path).tables]

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(dials, range(12))) == [[0, 1, 2, 3, 4, 5]] * 12
