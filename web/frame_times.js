// For the benchmark: adds up, for each frame, the time spent in the callbacks through which the program runs.

/** @type {number[]} */
const frameTimes = [];
let spent = 0;

/**
 * @template {unknown[]} Arguments
 * @param {(...given: Arguments) => void} callback
 */
function timed(callback) {
  return (/** @type {Arguments} */ ...given) => {
    const start = performance.now();
    callback(...given);
    spent += performance.now() - start;
  };
}

const untimed = { frame: requestAnimationFrame.bind(window), microtask: queueMicrotask.bind(window) };
window.requestAnimationFrame = (callback) => untimed.frame(timed(callback));
window.queueMicrotask = (callback) => untimed.microtask(timed(callback));

function endFrame() {
  frameTimes.push(spent);
  spent = 0;
  untimed.frame(endFrame);
}
untimed.frame(endFrame);
Object.assign(globalThis, { frameTimes });
