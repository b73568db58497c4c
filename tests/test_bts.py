import datetime as dt

import polars as pl
import pytest

from engine import InputError
from engine.case.problems import ChoiceNeeded
from engine.formats import text
from engine.network.day import day_of

from .builders import read_schedule

DAY = dt.date(2024, 9, 4)
HEADER = (
    "FL_DATE,OP_UNIQUE_CARRIER,TAIL_NUM,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_TIME,CRS_ARR_TIME,"
    "ARR_TIME,ARR_DELAY_NEW,CANCELLED,DIVERTED"
)
BTS = f"""{HEADER}
2024-09-04,ZZ,N1,1,SEA,PDX,0800,0755,0900,0848,0.0,0.0,0.0
2024-09-04,ZZ,N1,2,PDX,SEA,1000,1030,1100,1125,25.0,0.0,0.0
2024-09-04,ZZ,N1,1,SEA,BOI,1200,1200,1420,,,0.0,1.0
2024-09-04,ZZ,N1,4,GEG,SEA,2300,2400,2400,0105,65.0,0.0,0.0
2024-09-04,ZZ,,5,SEA,SFO,1500,,1700,,,1.0,0.0
2024-09-05,ZZ,N1,6,SEA,JFK,0005,2358,0830,0830,0.0,0.0,0.0
"""


def test_one_day_is_the_schedule_and_all_days_the_history():
    case = read_schedule(BTS, date=DAY)
    assert case.schedule.select("flight", "tail", "arrival").rows() == [
        ("ZZ1", "N1", 540), ("ZZ2", "N1", 660), ("ZZ1B", "N1", 860), ("ZZ4", "N1/2", 1440), ("ZZ5", None, 1020),
    ]  # fmt: skip
    assert case.history.select("departure_delay", "arrival_delay", "cancelled", "diverted").rows() == [
        (-5, -12, False, False), (30, 25, False, False), (0, None, False, True), (60, 65, False, False),
        (None, None, True, False), (-7, 0, False, False),
    ]  # fmt: skip
    said = " ".join(map(str, case.warnings))
    assert all(words in said for words in ("1 flights canceled", "do not join up", "have no tail", "reuse a number"))


@pytest.mark.parametrize(
    "file",
    [
        "Year,Month,DayofMonth,UniqueCarrier,FlightNum,TailNum,Origin,Dest,CRSDepTime,CRSArrTime,ArrDelay,DepDelay\n2024,9,4,ZZ,1,NA,SEA,PDX,800,900,-3,NA",
        "YEAR,MONTH,DAY,AIRLINE,FLIGHT_NUMBER,ORIGIN_AIRPORT,DESTINATION_AIRPORT,SCHEDULED_DEPARTURE,SCHEDULED_ARRIVAL,ARRIVAL_DELAY\n2024,9,4,ZZ,1,SEA,PDX,800,900,-3",
        '"FlightDate","Reporting_Airline","Flight_Number_Reporting_Airline","Origin","Dest","CRSDepTime","CRSArrTime","ArrDelay",\n2024-09-04,"ZZ","1","SEA","PDX","0800","0900",-3.00,',
        "FL_DATE,OP_UNIQUE_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,ARR_DELAY\n"
        "9/4/2024 12:00:00 AM,ZZ,1,SEA,PDX,0800,0900,-3.00",
    ],
    ids=["expo", "kaggle", "prezipped", "transtats"],
)
@pytest.mark.parametrize("large", [text.LARGE, 0])
def test_each_header_style(file, large, monkeypatch):
    monkeypatch.setattr(text, "LARGE", large)
    case = read_schedule(file)
    assert (case.date, case.schedule.select("flight", "departure", "tail").rows()) == (DAY, [("ZZ1", 480, None)])
    assert case.history["arrival_delay"].to_list() == [-3]


def test_the_reader_for_large_files_agrees_and_counts_rows_alike(monkeypatch):
    messy = "On-time data\n\n" + BTS.replace("\n2024-09-05", "\n\n2024-09-05")
    small = read_schedule(messy, date=DAY)
    monkeypatch.setattr(text, "LARGE", 0)
    assert read_schedule(messy, date=DAY).fingerprint == small.fingerprint
    with pytest.raises(InputError, match='row 10, scheduled_departure, value "noon"'):
        read_schedule(messy.replace("0005", "noon"), date=DAY)


def test_a_delay_across_a_clock_change_is_the_files_not_the_clocks():
    case = read_schedule(
        f"{HEADER}\n2024-03-09,ZZ,N1,1,SEA,JFK,2200,2200,0720,0730,10,0,0\n2024-03-09,ZZ,N2,2,JFK,BOS,2350,0110,0050,0310,80,0,0"
    )
    assert day_of(case).published.block.tolist() == [320, 60]
    assert case.history.filter(pl.col("flight") == "ZZ2")["arrival_delay"][0] == 80


def test_what_is_missing_or_to_be_chosen_is_named():
    with pytest.raises(ChoiceNeeded, match="2024-09-04, 2024-09-05"):
        read_schedule(BTS)
    with pytest.raises(ChoiceNeeded, match="YY, ZZ"):
        read_schedule(BTS.replace("05,ZZ", "05,YY"), date=DAY)
    with pytest.raises(InputError, match="lacks CRS_ARR_TIME"):
        read_schedule(BTS.replace("CRS_ARR_TIME", "TAXI_IN"), date=DAY)
    with pytest.raises(InputError, match="numeric BTS airport id"):
        read_schedule(BTS.replace("GEG", "11884"), date=DAY)
