import pytest

from warehouse import ResultsError, open_results
from warehouse.references import Reference, match_references, read_references


def read(tmp_path, content):
    (tmp_path / "mine.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_references(tmp_path / "mine.csv")


@pytest.mark.parametrize(
    "content",
    [
        "instance,best_known\nZürich,1234.5\n",
        "\ufeffInstance;Best known;note\r\n\r\n Zürich ; 1234,5 ;x\r\nBern;;\r\n",
        "instance\tbest_known\nZu\u0308rich\t1.2345e3\n".encode("utf-16"),
        'Our values\nbest_known,instance\n"1234.5","Zürich"\n1234.50,Zürich',
    ],
)
def test_the_forms_that_spreadsheets_save(tmp_path, content):
    assert read(tmp_path, content) == {"Zürich": Reference(1234.5, False, "mine.csv")}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,value\na,1\n", "need a header with the columns instance and best_known"),
        ("instance,best_known\n", "holds no reference value"),
        ("instance,best_known\na,1\nb,-3\n", "line 3: best_known must be a plain number"),
        ("instance,best_known\na,1e999\n", "line 2: best_known must be a plain number"),
        ("instance,best_known\na,1,234\n", "line 2: there are more cells than columns"),
        ('instance,best_known\na,"1,234"\n', "line 2: best_known must be a plain number"),
        ("instance;best_known\na;1.234\n", "line 2: '1.234' may be thousands or a fraction"),
        ("instance;best_known\na;1.234\nb;7,5\n", "line 2: best_known must be a plain number"),
        ("instance,best_known\na,1\na,2\n", "line 3: 'a' appears twice"),
        ("instance,best_known,optimal\na,1,perhaps\n", "line 2: optimal is true or false"),
        ("instance,best_known\nZürich,1\n".encode("cp1252"), "line 2: this is not UTF-8"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_line(tmp_path, content, message):
    with pytest.raises(ResultsError, match=message):
        read(tmp_path, content)


def test_a_case_may_go_without_its_suite_unless_two_suites_have_it():
    given = {name: Reference(1, False, "") for name in ("a", "b")}
    matched, sentence = match_references(given, ["one/a", "one/b", "two/b"], "mine.csv")
    assert list(matched) == ["one/a"]
    assert sentence.startswith("No instance matches 1 name in mine.csv: 'b'.")


def test_own_values_take_the_place_of_stored_ones(example, tmp_path):
    read(
        tmp_path,
        "instance,best_known,optimal,source\nknown,102,,Our paper\nopen,40,yes,\nbeaten,200,yes,\nlots,1,,\n",
    )
    with open_results(*example.folders, reference=tmp_path / "mine.csv") as results:
        query = "SELECT instance, reference, reference_kind, best_known_source FROM instances ORDER BY 1"
        assert results.sql(query).rows == [
            ("beaten", 200, "best known", "mine.csv"),  # A run refutes that it is optimal.
            ("known", 102, "best known", "Our paper"),
            ("lost", 10, "best found", None),
            ("open", 40, "optimum", "mine.csv"),
        ]
        assert [row["gap_pct"] for row in results.table("best").records()][2] == 25
        (warning,) = results.warnings()
    assert warning.endswith("mine.csv: 'lots'. Did you mean 'lost'?")


@pytest.mark.parametrize(("reference", "message"), [("best-fund", "Did you mean"), ("no.csv", "Cannot read")])
def test_a_reference_that_is_neither_a_word_nor_a_file_is_refused(example, reference, message):
    with pytest.raises(ResultsError, match=message):
        open_results(*example.folders, reference=reference)
