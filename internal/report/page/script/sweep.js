// Starts the page of a sweep, which is drawn beforehand. It only lets the reader choose whose runs the maps show.
const sheetChoice = document.getElementById("sheet");
if (sheetChoice instanceof HTMLSelectElement) {
  const showSheet = () => document.querySelectorAll(".sheet").forEach((sheet, i) => sheet.toggleAttribute("hidden", i !== sheetChoice.selectedIndex));
  sheetChoice.addEventListener("change", showSheet);
  addEventListener("pageshow", showSheet); // a browser may restore the choice
}
