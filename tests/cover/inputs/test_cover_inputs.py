"""Surveys, PACE files and places, as people give them."""

import gzip
import io
import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from support import DATA

import hybrid
from hybrid.cover.inputs.columns import Reading
from hybrid.cover.inputs.places import as_places
from hybrid.deadline import Deadline


def places_of(value, **reading):
    return as_places(value, Reading(**reading), Deadline())


@pytest.mark.parametrize(
    "text",
    [
        "customer,product\nann,tea\nbob,tea\nbob,jam\n",
        "customer,product\nann,iced\xa0tea\nbob,iced tea\nbob,jam\n",
        "ann,tea\nbob,tea\nbob,jam\nbob,jam\n",
        "Product;Customer\r\ntea;ann\r\ntea;bob\r\njam;bob\r\n",
        "order\tproduct_id\tcustomer_id\n1\ttea\tann\n2\ttea\tbob\n3\tjam\tbob\n",
        "customer,product\nann,tea\nbob,tea\ncy,\n,jam\ncustomer,product\nbob,jam\n",
    ],
)
def test_a_survey_is_read_however_it_is_laid_out(text):
    assert hybrid.min_cover(io.StringIO(text)).members == ["bob"]


def test_columns_that_cannot_be_told_are_asked_for():
    text = "when,what,who\n1,tea,7\n2,jam,7\n"
    with pytest.raises(hybrid.InputError, match="--columns"):
        hybrid.min_cover(io.StringIO(text))
    assert hybrid.min_cover(io.StringIO(text), columns=("who", 2)).members == [7]


@pytest.mark.parametrize(
    ("text", "name"), [("customer,product\nann,tea\n,kale\n", "kale"), ("p hs 2 3\n1\n\n2\n", 2)]
)
def test_a_file_can_list_a_product_with_no_buyer(text, name):
    with pytest.warns(hybrid.HybridWarning, match=f"nobody bought {name!r}"):
        assert hybrid.min_cover(io.StringIO(text)).status == "none"


def test_a_pace_file_may_be_packed_with_comments_repeats_and_blank_lines(tmp_path):
    path = tmp_path / "sets.hgr.gz"
    path.write_bytes(gzip.compress(b"c note\r\np hs 5 2\r\n4 1 4 \r\n\r\nc note\r\n2\t4\r\n\r\n"))
    assert hybrid.min_cover(path).members == [4]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p hs 3 2\n1 2\n", "line 1: 2 sets are announced, but 1 follow"),
        ("p hs 3 1\n1 2\n3\n", "line 1: 1 sets are announced, but 2 follow"),
        ("p hs 3 1\n1 4\n", "line 2: element 4 is not between 1 and 3"),
        ("p hs 3 1\n0 1\n", "line 2: element 0"),
        ("p hs 3 1\n1 x\n", "line 2: expected whole numbers"),
        ("p ds 3 1\n1 2\n", "hybrid dominate"),
        ("customer\n1\n2\n", "expected two columns"),
        ("customer,product\n1,\n2,\n", "for the products, is empty"),
        ("", "no purchases"),
    ],
)
def test_a_bad_survey_is_refused_with_its_line(text, message):
    with pytest.raises(hybrid.InputError, match=message):
        hybrid.min_cover(io.StringIO(text))


def test_an_absurd_count_is_refused_before_anything_is_built():
    with pytest.raises(hybrid.LimitError, match="line 1 claims"):
        hybrid.min_cover(io.StringIO("p hs 99999999999 1\n1\n"))


def test_python_labels_come_back_as_they_are():
    assert hybrid.min_cover({"a": [(1, 2), "x"], "b": iter([(1, 2)])}).members == [(1, 2)]
    [member] = hybrid.min_cover(np.array([[1, 2], [2, 3]])).members
    assert (member, type(member)) == (2, int)


@pytest.mark.parametrize("sets", [7, {"tea": "ann"}, {"tea": 3}, [[["ann"]]]])
def test_objects_that_are_not_sets_are_refused(sets):
    with pytest.raises(hybrid.InputError):
        hybrid.min_cover(sets)


def test_data_frames_give_the_answers_of_their_files():
    survey, shops = DATA / "survey.csv", DATA / "shops.csv"
    assert hybrid.min_cover(pd.read_csv(survey)).members == hybrid.min_cover(survey).members
    from_frame = hybrid.min_dominating_set(pd.read_csv(shops), radius=50)
    assert from_frame.members == hybrid.min_dominating_set(shops, radius=50).members


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon\nÁlder,1.5,-2.25\n",
        "COD;ZONA;NOMBRE_ACTUAL;LONGITUD_X89;LATITUD_X89\n01;Norte;Álder;-2,25;1,5\n",
        "id,decimalLongitude,decimalLatitude,stop\n4,-2.25°,1.5°,Álder\n",
        "Ort\tBreite\tLänge\nÁlder\t1,5\t-2,25\n",
    ],
)
def test_coordinates_and_names_are_found_by_their_columns(text):
    places = places_of(io.StringIO(text))
    assert (places.names, *places.latitudes, *places.longitudes) == (["Álder"], 1.5, -2.25)


def test_columns_and_names_can_be_given():
    file = io.StringIO("1.5,2.5,North,Alder\n1.5,2.5,South,Alder\n")
    result = hybrid.min_dominating_set(file, radius=0, columns=(1, 2), names=3)
    assert result.members == ["North", "South"]


def test_repeated_and_missing_names_stay_apart():
    text = "name,lat,lon\nAsh,0,0\nElm,0,9\nAsh,9,0\n,9,9\nAsh (line 2),5,5\n"
    assert hybrid.min_dominating_set(io.StringIO(text), radius=1).members == [
        "Ash (line 2) (line 2)",
        "Elm",
        "Ash (line 4)",
        "line 5",
        "Ash (line 2) (line 6)",
    ]
    assert places_of([("Ash", 0, 0), ("Ash", 1, 1)]).names == ["Ash (row 1)", "Ash (row 2)"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,lat,lon\nAsh,1,1\nElm,91,0\n", "line 3: place 'Elm': a latitude is"),
        ("name,lat,lon\nAsh,1,1\nElm,1,\n", "line 3: place 'Elm': the longitude is missing"),
        ("name,lat,lon\nAsh,1,1\nElm,nan,1\n", "line 3: place 'Elm': expected a number"),
        ("name,x,y\nAsh,1,1\n", "no column is called latitude"),
        ("name,from_lat,to_lat,lon\nAsh,1,1,1\n", "several columns are called latitude"),
        ("", "no places"),
    ],
)
def test_a_bad_table_of_places_is_refused_with_its_line(text, message):
    with pytest.raises(hybrid.InputError, match=message):
        places_of(io.StringIO(text))


@pytest.mark.parametrize(
    "places",
    [7, [(1, 2)], ["a12"], {"a": "12"}]
    + [{"a": (latitude, 1)} for latitude in (None, math.nan, Decimal("NaN"), 10**400)],
)
def test_objects_that_are_not_places_are_refused(places):
    with pytest.raises(hybrid.InputError):
        places_of(places)


def test_the_numbers_that_pandas_gives_its_rows_are_not_customers():
    text = ",who,what\n0,ann,tea\n1,bob,tea\n2,bob,jam\n"
    assert hybrid.min_cover(io.StringIO(text)).members == ["bob"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [('ann,"tea, jam"\nbob,jam\ncy,tea\n', "a list"), ("Lee, Ann,jam\nbob,tea\n", "more fields")],
)
def test_a_separator_out_of_place_in_a_survey_is_questioned(rows, cause):
    with pytest.raises(hybrid.InputError, match=f"line 2: .*{cause}.*--columns"):
        hybrid.min_cover(io.StringIO(f"customer,product\n{rows}"))


def test_a_matrix_of_zeros_and_ones_is_not_a_list_of_sets():
    with pytest.raises(hybrid.InputError, match="matrix"):
        hybrid.min_cover(np.eye(3))


def test_coordinates_may_have_minutes_seconds_and_a_side():
    text = "name;lat;lon\na;40.5° N;3 W\nb;10°30'S;3°7\u203230\u2033E\n"
    places = places_of(io.StringIO(text), header=True)
    assert (places.latitudes.tolist(), places.longitudes.tolist()) == ([40.5, -10.5], [-3, 3.125])
    with pytest.raises(hybrid.InputError, match="line 2"):
        places_of(io.StringIO("name;lat;lon\na;3 W;40 N\n"), header=True)


def test_an_index_of_text_names_the_places():
    frame = pd.DataFrame({"lat": [40, 50], "lon": [3, 3]}, index=["Ash", "Elm"])
    assert places_of(frame).names == ["Ash", "Elm"]


def test_packed_places_on_a_stream_are_not_taken_for_a_graph():
    with pytest.raises(hybrid.InputError, match="--radius"):
        hybrid.min_dominating_set(io.BytesIO(gzip.compress(b"city,lat,lng\nAsh,40,3\n")))


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("Member_no,Date,itemName", "{},2024-01-03,{}"),
        ("Date,itemDescription,Member_number", "2024-01-03,{1},{0}"),
        ("InvoiceNo,StockCode,Quantity,CustomerID", "7,{1},2,{0}"),
        ("order_id,order_date,product_name,product_price", "{},2024-01-03,{},2.5"),
        ("customer_name,customer_id,product,product_category", "Lee,{},{},food"),
        ("userid itemid", "{} {}"),
    ],
)
def test_common_headings_name_the_customer_and_the_product(top, row, tmp_path):
    bought = [(11, "rye"), (11, "oats"), (12, "oats"), (13, "figs")]
    (file := tmp_path / "t.csv").write_text("\n".join([top, *(row.format(*b) for b in bought)]))
    assert sorted(hybrid.min_cover(file).members) == [11, 13]


def test_coordinates_may_be_decimals_as_a_database_gives_them():
    places = places_of([("Ash", Decimal("40.5"), Decimal(-3))])
    assert (*places.latitudes, *places.longitudes) == (40.5, -3)


@pytest.mark.parametrize("several", [list, set, np.array])
def test_lists_in_a_frame_are_refused_only_in_the_columns_that_are_read(several):
    lists = [several(["x", "y"]), several(["y", "z"])]
    frame = pd.DataFrame({"customer": ["ann", "ann"], "product": ["tea", "jam"], "tags": lists})
    assert hybrid.min_cover(frame).members == ["ann"]
    for column in ("customer", "product"):
        with pytest.raises(hybrid.InputError, match="give each purchase a row"):
            hybrid.min_cover(frame.assign(**{column: lists}))
    assert len(places_of(pd.DataFrame({"lat": [1, 2], "lon": [1, 2], "tags": lists})).names) == 2
    with pytest.raises(hybrid.InputError, match="a list is no name"):
        places_of(pd.DataFrame({"lat": [1, 2], "lon": [1, 2], "name": lists}))
