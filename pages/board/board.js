// The board's entry point. The server owns the plan and judges it; the script draws `view` and sends actions.

import { Chart } from "./chart.js";
import { Hand } from "./hand.js";
import { listenToKeys } from "./keys.js";
import { listenToMouse } from "./mouse.js";
import { Outbox } from "./outbox.js";
import { drawPanel } from "./panel.js";

const ZOOM = 1.4;
const boards = new WeakMap();

/** Streamlit calls this again with each new view. */
export default function show({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".board");
  if (!boards.has(root)) boards.set(root, new Board(root, data));
  boards.get(root).receive(data, setStateValue);
}

class Board {
  outbox = new Outbox();

  constructor(root, view) {
    this.root = root;
    this.selected = view.details?.leg ?? null;
    this.chart = new Chart(root, view);
    this.hand = new Hand(this);
    listenToMouse(this);
    listenToKeys(this);
    this.listenToControls();
  }

  control(name) {
    return this.root.querySelector(`[name=${name}]`);
  }

  listenToControls() {
    const on = (name, event, work) => this.control(name).addEventListener(event, work);
    for (const kind of ["undo", "redo", "repair", "save"]) on(kind, "click", () => this.act({ kind }));
    on("zoom-in", "click", () => this.chart.zoom(ZOOM));
    on("zoom-out", "click", () => this.chart.zoom(1 / ZOOM));
    on("full-screen", "click", () =>
      document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen(),
    );
    // A reload starts a new session, without the steps.
    window.addEventListener("beforeunload", (event) => {
      if (this.root.isConnected && this.view.steps.length) event.preventDefault();
    });
    on("show", "change", () => this.filter());
    on("find", "input", () => this.filter());
    on("find", "keydown", (event) => event.key === "Enter" && this.found.length && this.goTo(this.found[0]));
  }

  receive(view, setStateValue) {
    const [answer] = this.outbox.waiting;
    const first = !this.view;
    this.view = view;
    this.outbox.setStateValue = setStateValue;
    this.outbox.answered(view.answered);
    this.draw();
    if (first && this.selected !== null) this.chart.reveal(this.selected);
    if (answer?.id !== view.answered || answer.kind === "select") return;
    this.say(view.notice);
    if (answer.kind === "swap" && !this.hand.held) this.chart.reveal(answer.leg);
  }

  act(action) {
    this.say(action.kind === "repair" ? "Looking for the smallest repair…" : "");
    this.outbox.send(action);
    this.chart.scroller.focus({ preventScroll: true });
    this.draw();
  }

  select(leg) {
    if (leg === this.selected) return;
    this.selected = leg;
    this.act({ kind: "select", leg });
  }

  goTo(leg) {
    this.select(leg);
    this.chart.scroller.focus({ preventScroll: true });
    this.chart.reveal(leg);
  }

  say(text) {
    this.root.querySelector(".notice").textContent = text;
  }

  /** The selected leg's figures and legal moves, unless they are still on their way. */
  get details() {
    const { details } = this.view;
    return details?.leg === this.selected && !this.outbox.changes.length ? details : null;
  }

  draw() {
    const { chart, view, details } = this;
    // A dropped leg stays where it was put while the server answers.
    this.legs = view.legs.map((leg) => ({ ...leg }));
    for (const { kind, leg, minutes, row } of this.outbox.changes) {
      if (kind === "move") this.legs[leg].departure += minutes;
      if (kind === "swap") this.legs[leg].row = row;
    }
    chart.draw(view, this.legs);
    chart.mark("selected", this.selected === null ? [] : [this.selected]);
    chart.mark("linked", details ? [...details.inbound, ...details.outbound].map(({ leg }) => leg) : []);
    chart.showLegal(this.legs[this.selected], details, view.step);
    if (!this.hand.held) this.filter();
    this.hand.draw();
    this.drawScore();
    drawPanel(this);
  }

  drawScore() {
    const { view, root } = this;
    const changing = this.outbox.changes.length > 0;
    root.ariaBusy = this.outbox.waiting.length > 0;
    root.querySelector(".gain").textContent = view.gain;
    root.querySelector(".last-gain").textContent = view.lastGain;
    root.querySelector(".verdict").textContent = view.verdict;
    root.querySelector(".verdict").classList.toggle("broken", view.faults.length > 0);
    this.control("undo").disabled = !view.steps.length && !changing;
    this.control("redo").disabled = !view.canRedo && !changing;
    this.control("save").disabled = !view.steps.length || view.faults.length > 0 || changing;
    this.control("repair").disabled = !view.faults.length || changing;
    this.control("repair").hidden = !view.faults.length;
  }

  /** Shows the rows that the search and the list ask for. The selected leg's row always stays. */
  filter() {
    const { legs, view } = this;
    const text = this.control("find").value.trim().toLowerCase();
    const matches = (...names) => names.some((name) => name.toLowerCase().includes(text));
    this.found = text ? [...legs.keys()].filter((leg) => matches(legs[leg].flight, legs[leg].airports)) : [];
    const foundRows = new Set(this.found.map((leg) => legs[leg].row));
    const touched = new Set(legs.filter((leg) => leg.look !== "published" || leg.locked).map((leg) => leg.row));
    const listed = {
      all: () => true,
      touched: (row) => touched.has(row),
      swaps: (row) => !view.details || view.details.swaps.includes(row),
    }[this.control("show").value];
    const isFound = (row) => foundRows.has(row) || matches(view.aircraft[row].tail, view.aircraft[row].type);
    this.chart.showRows((row) => row === legs[this.selected]?.row || (listed(row) && isFound(row)));
    this.chart.mark("found", this.found);
  }
}
