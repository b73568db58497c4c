"""Each kind of layout by itself: what is read, what is left out, and what is asked."""

import datetime as dt

import pytest

from engine import InputError
from engine.case.problems import ChoiceNeeded
from engine.cli.app import run
from engine.delays.history import past_flights
from engine.formats.headers import ColumnsUnclear
from engine.formats.writing import case_files
from engine.intake.loading import read_case
from engine.intake.timetable.doubts import RowsUnclear
from engine.intake.timetable.weekdays import read_weekdays
from engine.network.day import day_of

from .builders import HEADERS, make_case
from .exports import TUESDAY
from .timetables import FIRST, ONLY_FIRST, OWN, SECOND, legs, read, said, two_legs


@pytest.mark.parametrize(
    "schedule",
    [
        "Flt #,Dep Sta,Arr Sta,Dept (L),Arriv (L),Dept (Z),Arriv (Z)|QQ1,JFK,BOS,0800,0915,1200,1315",
        "Flight,Departure,Arrival,STD,STA,ATD,ATA|QQ1,JFK,BOS,08:00,09:15,08:20,09:40",
        "Flight,From,To,STD,STA,Dep Time,Arr Time|QQ1,JFK,BOS,08:00,09:15,08:20,09:40",
        "Flight,From,To,sched_dep_time,dep_time,arr_time,Block|QQ1,JFK,BOS,800,820,940,75",
        "Flight,From,To,STD UTC,STA UTC,STD,STA|QQ1,JFK,BOS,12:00,13:15,08:00,09:15",
        "Número Voo,Sigla ICAO Aeroporto Origem,Aeroporto Destino,Partida Real,Partida Prevista,Chegada Prevista"
        "|QQ1,KJFK,KBOS,16/06/2026 08:20,16/06/2026 08:00,16/06/2026 09:15",
        FIRST,
        "Flight,From,To,STD,STA,Status|QQ1,New York / Kennedy (JFK/KJFK),Boston (BOS/KBOS),08:00,09:15,Landed 09:20",
        "Flight,Paid by,Origin stop,Destination stop,STD,STA|QQ1,GLO,KJFK,KBOS,08:00,09:15",
        f"{OWN}|QQ1,JFK,BOS,2026-06-16 15:00:00+03,2026-06-16 16:15:00+03",
        "Flt Desg,Dept Arp,Dept Time,Arvl Arp,Arrv Time|QQ 1,JFK,0800,BOS,0915",
        "Flight,From,To,STD,Block|QQ1,JFK,BOS,08:00,115",
        "FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_TIME,ARR_TIME,CRS_ELAPSED_TIME"
        "|2026-06-16,QQ,1,JFK,BOS,800,810,930,75",
        f"Times in UTC (local = UTC-4)|{OWN}|QQ1,JFK,BOS,12:00,13:15",
        "a,b,c,d,e|QQ1,JFK,BOS,08:00,09:15",
        "Flight,From,To,Departs,Arrives|QQ1,New York (JFK),BOS - Boston,8:00 AM,9:15 AM",
        "Flight,Sector,STD,Block Time|QQ1,JFKBOS,0800L,1h 15m",
        "Flight,City Pair,STD,Elapsed|QQ1,JFK → BOS,08:00,0115",
        "Flight,O&D,STD,Block hours|QQ1,JFK to BOS,08:00,1.25",
        f"{OWN}|QQ1,JFK,BOS,08:00 EST,09:15 ET",
        f"{OWN}|QQ1,JFK,BOS,07:00 CDT,13:15 UTC",
        f"{OWN}|QQ1,JFK,BOS,1970-01-01T08:00:00,1970-01-01T09:15:00",
        f"{OWN}|QQ1,JFK,BOS,12/30/1899 8:00:00 AM,12/30/1899 9:15:00 AM",
        f"{OWN},date|QQ1,JFK,BOS,2025-03-02 08:00,2025-03-02 09:15,2026-06-16",
        f"Times are UTC+3|{OWN}|QQ1,JFK,BOS,15:00,16:15",
        f"{OWN}|QQ1,JFK,BOS,12:00,13:15||Note: all times GMT",
        f"{OWN},Time mode|QQ1,JFK,BOS,12:00,13:15,UTC",
        f"Printed 2026-06-02 14:05 UTC|{OWN}|{FIRST}",
        f"All times local, not UTC|{OWN}|{FIRST}",
        f"{OWN},Block|{FIRST},75|Grand total,,,,75||Made by planning, with thanks to a, b, c, d, e, f and g",
        "Airline,Flight,From,To,STD,STA|QQ,1.0,JFK,BOS,800.0,915.0",
    ],
)
def test_one_leg_however_it_is_laid_out(schedule):
    assert legs(read(schedule)) == ONLY_FIRST


@pytest.mark.parametrize(
    "columns",
    [
        ("Year,Month,Day", "2026,6,16", "2026,6,17"),
        ("Year,Month,Days", "2026,Jun,Daily", "2026,Jul,Daily"),
        ("Month,Day", "6,16", "7,16"),
        ("Day", "Tue", "Wed"),
        ("Period", "01JUN26-30JUN26", "2026-07-01 to 2026-07-31"),
        ("From,To", "01JUN26,00XXX00", "01JUL26,9999-12-31"),
        ("Eff Date,Ends on", "2026-06-01,2026-06-30", "2026-06-01,2026-06-10"),
        ("Date,Op Days", "2026-06-01,.2.....", "2026-06-01,1.3...."),
        ("Date,Op Days", "2026-06-14,.2.....", "2026-06-21,.2....."),
        ("Week,Days", "2026-06-15,1234567", "2026-06-22,1234567"),
        ("Date,DOW", "2026-06-16,1", "2026-06-17,2"),
        ("Frequency", "Mon-Fri", "X2"),
        ("Sun,Mon,Tue,Wed,Thu,Fri,Sat", "N,N,Y,N,N,N,N", "Y,Y,N,Y,Y,Y,Y"),
        ("S,M,T,W,T,F,S", ",,T,,,,", "S,,,,T,F,"),
        ("Mo,Di,Mi,Do,Fr,Sa,So", "x,x,,,,,", "x,,,,,,"),
        ("ST", "J", "P"),
        ("Nature", "PAX", "CARGO"),
        ("Codeshare", "N", "Y"),
        ("is_codeshare", "false", "true"),
        ("Service Type", "Passenger", "Cargo"),
        ("Type", "J", "P"),
        ("Status", "Confirmed", "Cancelled"),
        ("Stops", "0", "1"),
        ("Equipment", "320", "BUS"),
    ],
    ids=lambda columns: columns[0],
)
def test_a_column_that_decides_which_rows_fly_is_applied_and_counted(columns):
    case = read(two_legs(*columns))
    assert legs(case) == ONLY_FIRST
    assert "1 row" in said(case)


@pytest.mark.parametrize(
    "columns",
    [
        ("Status", "Firm", "Option"),
        ("Service", "P", "C"),
        ("Operating", "Y", ""),
        ("Season", "S26", "W26"),
        ("Frequency", "7", "14"),
        ("Giorno", "2026-06-16", "2026-06-17"),
        ("Giorni", "246", "135"),
        ("Valid in", "summer", "winter"),
        ("Tue", "Y", "N"),
        ("Day", "16", "17"),
        ("Cargo", "N", "Y"),
        ("Remarks", "new", "Sat only"),
        ("Except dates", "2026-06-17", "2026-06-16"),
    ],
    ids=lambda columns: columns[0],
)
def test_a_deciding_column_that_is_not_understood_is_asked_about(columns):
    header, flying, _ = columns
    with pytest.raises(RowsUnclear, match=f'--keep "{header}='):
        read(two_legs(*columns))
    assert legs(read(two_legs(*columns), keep={header: [flying]})) == ONLY_FIRST
    assert len(legs(read(two_legs(*columns), ignore=[header]))) == 2


@pytest.mark.parametrize(
    "columns",
    [
        ("Last updated", "2026-01-05", "2026-02-07"),
        ("Codeshares", "ZZ7001", "ZZ7003 / YY12"),
        ("Flight type", "D", "I"),
        ("Arr Day,Dep Terminal", "0,1", "1,2"),
        ("Seats/Week", "1323", "189"),
        ("Remarks,Distance", "new,300", "as before,343"),
        ("Status,ATD", "Landed,08:10", "Cancelled,"),
    ],
    ids=lambda columns: columns[0],
)
def test_other_columns_raise_no_question(columns):
    assert len(legs(read(two_legs(*columns)))) == 2


@pytest.mark.parametrize(
    ("texts", "days"),
    [
        (
            ["1-3----", "1-5", "1-3,7", "Fri-Mon", "MoWeFr", "Daily ex Sat"],
            ["13", "12345", "1237", "1567", "135", "123457"],
        ),
        (["1030500", "30500", "60"], ["135", "35", "6"]),
        (["1111100", "11", "1"], ["12345", "67", "7"]),
        (["0123456", "06"], ["1234567", "67"]),
        (["M.W.F..", "......S"], ["135", "7"]),
        (["SM.W...", "......S"], ["137", "6"]),
        (["soon", "189", "11.5"], ["", "", ""]),
    ],
)
def test_days_of_operation(texts, days):
    assert list(read_weekdays(texts).values()) == days


@pytest.mark.parametrize(
    ("schedule", "words"),
    [
        (two_legs("Weekday", "0", "1"), "day 0 may be Sunday or Monday"),
        (two_legs("Effective,Discontinue", "01JUN26,30JUN26", "30JUN26,01JUN26"), "ends before it starts"),
        (f"{OWN}|Monday|{FIRST}|Tuesday|{SECOND}", "heading seems to say when"),
        ("Flight,Route,STD,STA|QQ1,JFK-BOS,0800,0915|QQ2,BOS-JFK-DCA,1000,1300", "BOS-JFK-DCA"),
        ("Flight,Route,STD,Duration|QQ1,JFK-BOS,0800,1.15", "ambiguous"),
        (f"{OWN}|{FIRST}|Cancelled flights|{SECOND}", "heading seems to say when, or whether"),
        (f"{OWN},Return,Back at,Home at|{FIRST},QQ2,10:00,11:15", "second leg"),
        ("Flight,Leg 1,Leg 2,STD,STA|QQ1,JFK-BOS,BOS-PWM,08:00,11:15", "second leg"),
        (f"{OWN},Variant" + "".join(f"|QQ1,JFK,BOS,0{n}:00,0{n + 1}:15,v{n}" for n in range(5, 9)), "several days"),
        (two_legs("Clock", "UTC", "Local"), "only some of the rows are in UTC"),
        (two_legs("ma,ti,ke,to,pe,la,su", "x,x,,,,,", "x,,,,,,"), "seems to decide"),
        (f"{OWN}|{FIRST}|QQ3,,,,", "row 3"),
        (f"{OWN}|{FIRST}|QQ1,JFK,BOS,08:30,09:45", "same flight and origin"),
    ],
)
def test_what_cannot_be_settled_stops_the_import(schedule, words):
    with pytest.raises(InputError, match=words):
        read(schedule)


def test_a_choice_that_selects_nothing_is_an_error():
    both = f"{OWN}|{FIRST}|ZZ3,JFK,DCA,10:00,11:20"
    assert "QQ, ZZ are planned as one airline's" in said(read(both))
    assert legs(read(both, carrier="QQ")) == ONLY_FIRST
    with pytest.raises(ChoiceNeeded, match="No flight is YY's"):
        read(both, carrier="YY")
    with pytest.raises(ChoiceNeeded, match="Nothing flies on 2026-06-16"):
        read(two_legs("Date", "2026-06-15", "2026-06-17"))
    with pytest.raises(InputError, match="No table has the header Of block"):
        read(both, columns={"departure": "Of block"})


def test_carriers_under_an_unknown_header_are_asked_about():
    schedule = f"Cie,{OWN}|QQ,1,JFK,BOS,08:00,09:15|ZZ,3,JFK,DCA,10:00,11:20"
    with pytest.raises(RowsUnclear, match="QQ, ZZ"):
        read(schedule, carrier="QQ")
    assert legs(read(schedule, carrier="QQ", columns={"carrier": "Cie"})) == ONLY_FIRST


def test_a_partners_flight_marked_as_a_codeshare_is_kept_once_if_the_partner_is_chosen():
    rows = "|QQ,QQ,0,1,JFK,BOS,0800,0915|QQ,RR,1,3,JFK,DCA,1000,1120"
    rows += "|QQ,RR,1,5,JFK,DCA,1200,1320|RR,RR,0,55,JFK,DCA,1200,1320"
    schedule = f"Carrier,Operating Carrier,Codeshare,{OWN}{rows}"
    assert legs(read(schedule, carrier="QQ")) == ONLY_FIRST
    assert read(schedule, carrier="QQ,RR").schedule["flight"].to_list() == ["QQ1", "QQ3", "RR55"]


def test_outbound_and_return_side_by_side():
    case = read(f"Days,{OWN},{OWN}|Daily,{FIRST},QQ2,BOS,JFK,10:00,11:15|Daily,{SECOND},,,,,")
    assert case.schedule["flight"].to_list() == ["QQ1", "QQ2", "QQ3"]
    numbered = ",".join(f"Leg {n} {name}" for n in (1, 2) for name in OWN.split(","))
    case = read(f"{numbered}|{FIRST},QQ2,BOS,JFK,10:00,11:15|{FIRST},,,,,", columns={"departure": "departure"})
    assert case.schedule["flight"].to_list() == ["QQ1", "QQ2"]


def test_the_chosen_date_shows_whether_day_or_month_comes_first():
    assert legs(read(two_legs("Date", "06/07/2026", "07/07/2026"), dt.date(2026, 7, 6))) == ONLY_FIRST
    with pytest.raises(InputError, match="ambiguous"):
        read(two_legs("Date", "06/07/2026", "07/06/2026"), dt.date(2026, 7, 6))


def test_timestamps_of_two_mornings_are_two_days():
    stamps = f"{OWN}|QQ1,JFK,BOS,2026-06-16 08:00,09:15|QQ3,JFK,DCA,2026-06-17 {{}},11:20"
    assert legs(read(stamps.format("10:00"))) == ONLY_FIRST
    assert legs(read(stamps.format("01:00").replace("11:20", "02:20"), None))[1] == "QQ3 JFK DCA 01:00+1 02:20+1"


def test_utc_dates_and_weekdays_are_turned_into_local_ones():
    header = "flight,from,to,STD UTC,STA UTC"
    rows = "|QQ1,LAX,SFO,22:00,23:30,{}|QQ2,SFO,LAX,00:30,02:00,{}|QQ4,SFO,LAX,01:00,02:30,{}"
    day = ["QQ1 LAX SFO 15:00 16:30", "QQ2 SFO LAX 17:30 19:00"]
    assert legs(read(f"{header},days" + rows.format("Tue", "Wed", "Tue"))) == day
    assert legs(read(f"{header},date" + rows.format("2026-06-16", "2026-06-17", "2026-06-16"))) == day
    assert legs(read(f"{header},local date" + rows.format("2026-06-16", "2026-06-16", "2026-06-15"))) == day
    one_utc_day = read(f"{header},date" + rows.format(*["2026-06-16"] * 3))
    assert legs(one_utc_day) == [*day, "QQ4 SFO LAX 18:00 19:30"]
    assert "holds one UTC day" in said(one_utc_day)
    cut_short = read(f"{header},date" + rows.format("2026-06-16", "2026-06-16", "2026-06-15"))
    assert "falls on 2026-06-17 in UTC" in said(cut_short)


def test_legs_without_flight_numbers_are_numbered_unless_a_column_may_hold_them():
    case = read("From,To,STD,STA|JFK,BOS,0800,0915|JFK,BOS,1000,1115")
    assert case.schedule["flight"].to_list() == ["1", "2"]
    assert "no flight numbers" in said(case)
    with pytest.raises(ColumnsUnclear, match="Is Lento the flight number"):
        read("Lento,From,To,STD,STA|12,JFK,BOS,0800,0915")
    assert legs(read("Lento,From,To,STD,STA|12,JFK,BOS,0800,0915", columns={"flight": ""}))[0].startswith("1 ")


@pytest.mark.parametrize("name", ["fleet.csv", "history.csv", "markets 2026.csv"])
def test_content_outranks_the_name(name):
    assert legs(read("", tables={name: f"date,{OWN},type|2026-06-16,{FIRST},738"})) == ONLY_FIRST


def test_a_cover_sheet_is_no_schedule_whatever_its_name():
    assert legs(read(f"{OWN}|{FIRST}", tables={"Schedule.csv": "Summer 2026,draft|Network planning,4"})) == ONLY_FIRST


def test_itineraries_as_leg_columns():
    trips = 'Leg 1,Leg 2,Pax,Fare|QQ1,QQ2,20,"1,250"|QQ1,-,80,120|Total,,100,'
    case = read(f"{OWN}|{FIRST}|QQ2,BOS,DCA,10:00,11:30", tables={"demand export.csv": trips, "markets.csv": ""})
    assert case.markets.select("destination", "passengers", "fare").rows() == [("DCA", 20, 1250), ("BOS", 80, 120)]


def test_a_saved_case_opens_whatever_the_checks_think_of_it():
    files = {
        "case.csv": b"setting,value\ndate,2026-06-16\nformat,1",
        "schedule.csv": f"{OWN},aircraft_type,tail\nTotal,ARN,CPH,09:00,00:00+1,BUS,#REF!".encode(),
        "fleet.csv": f"{HEADERS['fleet']}\nBUS,BUS,50,10,1.125,4.125".encode(),
    }
    case = read_case(files)
    assert case.schedule.select("flight", "aircraft_type", "tail").rows() == [("Total", "BUS", "#REF!")]
    assert case.fleet["cost_per_block_hour"][0] == 4.125
    assert "15 h 0 min for 547 km" in said(case)


def test_block_times_are_checked_against_the_duration_but_not_between_invented_airports():
    case = read(two_legs("Block Mins", "75", "140"))
    assert [warning.value for warning in case.warnings if warning.column == "block time"] == ["QQ3"]
    assert "km" not in said(make_case(schedule="F1,AAA,HUB,08:00,09:00,S,T1"))


@pytest.mark.parametrize(
    ("airport", "summer", "winter"),
    [("CUU", -6, -6), ("CJS", -6, -7), *((code, -5, -6) for code in ("NLD", "REX", "MAM", "PDS", "ACN"))],
)
def test_zones_of_northern_mexico(airport, summer, winter):
    """Mexico City is six hours behind UTC all year."""
    for date, hours in ((TUESDAY, summer), (dt.date(2026, 1, 13), winter)):
        case = read(f"{OWN}|QQ1,MEX,{airport},08:00,11:00", date)
        assert day_of(case).published.block[0] == 180 - 60 * (hours + 6)


def test_history_of_an_ssim_case_uses_each_dates_own_offset():
    """Phoenix has no summer time: the leg is two hours behind Chicago in June, and one in January."""
    leg = "3 QQ 00010101J16JUN2616JUN26 2      ORD08000800-0500  PHX10001000-0700  738"
    ssim = f"1AIRLINE STANDARD SCHEDULE DATA SET|2LQQ      S26 16JUN2616JUN26|{leg}|5 QQ"
    history = "date,flight,origin,scheduled_departure,scheduled_arrival,arrival_delay"
    history += "|2026-01-13,QQ1,ORD,08:00,11:00,5|2026-06-09,QQ1,ORD,08:00,10:00,5"
    case = read_case(case_files(read(ssim, tables={"history.csv": history})))
    assert past_flights(day_of(case))["block"].to_list() == [240, 240]


def test_like_warnings_are_one_line_unless_each_is_wanted(tmp_path, capsys):
    rows = (f"QQ{n},{'JFK,BOS' if n % 2 else 'BOS,JFK'},{n + 5}:00,{n + 5}:55,738,N1" for n in range(13))
    (file := tmp_path / "tight.csv").write_text("\n".join([f"{OWN},type,tail", *rows]))
    for flags, lines in (([], 1), (["--each-warning"], 12)):
        assert run(["check", str(file), *flags]) == 0
        assert capsys.readouterr().out.count("under the minimum") == lines
    assert "Likewise in 11 more rows: 3 (QQ1), 4 (QQ2)" in said(read(file.read_bytes()))


def test_the_commands_take_the_answers(tmp_path, capsys):
    (file := tmp_path / "plan.csv").write_text(two_legs("Status,Season", "Firm,S", "Option,W").replace("|", "\n"))
    assert run(["check", str(file), "--ignore", "season"]) == 2
    assert run(["check", str(file), "--keep", "Status=Frim", "--ignore", "season"]) == 2
    assert run(["check", str(file), "--keep", "Status=Firm", "--ignore", "season"]) == 0
    assert "1 legs" in capsys.readouterr().out
