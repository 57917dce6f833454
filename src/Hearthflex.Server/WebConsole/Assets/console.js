// Keeps pages live, and gives forms what HTML alone cannot. The server renders everything.
(() => {
  const main = document.querySelector("main");
  const offline = document.getElementById("offline");
  const parts = page => [...page.querySelectorAll("[data-live][id]")];

  // A form's token differs every time, and is no reason to redraw it.
  const source = part => part.outerHTML.replace(/name="token" value="[^"]*"/g, "");
  const shown = new Map(parts(document).map(part => [part.id, source(part)]));
  let timer, request;

  function swap(part) {
    const old = document.getElementById(part.id), html = source(part);
    if (!old || shown.get(part.id) === html) return;
    const focusable = root => [...root.querySelectorAll("a, button, input, select, summary, [tabindex]")];
    const focused = old.contains(document.activeElement) ? document.activeElement : null;
    const scrolled = [...old.querySelectorAll(".scroll")].map(box => box.scrollLeft);
    const opened = [...old.querySelectorAll("details")].map(details => details.open);
    [part, ...parts(part)].forEach(each => shown.set(each.id, source(each)));
    old.replaceWith(part);
    part.querySelectorAll("details").forEach((details, i) => { details.open = opened[i] ?? details.open; });
    part.dispatchEvent(new Event("content", { bubbles: true }));
    part.querySelectorAll(".scroll").forEach((box, i) => { box.scrollLeft = scrolled[i] ?? 0; });

    // Focus never moves to another control, which a key press would then set off.
    const isSame = other => ["tagName", "name", "value", "textContent"].every(key => other[key] === focused[key]);
    if (focused) focusable(part).find(isSame)?.focus({ preventScroll: true });
  }

  function schedule(seconds) {
    clearTimeout(timer);
    if (seconds > 0) timer = setTimeout(() => (document.hidden ? schedule(seconds) : refresh()), 1000 * seconds);
  }

  async function refresh() {
    clearTimeout(timer);
    request?.abort();
    const own = request = new AbortController();
    try {
      const response = await fetch(location.href, { signal: own.signal });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (response.redirected) return location.assign(response.url);
      if (!response.ok && !page.querySelector("main [data-live]")) {
        throw new Error(page.querySelector("main section [role=alert]")?.textContent ?? `The server answered ${response.status}.`);
      }
      parts(page).forEach(swap);
      offline.hidden = true;
      schedule(Number(page.querySelector("main").dataset.refresh));
    } catch (fault) {
      if (own.signal.aborted) return;
      offline.textContent = `This page is out of date. ${fault instanceof TypeError ? "The server does not answer." : fault.message} Trying again…`;
      offline.hidden = false;
      schedule(5);
    }
    main.removeAttribute("aria-busy");
  }

  document.addEventListener("input", ({ target: { form } }) => {
    if (!form?.matches("[data-instant]")) return;
    request?.abort();
    clearTimeout(timer);
    main.setAttribute("aria-busy", "true");
    timer = setTimeout(() => {
      history.replaceState(null, "", `${location.pathname}?${new URLSearchParams(new FormData(form))}`);
      refresh();
    }, 300);
  });

  document.addEventListener("change", ({ target }) => target.matches("[data-submit]") && target.form.requestSubmit());
  document.addEventListener("click", ({ target }) => target.matches("[data-back]") && history.back());
  document.addEventListener("submit", event => {
    const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;

    // While a changed request is being worked out, the buttons still belong to the one before.
    const isOutdated = main.hasAttribute("aria-busy") && event.target.closest("[data-live]");
    if (isOutdated || (question && event.target.matches(".sending"))) return event.preventDefault();
    if (question && !confirm(question)) return event.preventDefault();
    request?.abort();
    clearTimeout(timer);
    event.target.classList.add("sending");
  });
  addEventListener("pageshow", () => document.querySelectorAll(".sending").forEach(form => form.classList.remove("sending")));

  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, event => {
      const zone = event.target.closest?.("label.drop");
      if (!zone) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type !== "drop" || !event.dataTransfer.files.length) return;
      zone.control.files = event.dataTransfer.files;
      zone.control.dispatchEvent(new Event("change", { bubbles: true }));
    });
  }

  // A key in a link's fragment never reaches a server's or a proxy's log.
  function signInByLink() {
    const field = document.getElementById("key");
    if (!field || !location.hash.startsWith("#hf_")) return;
    field.value = location.hash.slice(1);
    history.replaceState(null, "", location.pathname + location.search);
    field.form.requestSubmit();
  }

  addEventListener("hashchange", signInByLink);
  signInByLink();
  schedule(Number(main.dataset.refresh));
})();
