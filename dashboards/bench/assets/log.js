// The bench log's grid and keyboard. An entry is grey until the server has it on disk.

const SPARE_ROWS = 2;

async function startLog(about) {
  const grid = await dash_ag_grid.getApiAsync("journal");
  const box = document.getElementById("journal"), {words} = about;
  const journal = new LogJournal(about, show, (text, kind) =>
    Object.assign(document.getElementById("log-status"), {textContent: text, className: kind}));
  // `cursor` is the focused cell, and `anchor` the other corner of the selection: [row, column].
  let names = [], rows = [], cursor = [0, 0], anchor = [0, 0], count = 0;
  let lastFigure = "", lastColumns = "", editing = null;

  const shown = (row, column) => rows[row]?.cells.get(names[column]) ?? "";
  const edit = (row, column, text) => ({row, name: names[column], old: shown(row, column), new: text});
  const span = axis => {
    const low = Math.min(cursor[axis], anchor[axis]);
    return Array.from({length: Math.abs(cursor[axis] - anchor[axis]) + 1}, (_, n) => low + n);
  };
  const selection = each => span(0).map(row => span(1).map(column => each(row, column)));

  function lines(id, texts, kind) {
    const holder = document.getElementById(id);
    if (holder.textContent === texts.join("")) return;
    holder.replaceChildren(...texts.map(text =>
      Object.assign(document.createElement("p"), {textContent: text, className: kind})));
  }

  function setColumns(columns) {
    if (JSON.stringify(columns) === lastColumns) return;
    lastColumns = JSON.stringify(columns);
    names = columns.map(column => column.name);
    const states = n => Object.fromEntries(["waiting", "flagged", "chosen"].map(state =>
      [state, ({data}) => data["state" + n]?.includes(state)]));
    grid.setGridOption("columnDefs", [
      {field: "n", headerName: words.first, editable: false, pinned: "left", flex: 0, width: 62, suppressNavigable: true},
      ...columns.map(({heading}, n) => ({
        field: "c" + n,
        headerName: heading.replace(/\([^(]*$/, unit => unit.replaceAll(" ", "\u00a0")),
        editable: false,
        cellClassRules: states(n),
        ...(n === columns.length - 1 ? {minWidth: 96, flex: 2} : {minWidth: about.widths && n ? 72 : 96}),
      })),
    ]);
  }

  function rowData(row, next) {
    const data = {id: String(row), n: rows[row]?.stage ?? String(next)};
    const [down, across] = [span(0), span(1)], several = down.length + across.length > 2;
    names.forEach((name, column) => {
      const here = mark => mark.row === row && mark.name === name;
      const marked = journal.view.flags.some(here) || journal.refused.some(here);
      data["c" + column] = shown(row, column);
      data["state" + column] = (rows[row]?.waiting.has(name) ? "waiting" : marked ? "flagged" : "")
        + (several && down.includes(row) && across.includes(column) ? " chosen" : "");
    });
    return data;
  }

  function paint() {
    rows = journal.rows();
    const add = [], update = [];
    let next = about.widths ? 1 : 0;
    for (let row = 0; row < Math.max(count, Math.max(11, rows.length, cursor[0] + 1) + SPARE_ROWS); row++) {
      const data = rowData(row, next);
      if (/^\d+$/.test(data.n)) next = Math.max(next, Number(data.n) + 1);
      if (row >= count) add.push(data);
      else if (JSON.stringify(data) !== JSON.stringify(grid.getRowNode(data.id).data)) update.push(data);
    }
    count += add.length;
    if (add.length || update.length) grid.applyTransaction({add, update});
    lines("log-refused", journal.refused.map(mark => mark.text), "notice error");
    document.getElementById("log-undo").disabled = !journal.done.length;
    document.getElementById("log-redo").disabled = !journal.undone.length;
  }

  function focus(to, extend = false) {
    cursor = to;
    if (!extend) anchor = to;
    paint();
    grid.ensureIndexVisible(to[0]);
    grid.ensureColumnVisible("c" + to[1]);
    grid.setFocusedCell(to[0], "c" + to[1]);
    // A cell takes the focus only once it is drawn; keys typed before that must reach us too.
    if (!box.contains(document.activeElement)) box.focus({preventScroll: true});
  }

  // After the last reading of a row comes the next row; the note is reached with Tab or an arrow.
  function next(row, column) {
    const unused = n => rows.every((_, any) => !shown(any, n));
    const noMoreCracks = about.widths && column > 0 && names.slice(0, -1).every((_, n) => n < column || unused(n));
    return column >= names.length - 2 || noMoreCracks ? [row + 1, 0] : [row, column + 1];
  }

  function show(view) {
    const first = !names.length;
    setColumns(view.columns);
    paint();
    const flags = [...view.flags.map(flag => flag.text), view.caption].filter(Boolean);
    for (const id of ["log-flags", "log-flags-near"]) lines(id, flags, "notice open");
    lines("log-history", view.history.length ? view.history : [words.untouched], "hint");
    const figure = JSON.stringify(view.figure);
    if (figure !== lastFigure) dash_clientside.set_props("curve", {figure: view.figure});
    lastFigure = figure;
    if (!first) return;
    const row = view.rows.findLastIndex(cells => cells.slice(0, -1).some(Boolean));
    focus(row < 0 ? [0, 0] : next(row, view.rows[row].slice(0, -1).findLastIndex(Boolean)));
  }

  function make(changes) {
    journal.make(changes);
    paint();
    journal.send();
  }

  // The cell's editor is an input of our own, laid over the grid. AG Grid's opens a moment after
  // the first key and reports a moment after Enter, and a fast typist's keys would fall between.
  const editor = Object.assign(document.createElement("input"), {className: "cell-editor", hidden: true, autocomplete: "off"});
  editor.setAttribute("aria-label", words.reading);
  box.append(editor);

  function open(text) {
    editing = edit(...cursor, "");
    editor.hidden = false;
    editor.value = text;
    editor.focus({preventScroll: true});
    follow();
  }

  function follow() {
    if (!editing) return;
    const cell = box.querySelector(`.ag-row[row-index="${cursor[0]}"] [col-id="c${cursor[1]}"]`);
    if (cell) {
      const at = cell.getBoundingClientRect(), frame = box.getBoundingClientRect();
      const size = {left: at.left - frame.left, top: at.top - frame.top, width: at.width, height: at.height};
      for (const [side, pixels] of Object.entries(size)) editor.style[side] = pixels + "px";
    }
    requestAnimationFrame(follow);
  }

  function close(keep) {
    if (!editing) return;
    const change = {...editing, new: editor.value.trim()};
    editing = null;
    box.focus({preventScroll: true});
    editor.hidden = true;
    if (keep) make([change]);
  }

  function undo(again) {
    const change = journal.undo(again);
    focus(change ? [change.row, Math.max(names.indexOf(change.name), 0)] : cursor);
    journal.send();
  }

  const empty = () => make(selection((row, column) => edit(row, column, "")).flat().reverse());
  // Where the decimal mark is a comma, Excel would take 1.5 for a date.
  const comma = document.documentElement.lang === "uk" || (1.5).toLocaleString().includes(",");
  const forExcel = (row, column) => comma && column < names.length - 1 ? shown(row, column).replace(".", ",") : shown(row, column);
  const copied = () => selection(forExcel).map(cells => cells.join("\t")).join("\r\n");
  const tools = {
    undo: () => undo(false),
    redo: () => undo(true),
    copy: () => navigator.clipboard.writeText(copied()),
    insert: () => cursor[0] < rows.length && make([{row: cursor[0], action: "insert"}]),
    remove: () => cursor[0] < rows.length && make([{row: cursor[0], action: "remove"}]),
  };
  for (const [name, tool] of Object.entries(tools)) {
    document.getElementById("log-" + name).addEventListener("click", () => {
      if (!names.length) return;
      tool();
      focus(cursor, true);
    });
  }

  function under(event) {
    const cell = event.target.closest?.('.ag-cell[col-id^="c"]');
    return cell && [Number(cell.closest(".ag-row").getAttribute("row-index")), Number(cell.getAttribute("col-id").slice(1))];
  }

  box.tabIndex = -1;
  // A click elsewhere ends the entry. A cell that is drawn late and takes the focus does not.
  box.addEventListener("pointerdown", event => {
    if (event.target === editor) return;
    close(true);
    if (under(event)) focus(under(event), event.shiftKey);
  }, true);
  box.addEventListener("pointerover", event => {
    if (event.buttons === 1 && event.pointerType === "mouse" && !editing && under(event)) focus(under(event), true);
  });
  editor.addEventListener("blur", event => {
    if (editing && box.contains(event.relatedTarget)) setTimeout(() => editing && editor.focus({preventScroll: true}));
    else close(true);
  });
  box.addEventListener("dblclick", event => editing || under(event) && open(shown(...cursor)));

  // By the key's place, so that these work with a Cyrillic layout too.
  function command(event) {
    if (event.code === "KeyZ" || event.code === "KeyY") undo(event.code === "KeyY" || event.shiftKey);
    else if (event.code === "KeyI") tools.insert();
    else if (event.code === "KeyC" || event.code === "KeyX") tools.copy();
    else if (event.code === "KeyA") {
      anchor = [Math.max(rows.length - 1, 0), names.length - 1];
      focus([0, 0], true);
    } else return false;
    if (event.code === "KeyX") empty();
    return true;
  }

  box.addEventListener("keydown", event => {
    if (!names.length) return;
    const [row, column] = cursor, {key} = event, up = Math.max(row - 1, 0), last = names.length - 1;
    const moves = {
      Enter: () => next(row, column),
      Escape: () => cursor,
      Tab: () => event.shiftKey ? (column ? [row, column - 1] : [up, last]) : column < last ? [row, column + 1] : [row + 1, 0],
      ArrowUp: () => [up, column],
      ArrowDown: () => [row + 1, column],
      ...(editing ? {} : {ArrowLeft: () => [row, Math.max(column - 1, 0)], ArrowRight: () => [row, Math.min(column + 1, last)]}),
    };
    const control = event.metaKey || event.ctrlKey && !event.altKey;
    event.stopPropagation();
    if (key === "Tab" && event.shiftKey && !row && !column) return;  // the way out of the grid
    if (moves[key]) {
      close(key !== "Escape");
      focus(moves[key](), event.shiftKey && key.startsWith("Arrow"));
    } else if (editing) {
      if (document.activeElement !== editor) editor.focus({preventScroll: true});
      return;
    } else if (control) {
      if (!command(event)) return;
    } else if (key === "Delete" || key === "Backspace") empty();
    else if (key === "F2") open(shown(row, column));
    else if (key.length === 1) open(key);
    else return;
    event.preventDefault();
  }, true);

  document.addEventListener("paste", event => {
    const text = event.clipboardData.getData("text/plain");
    if (!box.contains(document.activeElement) || !names.length || (editing && !/[\t\n]/.test(text))) return;
    event.preventDefault();
    close(false);
    const [top, left] = [span(0)[0], span(1)[0]];
    const pasted = text.replace(/\r?\n$/, "").split(/\r?\n/).map(line => line.split("\t"));
    const widest = Math.max(...pasted.map(cells => left + cells.length));
    // Cracks that are numbered go on beyond the columns that are shown.
    const numbered = about.widths && names.slice(1, -1).every((name, n) => name === String(n + 1));
    if (widest > names.length && !numbered) {
      journal.refused = [...journal.refused.filter(mark => mark.name), {text: words.tooWide}];
      return paint();
    }
    const beyond = numbered && (widest > names.length || !pasted.some(cells => /\p{L}/u.test(cells.at(-1))));
    const name = column => column && beyond ? String(column) : names[column];
    make(pasted.flatMap((cells, down) => cells.map((value, across) => {
      const row = top + down, own = name(left + across);
      return {row, name: own, old: rows[row]?.cells.get(own) ?? "", new: value.trim()};
    })));
    focus([top + pasted.length, left]);
  });

  addEventListener("beforeunload", event => {
    if (journal.queue.length || editing) event.preventDefault();
  });
  journal.send();
}
