const plots = [...document.querySelectorAll(".plot")];
const folds = [...document.querySelectorAll("details")];
const inSight = () => plots.filter((plot) => !plot.closest("details:not([open])"));

// On paper a figure has its own size. On the screen it fills its place, with larger letters.
function draw(plot, medium) {
  const larger = (key, font) =>
    medium === "screen" && key === "font" && font.size ? {...font, size: font.size + 2} : font;
  const {data, layout} = JSON.parse(plot.nextElementSibling.textContent, larger);
  if (medium === "paper") layout.width = Number(plot.dataset.width);
  else layout.height = plot.clientHeight;
  const buttons = [["zoom2d", "resetScale2d", "toImage"]];
  const config = {responsive: medium === "screen", displaylogo: false, modeBarButtons: buttons};
  Plotly.newPlot(plot, data, layout, config);
  plot.dataset.medium = medium;
}

// One figure at a time, so that the page can be read at once.
let timer;
function drawNext() {
  clearTimeout(timer);
  const plot = inSight().find((each) => each.dataset.medium !== "screen");
  document.body.classList.toggle("drawn", !plot);
  if (!plot) return;
  draw(plot, "screen");
  timer = setTimeout(drawNext);
}

drawNext();
folds.forEach((fold) => fold.addEventListener("toggle", drawNext));
document.getElementById("unfold")?.addEventListener("click", () => {
  const open = folds.some((fold) => !fold.open);
  folds.forEach((fold) => (fold.open = open));
  drawNext();
});
addEventListener("beforeprint", () => {
  clearTimeout(timer);
  inSight().forEach((plot) => draw(plot, "paper"));
});
addEventListener("afterprint", () => (timer = setTimeout(drawNext)));
