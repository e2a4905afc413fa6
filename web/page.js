// Loads the program, and says what happened if it cannot start or go on. src/app/platform/browser calls `bowshock`.

const AFTER_A_CRASH =
  "Your last case is kept in this browser. A mesh too large for the browser's memory can also cause this.";

let hasStopped = false;
let isEdited = false;

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

const bowshock = {
  started() {
    element("notice").hidden = !hasStopped;
    element("canvas").focus();
  },

  /**
   * Only the first cause is shown, since later errors follow from it.
   * @param {string} whatHappened
   * @param {string} remedy
   */
  stop(whatHappened, remedy) {
    if (hasStopped) return;
    hasStopped = true;
    element("what-happened").textContent = whatHappened;
    element("remedy").textContent = remedy || AFTER_A_CRASH;
    element("notice").hidden = false;
    element("choices").hidden = false;
  },

  /** @param {boolean} edited */
  setEdited(edited) {
    isEdited = edited;
  },
};
Object.assign(globalThis, { bowshock });

/** @param {unknown} error */
function stopOnTrap(error) {
  // Running out of memory ends the program without a panic.
  if (error instanceof WebAssembly.RuntimeError) bowshock.stop(`Bowshock has stopped (${error.message}).`, "");
}

/** The file is unpacked here, so that the server need know neither its type nor how to compress it. */
async function load() {
  const [module, response] = await Promise.all([import("./bowshock.js"), fetch("bowshock.bin")]);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status} for bowshock.bin`);
  const unpacked = response.body.pipeThrough(new DecompressionStream("gzip"));
  await module.default({ module_or_path: new Response(unpacked, { headers: { "Content-Type": "application/wasm" } }) });
}

addEventListener("error", (event) => stopOnTrap(event.error));
addEventListener("unhandledrejection", (event) => stopOnTrap(event.reason));
addEventListener("beforeunload", (event) => {
  if (isEdited && !hasStopped) event.preventDefault();
});
// The window has its own use for these keys. A presenter's remote sends F5, which would load the page again.
addEventListener(
  "keydown",
  (event) => {
    const isOurs = event.ctrlKey || event.metaKey ? event.key === "e" : ["F1", "F5"].includes(event.key);
    if (isOurs && !hasStopped) event.preventDefault();
  },
  { capture: true },
);
element("canvas").addEventListener("webglcontextlost", () =>
  bowshock.stop("The browser has taken WebGL away from this page.", "Load it again; your last case is kept."),
);
element("again").addEventListener("click", () => location.reload());
element("afresh").addEventListener("click", () => {
  location.hash = "preset=lobb-sphere";
  location.reload();
});

element("remedy").textContent = "";
load().catch((error) =>
  bowshock.stop(
    `Bowshock did not load (${error}).`,
    "Check the connection. It needs a browser of 2023 or later, with WebAssembly and its vector instructions.",
  ),
);
