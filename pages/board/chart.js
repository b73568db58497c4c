// The Gantt chart: a row for each aircraft and a bar for each leg. Times are minutes on one airport's clock.

import { clock, element, placed, runs } from "./dom.js";

/** Pixels that a bar needs for its flight, airports and load. */
const READABLE_BAR = 68;
/** Pixels per minute. The first scale is at least one at which a move of five minutes can be aimed. */
const SMALLEST_FIRST_SCALE = 0.7;
const SMALLEST_SCALE = 0.4;
const LARGEST_SCALE = 6;

export class Chart {
  rows = [];
  bars = [];
  /** What each bar was last drawn from, so that only those that differ are drawn again. */
  drawn = [];
  ghosts = [];
  hints = [];

  constructor(root, view) {
    this.scroller = root.querySelector(".scroller");
    this.sheet = root.querySelector(".sheet");
    const noteSight = (rows) => {
      for (const { target, isIntersecting } of rows) target.classList.toggle("in-sight", isIntersecting);
    };
    this.sight = new IntersectionObserver(noteSight, { root: this.scroller, rootMargin: "50%" });
    this.scroller.addEventListener("scroll", () =>
      this.sheet.style.setProperty("--scrolled", this.scroller.scrollLeft),
    );
    const wholeDay = (this.scroller.clientWidth - root.querySelector(".label").offsetWidth) / (view.end - view.start);
    this.setScale(Math.max(READABLE_BAR / view.shortBlock, wholeDay, SMALLEST_FIRST_SCALE));
  }

  draw(view, legs) {
    const first = !this.bars.length;
    this.drawAxis(view);
    for (const aircraft of view.aircraft.slice(this.rows.length)) this.addRow(aircraft);
    for (const [number, leg] of legs.entries()) this.drawLeg(number, leg);
    if (first) this.scroller.scrollLeft = (view.morning - view.start) * this.scale;
  }

  drawAxis({ start, end, clockName }) {
    if (start === this.start && end === this.end) return;
    // What is on screen stays put when the day grows at its start.
    const grown = (this.start ?? start) - start;
    Object.assign(this, { start, end });
    this.sheet.style.setProperty("--start", start);
    this.sheet.style.setProperty("--end", end);
    this.scroller.scrollLeft += grown * this.scale;
    const hours = [];
    for (let time = start; time < end; time += 60) hours.push(placed(element("div", "hour", clock(time)), time, 60));
    this.sheet.querySelector(".axis .label").replaceChildren(element("span", "", clockName));
    this.sheet.querySelector(".axis .lane").replaceChildren(...hours);
  }

  addRow({ tail, about }) {
    const label = element("div", "label", element("b", "", tail), element("span", "", about));
    label.title = `${tail}: ${about}`;
    const row = element("div", "row", label, element("div", "lane"));
    this.rows.push(row);
    this.sheet.querySelector(".rows").append(row);
    this.sight.observe(row);
  }

  drawLeg(number, leg) {
    const drawn = JSON.stringify(leg);
    if (drawn === this.drawn[number]) return;
    this.drawn[number] = drawn;
    this.bars[number] ??= element("div");
    const bar = this.bars[number];
    const lane = this.rows[leg.row].lastChild;
    bar.className = `bar ${leg.look}${leg.locked ? " locked" : ""}`;
    bar.dataset.leg = number;
    bar.title = `${leg.flight} ${leg.airports}, ${leg.times}, ${leg.load}% full${leg.locked ? ", locked" : ""}`;
    bar.style.setProperty("--load", leg.load);
    const top = element("div", "top", element("b", "", leg.flight), element("span", "", `${leg.load}%`));
    bar.replaceChildren(element("div", "words", top, leg.airports));
    lane.append(placed(bar, leg.departure, leg.block));
    this.ghosts[number]?.remove();
    if (leg.departure !== leg.published) {
      this.ghosts[number] = placed(element("div", "ghost"), leg.published, leg.block);
      lane.append(this.ghosts[number]);
    }
  }

  /** Gives a class to these bars and takes it from the rest. */
  mark(className, legs) {
    for (const bar of this.sheet.querySelectorAll(`.bar.${className}`)) bar.classList.remove(className);
    for (const leg of legs) this.bars[leg].classList.add(className);
  }

  /** Shades the time that the leg may take up, underlines its legal departures, and tints who can swap with it. */
  showLegal(leg, details, step) {
    for (const hint of this.hints.splice(0)) hint.remove();
    for (const [number, row] of this.rows.entries()) row.classList.toggle("legal", !!details?.swaps.includes(number));
    for (const [first, last] of runs(details?.moves ?? [], step)) {
      const from = leg.departure + first;
      this.hints.push(
        placed(element("div", "room"), from, last - first + leg.block),
        placed(element("div", "slot"), from - step / 2, last - first + step),
      );
    }
    if (details) this.rows[leg.row].lastChild.prepend(...this.hints);
  }

  showRows(wanted) {
    for (const [number, row] of this.rows.entries()) row.hidden = !wanted(number);
    this.scroller.querySelector(".nothing").hidden = this.shownRows.length > 0;
  }

  get shownRows() {
    return [...this.rows.keys()].filter((number) => !this.rows[number].hidden);
  }

  /** The row at a height on the screen, or the nearest one. */
  rowAt(y) {
    const shown = this.shownRows;
    return shown.find((number) => y < this.rows[number].getBoundingClientRect().bottom) ?? shown.at(-1);
  }

  minuteAt(x) {
    return this.start + (x - this.sheet.querySelector(".lane").getBoundingClientRect().left) / this.scale;
  }

  reveal(leg) {
    this.bars[leg].scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** The time at `x` on the screen stays there. */
  zoom(factor, x = this.scroller.getBoundingClientRect().left + this.scroller.clientWidth / 2) {
    const anchor = this.minuteAt(x);
    this.setScale(Math.min(Math.max(this.scale * factor, SMALLEST_SCALE), LARGEST_SCALE));
    this.scroller.scrollLeft += (anchor - this.minuteAt(x)) * this.scale;
  }

  setScale(scale) {
    this.scale = scale;
    this.sheet.style.setProperty("--scale", scale);
  }
}
