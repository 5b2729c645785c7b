// Dash's upload ignores a file that is too large, or one too many. This says why nothing happens.
for (const kind of ["drop", "change"]) {
  document.addEventListener(kind, event => {
    const zone = event.target.closest?.(".drop-zone");
    if (!zone) return;
    const files = [...(event.dataTransfer ?? event.target).files ?? []];
    const {largest, tooLarge, tooMany} = zone.dataset;
    const lines = files.filter(file => file.size > largest).map(file => `${file.name} ${tooLarge}`);
    if (files.length > 1 && tooMany) lines.push(tooMany);
    zone.querySelector(".refused").textContent = lines.join("\n");
  }, true);
}
