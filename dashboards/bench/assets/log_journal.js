// A journal as the log page holds it. A change waits in `queue` until the server has it on disk.
// It is a cell's {row, name, old, new}, or a row's {row, action, token}.

const POLL_MS = 2500, RETRY_MS = 1000;

class LogJournal {
  queue = [];
  refused = [];
  done = [];
  undone = [];
  view = null;
  sending = false;

  constructor({file, widths, words}, onView, onStatus) {
    Object.assign(this, {file, widths, words, onView, onStatus});
    setInterval(() => document.hidden || this.queue.length || this.send(), POLL_MS);
  }

  get names() {
    return this.view?.columns.map(column => column.name);
  }

  // The saved rows with the waiting changes made: {stage, cells, waiting} for each.
  rows() {
    const blank = () => ({stage: null, cells: new Map(), waiting: new Set()}), names = this.names;
    const rows = this.view.rows.map((cells, row) =>
      ({...blank(), stage: this.view.stages[row], cells: new Map(cells.map((text, n) => [names[n], text]))}));
    for (const change of this.queue) {
      if (change.action === "insert") rows.splice(change.row, 0, {...blank(), stage: "…"});
      else if (change.action) rows.splice(change.row, 1);
      else {
        while (rows.length <= change.row) rows.push(blank());
        rows[change.row].cells.set(change.name, change.new);
        rows[change.row].waiting.add(change.name);
      }
    }
    return rows;
  }

  // Changes that one Undo takes back together.
  make(changes) {
    changes = this.#queued(changes);
    if (changes.length) {
      this.done.push(changes);
      this.undone = [];
    }
  }

  // Returns the first change that was taken back, or made again.
  undo(again = false) {
    const [from, to] = again ? [this.undone, this.done] : [this.done, this.undone];
    const changes = from.pop()?.toReversed().map(change => change.action
      ? {row: change.row, action: change.action === "insert" ? "remove" : "insert"}
      : {...change, old: change.new, new: change.old});
    if (changes) to.push(this.#queued(changes));
    return changes?.at(-1);
  }

  #queued(changes) {
    const touched = mark => changes.some(change => change.action || mark.row === change.row && mark.name === change.name);
    this.refused = this.refused.filter(mark => mark.name && !touched(mark));
    changes = changes.filter(change => change.action || change.old !== change.new);
    this.queue.push(...changes.map(change => change.action ? {...change, token: crypto.randomUUID()} : change));
    if (changes.length) this.onStatus(this.words.saving, "saving");
    return changes;
  }

  async send() {
    if (this.sending) return;
    this.sending = true;
    const {file, widths, names, queue, words} = this, edits = [...queue];
    let pause = 0;
    try {
      const answer = await fetch("/api/journal", {
        method: "POST",
        headers: {"Content-Type": "application/json"},
        body: JSON.stringify({file, widths, names, edits, byMoment: true}),
      });
      const view = await answer.json();
      if (!answer.ok) throw Object.assign(new Error(), {said: view.error});
      queue.splice(0, edits.length);
      this.refused.push(...view.refused);
      this.view = view;
      this.onView(view);
      if (!queue.length) this.onStatus(this.refused.length ? words.partly : words.saved, "saved");
    } catch (error) {
      if (!error.said) console.warn(error);
      const why = error.said ?? words.silent;
      this.onStatus(queue.length ? `${words.waiting} ${why}` : why, "notice error");
      pause = RETRY_MS;
    }
    this.sending = false;
    if (queue.length) setTimeout(() => this.send(), pause);
  }
}
