"""The terms that a newcomer meets, explained where they appear."""

TERMS = {
    "Bank": "A bank is a wave of arrivals followed by a wave of departures, so that passengers can connect.",
    "De-peaking": "De-peaking spreads a hub's banks out, so that it needs fewer gates, "
    "staff and runway slots at the peak.",
    "DBD": "Days before departure. Later, the forecast is better; but more passengers "
    "are booked, and their trips must be kept.",
    "Re-timing": "Moving a flight's departure by a few minutes. Its block time stays.",
    "Re-fleeting": "Flying a leg with another type of the same family, which the same crew can fly.",
    "Change cost": "What each re-timing and each change of type must earn to be worth making. It is no part of profit.",
    "Type I": "A Type I connection was too short in the published day and now works.",
    "Type II": "A Type II connection was too long and now works.",
    "Expected gain": "Expected figures use the forecast of the demand still to come.",
    "Realized gain": "Realized figures use the demand as it turned out.",
    "Spill": "Spill is demand that finds no seat or no itinerary.",
    "Load factor": "The share of seats that are filled.",
    "Rotation": "A rotation is the legs that one aircraft flies in a day.",
    "Time-space network": "Time runs across and airports down. Sloping lines are flights; "
    "level lines join an airport's stops.",
    "Gates needed": "Gates needed is the most aircraft at gates at once. One that stays over 3 hours is towed "
    "off for all but 45 minutes at either end.",
    "Propagated delay": "Propagated delay is what a flight inherits from its late aircraft, or from a crew that comes "
    "late off another. The rest is independent delay.",
    "Passengers who choose": "Passengers prefer quick trips and nonstops, and only some who find their first choice "
    "full take another of your flights.",
    "Held out": "The latest days of history are kept from the fit, to show how the plan does on days it never saw.",
    "Recovery option": "A recovery option is another way to the destination on the same day, with free seats, "
    "that a delayed passenger can still catch.",
    "Block time": "Block time is the scheduled time from leaving the gate to reaching the next.",
    "Flight service level": "On time is the flight service level: a leg's chance of "
    "arriving within 15 minutes of schedule.",
    "Network service level": "Connections made is the network service level: the chance that a "
    "leg's tightest sold connection works.",
    "Market": "A market is the passengers of one segment who want to fly between "
    "two airports, leaving within a window.",
}
