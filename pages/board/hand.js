// The leg that the planner holds, by mouse or by keys. It changes either its time or its aircraft, never both.

import { signed } from "./dom.js";

export class Hand {
  /** The leg, how far it has moved and the row that it is over; or null. */
  held = null;

  constructor(board) {
    this.board = board;
    this.tip = board.root.querySelector(".tip");
  }

  pickUp(number) {
    const leg = this.board.legs[number];
    if (leg.locked) this.board.say(`${leg.flight} is locked. Unlock it to move it.`);
    else this.held = { leg: number, minutes: 0, row: leg.row };
    this.draw();
  }

  moveTo(minutes, row) {
    const { step, reach } = this.board.view;
    const snapped = Math.min(Math.max(Math.round(minutes / step) * step, -reach), reach);
    this.held.row = row;
    this.held.minutes = this.swapping ? 0 : snapped;
    this.draw();
  }

  get swapping() {
    return this.held.row !== this.board.legs[this.held.leg].row;
  }

  drop() {
    const { leg, minutes, row } = this.held;
    const swapping = this.swapping;
    this.putBack();
    if (swapping) this.board.act({ kind: "swap", leg, row });
    else if (minutes) this.board.act({ kind: "move", leg, minutes });
  }

  putBack() {
    this.held = null;
    this.board.draw();
  }

  draw() {
    this.tip.hidden = !this.held;
    if (!this.held) return;
    const { chart, legs } = this.board;
    const leg = legs[this.held.leg];
    const [look, verdict] = this.verdict();
    const departure = leg.departure + this.held.minutes;
    chart.drawLeg(this.held.leg, { ...leg, departure, row: this.held.row, look: `held selected ${look || leg.look}` });
    const { left, top } = chart.bars[this.held.leg].getBoundingClientRect();
    Object.assign(this.tip.style, { left: `${left}px`, top: `${top}px` });
    this.tip.className = `tip ${look}`;
    this.tip.textContent = `${this.intent()}: ${verdict}`;
  }

  intent() {
    return this.swapping
      ? `Swap with ${this.board.view.aircraft[this.held.row].tail}`
      : `${signed(this.held.minutes)} min`;
  }

  verdict() {
    const { details } = this.board;
    if (!details) return ["", "checking"];
    const legal = this.swapping ? details.swaps.includes(this.held.row) : details.moves.includes(this.held.minutes);
    return legal ? ["legal", "legal"] : ["broken", "breaks a rule"];
  }
}
