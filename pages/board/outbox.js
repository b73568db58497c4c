// The planner's actions go to the server one at a time and in order, however fast they come.

export class Outbox {
  waiting = [];
  /** Set on each drawing, as Streamlit hands out a new one. */
  setStateValue = null;

  send(action) {
    // A selection that has not left yet is out of date.
    if (this.waiting.length > 1 && this.waiting.at(-1).kind === "select") this.waiting.pop();
    this.waiting.push({ ...action, id: `${Date.now()}-${Math.random()}` });
    if (this.waiting.length === 1) this.setStateValue("action", this.waiting[0]);
  }

  answered(id) {
    if (this.waiting[0]?.id !== id) return;
    this.waiting.shift();
    if (this.waiting.length) this.setStateValue("action", this.waiting[0]);
  }

  /** The unanswered actions that change the plan. */
  get changes() {
    return this.waiting.filter((action) => action.kind !== "select");
  }
}
