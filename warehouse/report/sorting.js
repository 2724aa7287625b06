const byName = new Intl.Collator("en", { numeric: true }).compare;

function sortBy(heading) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");

  const body = heading.closest("table").tBodies[0];
  const numeric = !heading.classList.contains("t");
  const rows = Array.from(body.rows, (row) => {
    const text = row.cells[heading.cellIndex].textContent;
    // "<0.0001" lies just below 0.0001.
    const number = text.startsWith("<") ? 0 : parseFloat(text);
    return { row, text, number, blank: numeric ? Number.isNaN(number) : text === "" || text === "-" };
  });
  // Rows without a value come last in both directions.
  rows.sort((a, b) =>
    a.blank || b.blank ? a.blank - b.blank : direction * (numeric ? a.number - b.number : byName(a.text, b.text)));
  body.replaceChildren(...rows.map((entry) => entry.row));
}

for (const button of document.querySelectorAll(".sortable th button")) {
  button.parentElement.addEventListener("click", () => sortBy(button.parentElement));
}
