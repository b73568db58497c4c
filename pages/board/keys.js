// Everything that the mouse does, by keys. The list for the planner is in board.html.

const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, -1], arrowdown: [0, 1] };

export function listenToKeys(board) {
  board.root.addEventListener("keydown", (event) => {
    const typing = event.target.matches("input, select");
    const pressingButton = event.target.matches("button, summary") && [" ", "Enter"].includes(event.key);
    const command = !typing && !pressingButton && !event.altKey && commandFor(board, event);
    if (!command) return;
    // Streamlit has shortcuts of its own, such as R.
    event.stopPropagation();
    event.preventDefault();
    command();
  });
}

function commandFor(board, event) {
  const key = event.key.toLowerCase();
  const press = (name) => () => board.control(name).click();
  if (board.hand.held) return whileHolding(board, key);
  if (event.ctrlKey || event.metaKey) return { z: press(event.shiftKey ? "redo" : "undo"), y: press("redo") }[key];
  if (key in ARROWS) return event.shiftKey ? () => nudge(board, ARROWS[key][0]) : () => goTo(board, ...ARROWS[key]);
  const ifSelected = (command) => board.selected !== null && command;
  const pickUp = ifSelected(() => board.hand.pickUp(board.selected));
  return {
    " ": pickUp,
    enter: pickUp,
    escape: ifSelected(() => board.select(null)),
    l: ifSelected(() => board.act({ kind: "lock", leg: board.selected })),
    n: () => nextFault(board),
    r: press("repair"),
    "+": press("zoom-in"),
    "=": press("zoom-in"),
    "-": press("zoom-out"),
    "/": () => board.control("find").focus(),
  }[key];
}

function whileHolding(board, key) {
  if (key in ARROWS) return () => carry(board, ...ARROWS[key]);
  return { " ": () => board.hand.drop(), enter: () => board.hand.drop(), escape: () => board.hand.putBack() }[key];
}

function carry({ hand, chart, view }, across, down) {
  const { leg, minutes, row } = hand.held;
  hand.moveTo(minutes + across * view.step, rowBeside(chart, row, down));
  chart.reveal(leg);
  hand.draw();
}

function rowBeside(chart, row, down) {
  const shown = chart.shownRows;
  return shown[shown.indexOf(row) + down] ?? row;
}

function nudge(board, across) {
  if (board.selected === null) return;
  board.hand.pickUp(board.selected);
  if (!board.hand.held) return;
  carry(board, across, 0);
  board.hand.drop();
}

/** Selects the aircraft's next or previous leg, or the leg nearest in time on the row above or below. */
function goTo(board, across, down) {
  const { chart, legs } = board;
  const from = legs[board.selected] ?? { row: chart.shownRows[0], departure: chart.start };
  const isThatWay = (leg) =>
    board.selected === null ||
    (down ? (leg.row - from.row) * down > 0 : leg.row === from.row && (leg.departure - from.departure) * across > 0);
  const nearest = (a, b) =>
    Math.abs(a.row - from.row) - Math.abs(b.row - from.row) ||
    Math.abs(a.departure - from.departure) - Math.abs(b.departure - from.departure);
  const [next] = legs.filter((leg) => !chart.rows[leg.row].hidden && isThatWay(leg)).sort(nearest);
  if (next) board.goTo(legs.indexOf(next));
}

function nextFault(board) {
  const broken = [...board.legs.keys()].filter((number) => board.legs[number].look === "broken");
  if (broken.length) board.goTo(broken[(broken.indexOf(board.selected) + 1) % broken.length]);
}
