// Clicking and dragging bars, and zooming with the wheel.

/** Pixels that the pointer may slip during a click. */
const SLIP = 3;
/** Pixels a frame by which the chart scrolls while a leg is held beyond its edge. */
const SCROLL_SPEED = 12;
const WHEEL_ZOOM = 1.15;

export function listenToMouse(board) {
  const { scroller } = board.chart;
  scroller.addEventListener("pointerdown", (event) => {
    const bar = event.target.closest(".bar");
    if (!bar || event.button !== 0) return;
    board.hand.putBack();
    board.select(Number(bar.dataset.leg));
    new Drag(board, event).follow();
  });
  const zoomByWheel = (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    board.chart.zoom(event.deltaY < 0 ? WHEEL_ZOOM : 1 / WHEEL_ZOOM, event.clientX);
  };
  scroller.addEventListener("wheel", zoomByWheel, { passive: false });
}

/** From the press on a bar until the release. */
class Drag {
  begun = false;
  ended = new AbortController();

  constructor(board, press) {
    Object.assign(this, { board, press, pointer: press, hand: board.hand, chart: board.chart });
    this.grabbedAt = this.chart.minuteAt(press.clientX);
  }

  follow() {
    const { scroller } = this.chart;
    const untilEnded = { signal: this.ended.signal };
    scroller.setPointerCapture(this.press.pointerId);
    scroller.addEventListener("pointermove", (event) => this.move(event), untilEnded);
    scroller.addEventListener("pointerup", () => this.end(true), untilEnded);
    scroller.addEventListener("pointercancel", () => this.end(false), untilEnded);
  }

  move(event) {
    this.pointer = event;
    if (!this.begun && Math.hypot(event.clientX - this.press.clientX, event.clientY - this.press.clientY) > SLIP) {
      this.begun = true;
      this.hand.pickUp(this.board.selected);
      this.scrollAtEdges();
    }
    this.carry();
  }

  carry() {
    if (!this.hand.held) return;
    const { clientX, clientY } = this.pointer;
    this.hand.moveTo(this.chart.minuteAt(clientX) - this.grabbedAt, this.chart.rowAt(clientY));
  }

  scrollAtEdges() {
    if (this.ended.signal.aborted || !this.hand.held) return;
    const { scroller, sheet } = this.chart;
    const frame = scroller.getBoundingClientRect();
    const corner = sheet.querySelector(".axis .label").getBoundingClientRect();
    const beyond = (at, low, high) => (at > high) - (at < low);
    const across = beyond(this.pointer.clientX, corner.right, frame.left + scroller.clientWidth);
    const down = beyond(this.pointer.clientY, corner.bottom, frame.top + scroller.clientHeight);
    if (across || down) {
      scroller.scrollBy(across * SCROLL_SPEED, down * SCROLL_SPEED);
      this.carry();
    }
    requestAnimationFrame(() => this.scrollAtEdges());
  }

  end(dropped) {
    this.ended.abort();
    if (dropped && this.hand.held) this.hand.drop();
    else this.hand.putBack();
  }
}
