import gzip
import io
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instance_gen import InputError, InstanceOptions, generate, limits, read_instance
from instance_gen.json_format import to_json
from instance_gen.reading import Reader
from support.files import INPUTS, read, refusal, written

TABLE = (INPUTS / "customers.csv").read_text(encoding="utf-8")


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in TABLE.splitlines():
        book.active.append(line.split(","))
    book.save(file)
    return file.getvalue()


SAMPLES = [
    *(path.read_bytes() for path in sorted(INPUTS.glob("[cdfklpr]*"))),
    to_json(generate(customers=3)).encode(),
    to_json(generate(customers=3), explicit=True).encode(),
    b"0, 1, 1, 0\n1, 5, 2, 1\n2, 3, 9, 0\n3, 1, 1, 0\n",
    b"NUM DRONES,2\nDRONE SPEED,2\n0 1 1 0\n1 5 2 1\n",
    b"id,lat,lon,weight\ndepot,45.7,3.1,\na,45.8,3.2,4\n",
    gzip.compress(TABLE.encode(), mtime=0),
    workbook(),
    (INPUTS.parent / "fixtures/version-2.json").read_bytes(),
    (INPUTS.parent / "misread/foreign-json-a.geojson").read_bytes(),
    b"drones,2\nid,x,y,kg,earliest,latest,service,mode\ndepot,0,0,,8:00,5 PM,,\na,1,2,3,9h30,,0:05,drone\n",
    b"name;lat, lon;window;flag (0=drone)\nhub;45.1, 3;0-99;\na;45.2, 3;5-9;1\n",
    b"VEHICLE\nNUMBER CAPACITY\n3 50\nCUST NO. XCOORD. YCOORD. DEMAND READY\n0 0 0 0 0 99 0\n1 2 3 4 5 6 7\n",
    b"tiny EUC_2D 2 3\n1 0 0\n2 1 1\n",
]
MATRICES = [
    b",depot,a\ndepot,0,2\na,3,0\n",
    b"from,to,minutes\ndepot,a,2\na,depot,3\n",
    b"0 2\n3 0\n",
    b'{"durations": [[0, 2], [3, 0]]}',
    b'{"durations": [[0, 2], [3, 0]], "sources": [{"location": [1, 1]}, {"location": [0, 0]}]}',
    b"km,name,depot,b,a\ndepot,D,NA,1,2\nb,B,,,1\na,A,,,\n",
]
SCRAPS = [
    b"nan",
    b"-1",
    b"1e999",
    b"9" * 5000,
    b"null",
    b"EOF",
    b"[]",
    b"DEPOT_SECTION\n",
    b"\n\n",
    b"\xc2\xb2",
]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 9999),
        st.integers(0, 12),
        st.sampled_from([b"", *SCRAPS, *(bytes([byte]) for byte in b'\n\t ,;:".-0_')])
        | st.binary(max_size=3),
    ),
    min_size=1,
    max_size=3,
)


def mangled(data, edits):
    for place, length, scrap in edits:
        start = place % (len(data) + 1)
        data = data[:start] + scrap + data[start + length :]
    return data


@settings(max_examples=600)
@given(st.sampled_from(SAMPLES), EDITS, st.sampled_from([None, "file"]))
def test_a_mangled_file_gives_an_instance_or_our_own_error(tmp_path_factory, sample, edits, metric):
    path = written(tmp_path_factory.getbasetemp(), mangled(sample, edits))
    try:
        instance = read_instance(path, truck_metric=metric, rules=metric)
    except InputError as error:
        assert str(error).startswith(str(path))
        assert str(error).isprintable()
    else:
        assert instance.customers >= 1
        assert np.isfinite(instance.truck_times).all()


@settings(max_examples=200)
@given(st.sampled_from(MATRICES), EDITS)
def test_a_mangled_matrix_gives_an_instance_or_our_own_error(tmp_path_factory, sample, edits):
    folder = tmp_path_factory.getbasetemp()
    matrix = written(folder, mangled(sample, edits), "matrix")
    with suppress(InputError):
        assert read(folder, "id,x,y\ndepot,0,0\na,1,1\n", truck_matrix=matrix).truck_times.min() >= 0


@pytest.mark.parametrize("name", ["plain.vrp", "customers.csv"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_encoding_line_endings_and_file_name_make_no_difference(tmp_path, name, encoding, ending):
    original = read_instance(INPUTS / name)
    text = (INPUTS / name).read_text(encoding="utf-8").replace("\n", ending)
    copy = read_instance(written(tmp_path, text.encode(encoding), "copy.json"))
    assert (copy.content_hash, copy.ids) == (original.content_hash, original.ids)


def test_another_code_page_is_noted_and_can_be_named(tmp_path):
    data = "id,x,y\ndepot,0,0\nЛюдмилы,1,1\n".encode("cp1251")
    assert "--encoding" in read(tmp_path, data).notes[0]
    assert read(tmp_path, data, encoding="cp1251").ids[1] == "Людмилы"
    assert "no text encoding" in refusal(tmp_path, data, encoding="klingon")


def test_one_stray_byte_does_not_spoil_the_other_ids(tmp_path):
    data = "id,x,y\ndepot,0,0\nCôté,1,1\n".encode() + "Café,2,2\n".encode("cp1252")
    assert read(tmp_path, data).ids == ("depot", "Côté", "Café")


def test_the_fleets_of_one_reader_share_a_matrix_until_the_reading_differs(tmp_path):
    table = written(tmp_path, "id,x,y,weight\na,3,4,2\ndepot,0,0,\n")
    roads = {"truck_matrix": written(tmp_path, ",a,depot\na,0,120\ndepot,60,0\n", "roads.csv")}
    sweep = [{"trucks": 1, "payload": 1}, {"trucks": 2, "payload": 3}, {"trucks": 3, "payload": 3}]
    sweep += [{"drones": 2}, {"drones": 0}, {"matrix_unit": "seconds"}]
    reader = Reader()
    first, second, *_, last = instances = [
        reader.read(table, InstanceOptions(**roads, **one)) for one in sweep
    ]
    assert np.shares_memory(first.truck_times, second.truck_times)
    assert (first.eligible[1], second.eligible[1], last.truck_times[0, 1]) == (False, True, 1)
    for instance, options in zip(instances, sweep, strict=True):
        assert instance.content_hash == read_instance(table, **roads, **options).content_hash


def test_a_gzipped_file_is_read(tmp_path):
    path = written(tmp_path, gzip.compress((INPUTS / "plain.vrp").read_bytes()), "small.vrp.gz")
    assert (read_instance(path).name, read_instance(path).customers) == ("small", 7)


def test_input_past_the_limits_is_refused(tmp_path, monkeypatch):
    assert "10,000 customers" in refusal(tmp_path, "DIMENSION: 1000000000\nEDGE_WEIGHT_SECTION\n1 2 3")
    assert "10,000 customers" in refusal(tmp_path, "x,y\n" + "1,2\n" * 10_002)
    assert "10,000 customers" in refusal(tmp_path, '{"coordinates": [' + "[1,2]," * 10_001 + "[1,2]]}")
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10_000)
    assert "limit for a file" in refusal(tmp_path, " " * 10_001)
    assert "limit for a file" in refusal(tmp_path, gzip.compress(b" " * 10_001))
    assert "limit for a file" in refusal(tmp_path, workbook())


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (INPUTS / "plain.vpr", {}, "Did you mean '.*plain.vrp'"),
        ("pdstsp90/att48_0_80-s2-m1", {}, "Did you mean 'pdstsp-90/att48_0_80-s2-m1'"),
        ("pdsmtsp-20/CMT11", {}, "Did you mean 'pdsmtsp-20/CMT1'"),
        ("pdsmtsp-20", {}, "is a suite"),
        (INPUTS, {}, "is a folder"),
        (INPUTS / "plain.vrp", {"drone": 2}, "Did you mean 'drones'"),
        (INPUTS / "plain.vrp", {"drone_speed": 0}, "drone_speed cannot be 0"),
        (INPUTS / "plain.vrp", {"drone_speed": float("nan")}, "finite"),
        (INPUTS / "plain.vrp", {"trucks": 10**9}, "10000"),
        (INPUTS / "plain.vrp", {"payload": 2}, "weight column"),
        (INPUTS / "customers.csv", {"truck_metric": "file"}, "no distances of its own"),
        (INPUTS / "lower-row-wrapped.tsp", {"truck_metric": "manhattan"}, "cannot be manhattan"),
    ],
)
def test_a_wrong_name_or_option_is_refused_with_a_hint(source, options, message):
    with pytest.raises(InputError, match=message):
        read_instance(source, **options)
