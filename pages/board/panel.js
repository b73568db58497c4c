// Beside the chart: the broken rules, the selected leg's figures, and the steps so far.

import { button, element, runs, signed } from "./dom.js";

export function drawPanel(board) {
  const fill = (selector, children) => board.root.querySelector(selector).replaceChildren(...children);
  fill(".faults", faults(board));
  fill(".details", board.selected === null ? [] : selectedLeg(board));
  fill(".steps", steps(board.view));
}

function titled(title, items) {
  return items.length ? [element("h3", "", title), ...items] : [];
}

function faults(board) {
  const show = (legs) => () => legs.length && board.goTo(legs.findLast((leg) => leg !== board.selected) ?? legs[0]);
  const links = board.view.faults.map(({ text, legs }) => button("link broken", show(legs), text));
  return titled("Broken rules", links);
}

function selectedLeg(board) {
  const { selected, view } = board;
  const leg = board.legs[selected];
  const lock = button("", () => board.act({ kind: "lock", leg: selected }), leg.locked ? "Unlock" : "Lock");
  const heading = element("div", "heading", element("h3", "", `${leg.flight} ${leg.airports}`), lock);
  if (view.details?.leg !== selected) return [heading];
  const facts = view.details.facts.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]);
  return [
    heading,
    element(
      "dl",
      "",
      ...facts,
      element("dt", "", "Can move"),
      element("dd", "", leg.locked ? "No: locked" : movesInWords(view)),
    ),
    ...titled("Connections from", connections(board, view.details.inbound)),
    ...titled("Connections to", connections(board, view.details.outbound)),
    ...titled("Can swap with", swaps(board)),
  ];
}

function movesInWords({ details, step }) {
  if (details.moves.every((minutes) => minutes === 0)) return "Not by itself";
  const words = ([first, last]) => (first === last ? signed(first) : `${signed(first)} to ${signed(last)}`);
  return `${runs(details.moves, step).map(words).join(", ")} min`;
}

function connections(board, others) {
  return others.map(({ leg, name, about, broken }) =>
    button(broken ? "link broken" : "link", () => board.goTo(leg), name, element("span", "caption", about)),
  );
}

function swaps(board) {
  return board.view.details.swaps.map((row) => {
    const { tail, about } = board.view.aircraft[row];
    const swap = () => board.act({ kind: "swap", leg: board.selected, row });
    const link = button("link", swap, tail, element("span", "caption", about));
    link.title = `Swap with ${tail} now`;
    return link;
  });
}

function steps(view) {
  const items = view.steps.map(({ what, gain }) => element("li", "", `${what} `, element("span", "caption", gain)));
  return titled("Your steps", items.length ? [element("ol", "", ...items)] : []);
}
