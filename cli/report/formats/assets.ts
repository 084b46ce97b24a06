// The style and the script that stand inside the HTML report.

export const STYLE = `
body { margin: 2rem auto; padding: 0 1.5rem; max-width: 75rem; font: 15px/1.45 system-ui, sans-serif; color: #1c2128; background: #fff; }
h1 { font-size: 1.5rem; }
h2 { margin: 1.8rem 0 0.5rem; font-size: 1.15rem; border-bottom: 1px solid #c8ced6; }
h3 { margin: 1.2rem 0 0.4rem; font-size: 1rem; }
h2, h3 { break-after: avoid; }
p, ul { margin: 0.5rem 0; }
p, li, td, th, h3 { overflow-wrap: break-word; }
.origin { color: #57606a; }
small { font-weight: normal; color: #57606a; }
[hidden] { display: none !important; }

.incomplete { margin-bottom: 0.5rem; padding: 0.2rem 1rem; border: 3px solid #b3261e; }
.incomplete h2 { margin-top: 0.5rem; border: 0; color: #b3261e; }
.summary { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: 0.6rem; }
.summary div { display: flex; flex-direction: column-reverse; justify-content: flex-end; padding: 0.5rem 0.9rem; border: 1px solid #c8ced6; border-radius: 6px; }
.summary dd { margin: 0; font-size: 1.5rem; font-weight: 600; }
.summary dt { color: #57606a; }
#filter { position: sticky; top: 0; z-index: 1; margin: 0; padding: 0.5rem 0; background: #fff; }
#filter input { width: 20rem; max-width: 70%; padding: 0.3rem 0.5rem; font: inherit; }

table { margin: 0.5rem 0 1rem; border-collapse: collapse; }
th, td { padding: 0.2rem 0.5rem; border: 1px solid #c8ced6; text-align: left; vertical-align: top; }
thead th { background: #f3f5f7; vertical-align: bottom; }
tr, li { break-inside: avoid; }
.scroll { overflow-x: auto; }
.accounts, .wide { width: 100%; }
.accounts td:nth-child(1), .accounts td:nth-child(3) { width: 3rem; }
td, th { max-width: 22rem; }
.use { min-width: 16rem; }
.grid tbody th { font-weight: normal; }
.wide thead th:first-child { width: 34%; }
.narrow tbody th { width: 22rem; min-width: 10rem; }
.narrow td { width: 1.7rem; padding: 0.2rem 0; text-align: center; }
.narrow thead th + th { padding: 0.4rem 0.1rem; }
.narrow thead span { display: block; max-height: 12rem; margin: auto; writing-mode: vertical-rl; transform: rotate(180deg); }
.legend { display: flex; flex-wrap: wrap; gap: 0.3rem 1.2rem; padding: 0; list-style: none; font-size: 0.9rem; }
.legend b { display: inline-block; width: 1.5rem; border: 1px solid #c8ced6; text-align: center; }
.administrator { background: #f4b6b0; }
.managesAdmins { background: #fbd5a5; }
.changes { background: #fdf1b8; }
.reads { background: #cfe5f7; }
.none { background: #eceff2; }
.unread { background: repeating-linear-gradient(45deg, #fff, #fff 4px, #e2e5e9 4px, #e2e5e9 8px); }

.timeline { margin: 0 0 0 0.4rem; padding: 0; border-left: 2px solid #8c959f; list-style: none; }
.timeline li { position: relative; padding: 0.15rem 0 0.15rem 1rem; }
.timeline li::before { content: ""; position: absolute; top: 0.6rem; left: -5px; border: 4px solid #57606a; border-radius: 50%; }

@media screen and (max-width: 40rem) {
  body { margin: 1rem auto; padding: 0 0.75rem; }
  .accounts thead, .accounts td:empty { display: none; }
  .accounts, .accounts tbody, .accounts tr { display: block; }
  .accounts tr { padding: 0.3rem 0; border-top: 1px solid #c8ced6; }
  .accounts td { display: inline; padding: 0 0.6rem 0 0; border: 0; }
  .accounts td:nth-child(2) { font-weight: 600; }
  .accounts td:nth-child(n + 4):not(:empty) { display: block; min-width: 0; }
}
@media print {
  body { margin: 0; padding: 0; max-width: none; font-size: 10pt; print-color-adjust: exact; }
  .scroll { overflow: visible; }
  .summary { grid-template-columns: repeat(auto-fit, minmax(7rem, 1fr)); }
  .legend { break-after: avoid; }
  .new-page { break-before: page; }
  #filter { position: static; }
  #filter:has(input:placeholder-shown) { display: none; }
}
`;

/** The title is the report's own sentence, with no text from a cluster. */
export const pageStyle = (title: string): string => `
@page {
  size: landscape; margin: 1.2cm 1.2cm 1.6cm;
  @bottom-left { content: ${JSON.stringify(title)}; font: 9pt system-ui, sans-serif; }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 9pt system-ui, sans-serif; }
}
`;

/** A row stays if it holds the text, or if its cluster's heading or a column of its grid does. */
export const SCRIPT = `
const box = document.getElementById("filter");
const input = box.querySelector("input");
const textOf = (element) => element?.textContent.toLowerCase() ?? "";
let rows;

function filter() {
  rows ??= Array.from(document.querySelectorAll("[data-filter]"), (row) => {
    const heads = row.closest(".grid")?.rows[0].cells;
    const columns = heads ? Array.from(row.cells, (cell, index) => (cell.title ? textOf(heads[index]) + " " + cell.title.toLowerCase() : "")) : [];
    return [row, [textOf(row), textOf(row.closest("section")?.querySelector("[data-name]")), ...columns].join(" ")];
  });
  const wanted = input.value.trim().toLowerCase();
  for (const [row, text] of rows) row.hidden = !text.includes(wanted);
  for (const group of document.querySelectorAll("[data-group]")) {
    group.hidden = wanted !== "" && !group.querySelector("[data-filter]:not([hidden])") && !textOf(group).includes(wanted);
  }
  const kept = rows.filter(([row]) => !row.hidden).length;
  box.querySelector("output").textContent = wanted === "" ? "" : "The filter keeps " + kept + " of " + rows.length + " rows.";
}

input.addEventListener("input", filter);
box.hidden = false;
`;
