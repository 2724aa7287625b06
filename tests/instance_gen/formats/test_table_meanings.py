"""Headings, depots, eligibility and settings in the forms that people's own tables have."""

import json

import pytest

from instance_gen import InputError
from support.files import read, refusal

SPEEDS = {"truck_speed": 30, "drone_speed": 60}
POINTS = [[2.35, 48.85], [2.5, 48.9]]


def table(heading, *cells):
    """A depot, and customers A, B and so on with those cells in one more column."""
    rows = "".join(f"{chr(65 + node)};{node};1;{cell}\n" for node, cell in enumerate(cells))
    return f"id;x;y;{heading}\ndepot;0;0;\n{rows}"


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Nom;Latitud;Longitud\ndepot;48,85;2,35\nA;48,9;2,5", None),
        ("id,Latitud del cliente,longitude_client\ndepot,48.85,2.35\nA,48.9,2.5", None),
        ("Kunde,Länge,Breite\ndepot,2.35,48.85\nA,2.5,48.9", None),
        ("id,Länge,Breite,lat,lon\ndepot,,,48.85,2.35\nA,30,20,48.9,2.5", None),
        ("id,X (longitude),Y (latitude)\ndepot,2.35,48.85\nA,2.5,48.9", None),
        ("id,x [lat],y [lon]\ndepot,48.85,2.35\nA,48.9,2.5", None),
        ("id,x (°),y (°)\ndepot,2.35,48.85\nA,2.5,48.9", None),
        ("id,x_lon,y_lat\ndepot,2.35,48.85\nA,2.5,48.9", None),
        ('id,"lat, lon"\ndepot,"48.85, 2.35"\nA,"48.9,2.5"', None),
        ("id;LngLat\ndepot;(2,35 48,85)\nA;2.5 E, 48.9 N", None),
        ("id;Coordonnées GPS\ndepot;48.85, 2.35\nA;48.9, 2.5", None),
        ("WKT,name\nPOINT (2.35 48.85),depot\nPOINT (2.5 48.9),A", None),
        ("id,drop_lat,drop_lng,depot_lat,depot_lng\nA,48.9,2.5,48.85,2.35", None),
        ("id,N,E\ndepot,48.85,2.35\nA,48.9,2.5", {"lat": "N", "longitude": "e"}),
        ("id,x,y,lat,lon\ndepot,0,0,48.85,2.35\nA,1,1,48.9,2.5", ["latitude=lat", "longitude=lon"]),
        ('[{"id": "depot", "lat": 48.85, "lng": 2.35}, {"id": "A", "lat": "48.9", "lng": 2.5}]', None),
    ],
)
def test_degrees_are_found_under_any_of_their_headings(tmp_path, text, column):
    instance = read(tmp_path, text, column=column)
    assert (instance.ids, instance.coordinates.tolist(), instance.geographic) == (
        ("depot", "A"),
        POINTS,
        True,
    )


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


def point(coordinates, kind="Point", **properties):
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def test_geojson_properties_are_columns_and_other_shapes_are_left_out(tmp_path):
    text = collection(
        point([2.5, 48.9, 35], ref=7, kg=9, lat=0, phone="012"),
        point(POINTS, "LineString"),
        point(POINTS[0], ref=3, type="warehouse"),
    )
    instance = read(tmp_path, text, payload=5, **SPEEDS)
    assert (instance.ids, instance.coordinates.tolist(), instance.eligible[1]) == ((3, 7), POINTS, False)
    assert instance.columns["phone"] == ["", "012"]
    assert "no points are left out: 1 of 3" in instance.notes[-1]
    assert read(tmp_path, collection(point(POINTS, "MultiPoint", name="shop"))).ids == (0, 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            collection(point(POINTS[0]), {"type": "Feature", "geometry": None}),
            "in feature 2, there is no geo",
        ),
        (collection(point(POINTS[0]), point([48.9, 122.5])), "in feature 2, latitude of 1 is '122.5'"),
        (collection(point([1, 2]), crs={"properties": {"name": "EPSG:3857"}}), "export it as WGS 84"),
        ("Ort;Nord;Ost\na;1;2", "the headings are 'Ort', 'Nord', 'Ost'; name them as in --column latitude="),
        ("id,x,y,depot_x,depot_y\na,1,1,0,0\nb,2,2,5,5", "line 3: the depot's columns differ from line 2"),
        ("name,x,y\ndepot,0,0\nMill,1,1\nMill,2,2", "give --column id=HEADING"),
        (table("drone (not allowed)", 1, 0), "the coding of the column 'drone (not allowed)' is unclear"),
        (table("eligible (1 = blue)", 1, 0), "is unclear"),
        ("trucks,0\n" + table("note", 1), "line 1: trucks cannot be 0"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_fix(tmp_path, text, cause):
    assert cause in refusal(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        table("Delivery mode", "UAV", "Truck"),
        table("method", "By drone", "Truck delivery"),
        table("vehicle", "both", "truck only"),
        table("service", "drone", "van"),
        table("drone_eligible", "drone", "truck"),
        table("truck_only", "drone", "truck"),
        table("drone_eligible (0 = yes)", 0, 1),
        table("Drone (yes=0, no=1)", 0, 1),
        table("eligible (1 = truck only)", 0, 1),
        table("drone (1 = not allowed)", "0.0", "1.0"),
        table("drone [0 if eligible]", 0, 1),
        table("eligible (1 = yes, 0 = no)", "yes", 0),
        table("eligible (yes/no)", "yes", "no"),
        table("eligible (0/1)", 1, 0),
        table("truck_only (0 = yes)", 1, 0),
        table("flag (0: drone, 1: too heavy)", 0, 1),
        table("type (1=drone 2=truck)", 1, 2),
        table("no_fly_zone", 0, 1),
        table("Drohne", "ja", "nein"),
        table("truck required", "no", "yes"),
    ],
)
def test_eligibility_is_read_in_the_coding_that_the_table_gives(tmp_path, text):
    assert read(tmp_path, text).eligible.tolist() == [False, True, False]


@pytest.mark.parametrize("cells", [("drone", "bulky"), ("D", "T"), ("light", "Heavy"), ("flyable", "other")])
def test_a_column_that_partly_speaks_of_drones_is_noted_and_another_is_not(tmp_path, cells):
    assert "type seems to say who a drone may serve" in read(tmp_path, table("type", *cells)).notes[0]
    assert read(tmp_path, table("type", "shop", "truck stop")).notes == ()


def test_a_column_can_be_given_a_role_or_have_it_taken_away(tmp_path):
    assert read(tmp_path, table("Luft", 0, 1), column="eligible=luft").eligible.tolist() == [0, 0, 1]
    assert read(tmp_path, table("drone pad", 0, 1), column="drone_eligible=").eligible.tolist() == [0, 1, 1]
    assert "'Luft'. Did you mean 'Luft'?" in refusal(tmp_path, table("Luft", 0), column={"weight": "Lufft"})
    assert "'Luft'; name it with --column weight=" in refusal(tmp_path, table("Luft", 0), payload=1)
    with pytest.raises(InputError, match="the role 'colour' is none of id, name, x"):
        read(tmp_path, table("Luft", 0), column="colour=Luft")


@pytest.mark.parametrize(
    ("text", "depot", "note"),
    [
        ("id,kind,x,y\na,shop,0,0\nb,Hub,1,1", "b", None),
        ("id,Typ,x,y\na,Kunde,0,0\nb,Zentrallager,1,1", "b", None),
        ("id,x,y,is_warehouse\na,0,0,no\nb,1,1,yes", "b", None),
        ("id,x,y\nShop,0,0\nWarehouse,1,1", "Warehouse", "Warehouse is taken for the depot"),
        ("id,name,x,y\n1,Shop,0,0\n2,Depot North,1,1", 1, "if 2 is meant, give --depot"),
        ("id,x,y\nMain depot,0,0\nHome Depot,1,1", "Main depot", None),
        ("id,x,y\n0,0,0\n1,1,1", 0, None),
        ("id,name,x,y\n0,Shop,0,0\n1,Main depot,1,1", 0, "if 1 is meant"),
        ("id,type,x,y\n0,shop,0,0\n1,warehouse,1,1", 1, "1 is taken for the depot"),
        ("id,type,x,y\na,shop,0,0\n,base,1,1", "depot", None),
        ("id,x,y,weight\n1,0,0,0\n2,1,1,4", 1, None),
        ("id,x,y,weight\n1,0,0,4\n2,1,1,", 1, "if 2 is meant"),
        ("id,x,y,weight\n0,0,0,0.5\n1,1,1,4", 0, "0 is taken for it and gets no parcel; add a row"),
        ("id,x,y,weight\nHome Depot,0,0,3\nInn,1,1,4", "Home Depot", "gets no parcel"),
        ("id,x,y,weight\nInn,0,0,3\nMain depot,1,1,", "Main depot", "Main depot is taken for the depot"),
        ("id,x,y\n1,0,0\n2,1,1", 1, "1 is taken for it and gets no parcel; add a row called depot"),
        ("id,x,y,type\n1,0,0,warehouse\n2,1,1,warehouse\n0,2,2,depot", 0, None),
        ("id,x,y,warehouse_x,warehouse_y\n1,0,0,5,5\n2,1,1,5,5", "depot", None),
        ("order_id,name,x,y\n17,Mill,0,0\n,depot,1,1\n18,Mill,2,2", "depot", None),
    ],
)
def test_the_depot_is_found_or_the_guess_is_noted(tmp_path, text, depot, note):
    instance = read(tmp_path, text)
    notes = [said for said in instance.notes if "depot" in said]
    assert instance.ids[0] == depot
    assert note in notes[0] if note else not notes


def test_a_unique_order_number_names_the_rows_only_where_the_names_repeat(tmp_path):
    text = "Customer;x;y;Order No\ndepot;0;0;A-0\nMill;1;1;A-1\nMill;2;2;A-2\n"
    instance = read(tmp_path, text)
    assert (instance.ids, instance.columns) == (
        ("A-0", "A-1", "A-2"),
        {"Customer": ["depot", "Mill", "Mill"]},
    )
    assert read(tmp_path, text.replace("Mill;2", "Inn;2")).ids == ("depot", "Mill", "Inn")


@pytest.mark.parametrize(
    "heading",
    ["order_weight", "Gewicht (kg)", "Poids du colis", "pkg_wt_kg", "Weight in kilos", "Demand", "total_kg"],
)
@pytest.mark.parametrize("cells", [("2,5", 6), ("2.5 kg", "6kg")])
def test_weights_are_found_under_other_headings(tmp_path, heading, cells):
    instance = read(tmp_path, table(heading, *cells), payload=5, truck_capacity=9)
    assert (instance.eligible.tolist(), instance.rules.weights.tolist()) == ([0, 1, 0], [0, 2.5, 6])


def test_weights_in_two_units_are_refused(tmp_path):
    assert "another unit" in refusal(tmp_path, table("weight", "2 kg", "500 g"), payload=5)


@pytest.mark.parametrize(
    "above",
    [
        "Number of trucks;2\nDrones;3\nDrone speed;2,5\n",
        "# trucks: 2, drones: 3, drone_speed = 2.5\n",
        "Week 12\ntrucks;drones;drone speed\n2;3;2,5\n\n",
    ],
)
def test_settings_above_the_header_count_unless_a_flag_overrides_them(tmp_path, above):
    instance = read(tmp_path, above + table("name", "Mill"))
    assert (instance.trucks, instance.drones, instance.drone_times[1], instance.notes) == (2, 3, 0.8, ())
    assert read(tmp_path, above + table("name", "Mill"), trucks=5).trucks == 5


@pytest.mark.parametrize("above", ["vehicles;4", "We have 2 vans and 3 drones", "drone speed (mph);40"])
def test_a_setting_that_is_not_understood_is_noted(tmp_path, above):
    assert "are not used; give --trucks" in read(tmp_path, f"{above}\n" + table("name", "Mill")).notes[0]
