// Dash's upload ignores a file that is too large, or one too many. This says so, and sends none.
for (const kind of ["drop", "change"]) {
  document.addEventListener(kind, event => {
    const zone = event.target.closest?.(".drop-zone");
    if (!zone) return;
    const files = [...(event.dataTransfer ?? event.target).files ?? []];
    const {largest, tooLarge, tooMuch, tooMany} = zone.dataset;
    const lines = files.filter(file => file.size > largest).map(file => `${file.name} ${tooLarge}`);
    const total = files.reduce((sum, file) => sum + file.size, 0);
    if (!lines.length && total > largest) lines.push(tooMuch);
    if (files.length > 1 && tooMany) lines.push(tooMany);
    zone.querySelector(".refused").textContent = lines.join("\n");
    if (!lines.length) return;
    event.preventDefault();
    event.stopPropagation();
    if (kind === "change") event.target.value = "";
  }, true);
}

// Dash says nothing when the server has stopped.
{
  const send = window.fetch;
  const answers = yes => document.getElementById("no-answer")?.toggleAttribute("hidden", yes);
  window.fetch = (...request) => send(...request).then(
    response => { answers(true); return response; },
    error => { answers(error.name === "AbortError"); throw error; });
}
