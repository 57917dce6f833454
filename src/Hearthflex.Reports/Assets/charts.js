// Draws each .chart from its data block: when it comes near the screen, and all of them before printing.
(() => {
  const root = document.documentElement;
  const drawn = new Set();

  const axis = {
    automargin: true, gridcolor: "var(--rule)", linecolor: "var(--rule)", zerolinecolor: "var(--muted)",
    separatethousands: true, exponentformat: "none",
  };
  const template = JSON.stringify({
    layout: {
      font: { family: "var(--font)", size: 12, color: "var(--quiet)" },
      paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)",
      margin: { l: 52, r: 8, t: 30, b: 44 },
      legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal" },
      hoverlabel: { bgcolor: "var(--paper)", bordercolor: "var(--rule)", font: { color: "var(--ink)" } },
      xaxis: { ...axis, showline: true, ticks: "outside", tickcolor: "var(--rule)" },
      yaxis: { ...axis, fixedrange: true, ticklabelstandoff: 5 },
    },
  });

  function draw(chart) {
    const plot = chart.querySelector(".plot");
    if (!plot.clientWidth) return;
    const style = getComputedStyle(root);
    const themed = (_, value) => (typeof value === "string" && /^var\(--[a-z-]+\)$/.test(value)
      ? style.getPropertyValue(value.slice(4, -1)).trim() : value);
    const { data, layout } = JSON.parse(chart.querySelector("script").textContent, themed);
    Object.assign(layout, {
      template: JSON.parse(template, themed), width: plot.clientWidth, height: plot.clientHeight,
      // On a touch screen a drag must scroll the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    });
    Plotly.newPlot(plot, data, layout, { displayModeBar: false });
    drawn.add(chart);
  }

  const stale = chart => drawn.has(chart) && chart.querySelector(".plot").layout.width !== chart.querySelector(".plot").clientWidth;
  const near = new IntersectionObserver(
    entries => entries.filter(entry => entry.isIntersecting && !drawn.has(entry.target)).forEach(entry => draw(entry.target)),
    { rootMargin: "400px" });
  const resized = new ResizeObserver(entries => entries.map(entry => entry.target).filter(stale).forEach(draw));

  // The console swaps parts of a page. A chart that replaces another is drawn at once, so that it does not flicker.
  function watch(part) {
    for (const gone of [...drawn].filter(chart => !chart.isConnected)) {
      Plotly.purge(gone.querySelector(".plot"));
      [near, resized].forEach(observer => observer.unobserve(gone));
      drawn.delete(gone);
    }
    for (const chart of part.querySelectorAll(".chart")) {
      if (part !== document) draw(chart);
      near.observe(chart);
      resized.observe(chart);
    }
  }
  watch(document);
  document.addEventListener("content", event => watch(event.target));

  // No script runs once the pages are laid out, so the page takes the paper's width and colours beforehand.
  function redraw(printing) {
    root.classList.toggle("printing", printing);
    const shown = [...drawn];
    drawn.clear();
    (printing ? document.querySelectorAll(".chart") : shown).forEach(draw);
  }
  addEventListener("beforeprint", () => redraw(true));
  addEventListener("afterprint", () => redraw(false));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => redraw(root.classList.contains("printing")));
})();
