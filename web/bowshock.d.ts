// wasm-bindgen writes bowshock.js. This is the part of it that the page uses.
export default function init(options: { module_or_path: Response }): Promise<unknown>;
