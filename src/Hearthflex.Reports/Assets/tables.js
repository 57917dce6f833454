// Sorts, searches and pages each .table from its data block, and shows the panel that a row or a list picks.
(() => {
  const collator = new Intl.Collator("en", { numeric: true });

  function showPanel(id) {
    const panel = document.getElementById(id);
    const group = panel.closest(".panels");
    group.querySelectorAll(".panel").forEach(other => { other.hidden = other !== panel; });
    group.querySelector("select").value = id;
    return group;
  }

  function setUp(table) {
    const { rows, decimals, pageSize } = JSON.parse(table.querySelector("script").textContent);
    const formats = decimals.map(digits => digits === null ? null
      : new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }));
    const search = table.querySelector("input");
    const headers = [...table.querySelectorAll("th")];
    const [previous, next] = table.querySelectorAll(".pager button");
    let found = rows, page = 0;

    function cell(row, column) {
      const element = document.createElement("td");
      const value = row[column], panel = row.at(-1);
      const text = value === null ? "–" : formats[column]?.format(value) ?? value;
      if (formats[column]) element.className = "number";
      if (column === 0 && panel) {
        const link = Object.assign(document.createElement("button"), { type: "button", className: "link", textContent: text });
        link.addEventListener("click", () => {
          const group = showPanel(panel);
          group.querySelector("select").focus({ preventScroll: true });
          group.scrollIntoView();
        });
        element.append(link);
      } else {
        element.textContent = text;
      }
      return element;
    }

    function show(newPage) {
      page = newPage;
      const from = page * pageSize, shown = found.slice(from, from + pageSize);
      table.querySelector("tbody").replaceChildren(...shown.map(row => {
        const line = document.createElement("tr");
        line.append(...headers.map((_, column) => cell(row, column)));
        return line;
      }));
      const [first, last, all] = [from + 1, from + shown.length, found.length].map(count => count.toLocaleString("en"));
      table.querySelector("output").textContent = found.length ? `Rows ${first} to ${last} of ${all}` : "Nothing matches";
      previous.disabled = page === 0;
      next.disabled = from + pageSize >= found.length;
    }

    function filter() {
      const wanted = search.value.trim().toLowerCase();
      found = rows.filter(row => headers.some((_, column) => !formats[column] && row[column]?.toLowerCase().includes(wanted)) || !wanted);
      show(0);
    }

    headers.forEach((header, column) => header.addEventListener("click", () => {
      const descending = header.ariaSort ? header.ariaSort === "ascending" : formats[column] !== null;
      headers.forEach(other => other.removeAttribute("aria-sort"));
      header.setAttribute("aria-sort", descending ? "descending" : "ascending");
      const compare = formats[column] ? (a, b) => a - b : collator.compare;
      // What is not known comes last either way.
      rows.sort(({ [column]: a }, { [column]: b }) =>
        a === null || b === null ? (a === null) - (b === null) : descending ? compare(b, a) : compare(a, b));
      filter();
    }));
    search.addEventListener("input", filter);
    [previous, next].forEach(button => button.addEventListener("click", () => show(page + Number(button.value))));
    show(0);
  }

  document.querySelectorAll(".table").forEach(setUp);
  document.addEventListener("content", event => event.target.querySelectorAll(".table").forEach(setUp));
  document.querySelectorAll(".panels select").forEach(list => list.addEventListener("change", () => showPanel(list.value)));
})();
