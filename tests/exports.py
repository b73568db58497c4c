"""One generated week of an airline and its regional partner, written out as different systems export it."""

import csv
import datetime as dt
import io
from typing import NamedTuple

import polars as pl
import xlsxwriter

from engine.case.clocks import zone_rules
from engine.case.reference import airport_zone, kilometers

MONDAY, TUESDAY = dt.date(2026, 6, 15), dt.date(2026, 6, 16)
WEEK = [MONDAY + dt.timedelta(days) for days in range(7)]
SPOKES = ["BOS", "LAX", "DEN", "SEA", "MIA", "PHX", "LGA", "SFO", "YYZ", "MSP", "ATL", "DTW"]
PATTERNS = ["1234567", "12345", "1234567", "246", "67", "1234567", "135"]
NAMES = {"738": "Boeing 737-800 (winglets)", "739": "Boeing 737-900ER", "E75": "Embraer 175"}


class Flight(NamedTuple):
    operator: str
    number: int
    origin: str
    destination: str
    clock: dt.time
    block: int
    days: str
    first: dt.date
    last: dt.date
    equipment: str
    seats: int

    def flies(self, date):
        return self.first <= date <= self.last and str(date.isoweekday()) in self.days

    def leaves(self, date=TUESDAY):
        return dt.datetime.combine(date, self.clock, zone_rules(airport_zone(self.origin)))

    def lands(self, date=TUESDAY):
        utc = self.leaves(date).astimezone(dt.UTC) + dt.timedelta(minutes=self.block)
        return utc.astimezone(zone_rules(airport_zone(self.destination)))

    @property
    def arrival_day(self):
        return (self.lands().date() - TUESDAY).days

    def dotted(self, blank="."):
        return "".join(day if day in self.days else blank for day in "1234567")


def flights():
    """All sold as QQ. The last four spokes are flown by RR, and some flights change their time in mid-June."""
    made = []
    for n in range(72):
        spoke = SPOKES[n // 2 % len(SPOKES)]
        ends = ("ORD", spoke) if n % 2 else (spoke, "ORD")
        operator = "RR" if spoke in SPOKES[-4:] else "QQ"
        equipment, seats = ("E75", 76) if operator == "RR" else [("738", 172), ("739", 179), ("738", 160)][n // 2 % 3]
        clock = dt.time(*divmod(330 + n * 215 % 1105, 60))
        block = 5 * round((35 + kilometers(*ends) / 13.3) / 5)
        season = dt.date(2026, 6, 1), dt.date(2026, 6, 30)
        flight = Flight(operator, 100 + n, *ends, clock, block, PATTERNS[n % 7], *season, equipment, seats)
        if n % 10 == 0:
            made.append(flight._replace(clock=dt.time(12), last=dt.date(2026, 6, 13)))
            flight = flight._replace(first=dt.date(2026, 6, 14))
        made.append(flight)
    return made


def truth(operators=("QQ", "RR")):
    """Tuesday's legs: flight, airports, local minutes from midnight, and seats."""

    def minutes(time):
        return (time.date() - TUESDAY).days * 1440 + time.hour * 60 + time.minute

    return sorted(
        (f"QQ{f.number}", f.origin, f.destination, minutes(f.leaves()), minutes(f.lands()), f.seats)
        for f in flights()
        if f.flies(TUESDAY) and f.operator in operators
    )


def as_text(rows, separator=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return buffer.getvalue().encode()


def weekly_extract():
    """A month for a date, both carriers of each flight, a codeshare of each, through listings, and a footer."""
    header = "Date|Mktg Al|Alliance|Op Al|Orig|Dest|Miles|Flight|Stops|Equip|Seats|Dep Term|Arr Term|Dep Time|Arr Time"
    rows = [
        ["Weekly extract for travel in June and July 2026"],
        [],
        f"{header}|Block Mins|Arr Flag|Op Days|Ops/Week|Seats/Week".split("|"),
        [],
    ]
    for month in ("Jun 2026", "Jul 2026"):
        for f in (f for f in flights() if f.last > TUESDAY):
            times = [f"{f.leaves():%H%M}", f"{f.lands():%H%M}", f.block, f.arrival_day]
            week = [f.dotted(), len(f.days), f"{f.seats * len(f.days):,}"]
            for seller, number, to, stops in (
                ("QQ", f.number, f.destination, 0),
                ("ZZ", 7000 + f.number, f.destination, 0),
                ("QQ", f.number, "HNL", 1),
            ):
                rows.append(
                    [
                        month,
                        seller,
                        "None",
                        f.operator,
                        f.origin,
                        to,
                        "1,024",
                        number,
                        stops,
                        f.equipment,
                        f.seats,
                        "",
                        2,
                        *times,
                        *week,
                    ]
                )
    rows += [
        [],
        [],
        ["Report run on June 2, 2026 at 14:05 UTC with parameters:"],
        ["", "Trip Origin", "Airport: ORD"],
        ["EOF"],
    ]
    return as_text(rows, "\t")


def database_extract():
    """Short lower-case names, periods, a leg for each routing, codeshares, trucks, freighters and a rival."""
    header = "carrier fltno depapt depcity depctry arrapt arrcity arrctry deptim arrtim arrday elptim days stops"
    rows = [f"{header} genacft inpacft service seats tons efffrom effto routing acft_owner operating duplicate".split()]
    for f in flights():

        def row(
            carrier="QQ", number=f.number, kind=f.equipment, service="J", seats=f.seats, via="", flags=("O", "P"), f=f
        ):
            places = [f.origin, f.origin, "US", f.destination, f.destination, "US"]
            times = [
                f"{f.leaves():%H%M}",
                f"{f.lands():%H%M}",
                f.arrival_day or " ",
                f"{f.block // 60:03}{f.block % 60:02}",
            ]
            period = [f"{f.first:%Y%m%d}", "99999999" if f.number % 3 == 0 and f.last > TUESDAY else f"{f.last:%Y%m%d}"]
            owner = f.operator if carrier == "QQ" != f.operator else ""
            return [
                carrier,
                number,
                *places,
                *times,
                f.dotted(" "),
                0,
                "737",
                kind,
                service,
                seats,
                2.5,
                *period,
                f.origin + f.destination + via,
                owner,
                *flags,
            ]

        rows += [row(), row(via="HNL"), row("ZZ", 7000 + f.number, flags=("N", "D")), row("YY", flags=("", ""))]
        rows += [
            row(number=9000 + f.number, kind="RFS", service="V", seats=0),
            row(number=8000 + f.number, kind="76Y", service="F", seats=0),
        ]
    return as_text(rows)


def analyser_report():
    """Names beside codes, days in two columns, counts that look like days, and seats for the whole period."""
    header = (
        "Carrier Code|Carrier Name|Flight No|Dep Airport Code|Dep Airport Name|Arr Airport Code|Arr Airport Name|"
        "International/Domestic|Local Dep Time|Local Arr Time|Local Arr Day|Local Days Of Op|Local Days Of Op Arr|"
        "Service Type|Specific Aircraft Code|Specific Aircraft Name|General Aircraft Code|Seats|Effective From|"
        "Effective To|Elapsed Time|Flying Time|No of Stops|Frequency|Seats (Total)|Time series"
    )
    rows = [header.split("|")]
    for f in flights():
        times = [int(f"{f.leaves():%H%M}"), int(f"{f.lands():%H%M}"), f.arrival_day, f.dotted(" "), f.dotted(" "), "J"]
        length = f"{f.block // 60:02}:{f.block % 60:02}"
        rows.append(
            [
                "QQ",
                "Quick Air",
                f.number,
                f.origin,
                "A Field",
                f.destination,
                "B Field",
                "Domestic",
                *times,
                f.equipment,
                NAMES[f.equipment],
                "737",
                f.seats,
                f"{f.first:%d/%m/%Y}",
                f"{f.last:%d/%m/%Y}",
                length,
                length,
                0,
                len(f.days),
                len(f.days) * f.seats,
                202606,
            ]
        )
    return as_text(rows)


def own_workbook(date_1904=False):
    """UTC by its title, a header of two rows, a column for each UTC weekday, headings, totals and a cover sheet."""
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"date_1904": date_1904}) as book:
        clock, date = (book.add_format({"num_format": form}) for form in ("hh:mm", "dd-mmm-yy"))
        book.add_worksheet("Cover").write_column("B2", ["Network planning", "Summer 2026, draft 4"])
        sheet = book.add_worksheet("Fleet plan S26")
        sheet.merge_range("B1:H1", "Quick Air summer schedule (all times UTC)")
        sheet.write_row("B3", ["Flight #", "", "", "", "", "A/C Type", "Config", "Valid", "", "Days of operation"])
        sheet.merge_range("C3:D3", "Departure")
        sheet.merge_range("E3:F3", "Arrival")
        sheet.write_row("C4", ["Station", "Time", "Station", "Time", "", "", "From", "To", *"MTWTFSS", "Remarks"])
        row = 4
        for equipment, name in NAMES.items():
            sheet.write(row, 1, f"{name} fleet")
            for row, f in enumerate((f for f in flights() if f.equipment == equipment), row + 1):  # noqa: B020
                leaves, lands = (time.astimezone(dt.UTC) for time in (f.leaves(), f.lands()))
                later = leaves.date() - TUESDAY
                sheet.write_row(
                    row, 1, [f"QQ {f.number}", f.origin, "", f.destination, "", name, f"C12Y{f.seats - 12}"]
                )
                for column, value, form in (
                    (3, leaves.time(), clock),
                    (5, lands.time(), clock),
                    (8, f.first + later, date),
                    (9, f.last + later, date),
                ):
                    sheet.write(row, column, value, form)
                sheet.write_row(row, 10, ["X" if str((day - later).isoweekday()) in f.days else "" for day in WEEK])
            sheet.write_row(row + 1, 1, ["Total", "", "", "", "", 24])
            row += 3
        sheet.write(row, 1, "Subject to slot approval")
    return buffer.getvalue()


def notebook_parquet():
    """A row for each operation, zone-aware UTC timestamps, actual times, floats for numbers, and columns of its own."""
    rows = []
    for date in WEEK:
        for f in (f for f in flights() if f.flies(date)):
            leaves, lands = (time.astimezone(dt.UTC) for time in (f.leaves(date), f.lands(date)))
            late = dt.timedelta(minutes=f.number % 37)
            rows.append({
                "year": date.year, "month": date.month, "day": date.day, "day_of_week": date.weekday(),
                "airline": "QQ", "operating_carrier": f.operator, "flight_number": float(f.number),
                "route": f"{f.origin}-{f.destination}", "dep_time": leaves + late, "sched_dep_time": leaves,
                "arr_time": lands + late, "sched_arr_time": lands, "block_time": dt.timedelta(minutes=f.block),
                "dep_delay": late.seconds / 60, "cancelled": f.number % 29 == 0, "model": NAMES[f.equipment],
                "capacity": float(f.seats), "is_weekend": date.weekday() > 4, "tags": ["a", "b"],
                "__index_level_0__": len(rows),
            })  # fmt: skip
    pl.DataFrame(rows).with_columns(pl.col("airline").cast(pl.Categorical)).write_parquet(buffer := io.BytesIO())
    return buffer.getvalue()


def unnamed_columns():
    """Headers in a language that the reader does not know."""
    rows = [["Lento", "Lähtö", "Kohde", "Lähtee", "Saapuu", "Kone", "Päivät", "Alkaen", "Asti", "Seats"]]
    for f in flights():
        times = [f"{f.leaves():%H:%M}", f"{f.lands():%H:%M}"]
        rows.append(
            [
                f"QQ{f.number}",
                f.origin,
                f.destination,
                *times,
                f.equipment,
                f.dotted("-"),
                f"{f.first:%d.%m.%Y}",
                f"{f.last:%d.%m.%Y}",
                f.seats,
            ]
        )
    return as_text(rows, ";")
