#!/usr/bin/env python3
"""Builds the browser version into target/site, and serves it if asked to."""

import argparse
import contextlib
import functools
import gzip
import http.server
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = "wasm32-unknown-unknown"
BUILD = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
SITE = BUILD / "site"


def run(*command: str | Path) -> str:
    """Returns what the command prints, and ends this program if it fails."""
    try:
        return subprocess.run(
            command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True
        ).stdout
    except FileNotFoundError:
        sys.exit(
            f"error: {command[0]} is not installed; get Rust from https://rustup.rs"
        )
    except subprocess.CalledProcessError:
        sys.exit(f"error: `{' '.join(map(str, command))}` failed")


def add_target() -> None:
    if not Path(
        run("rustc", "--print", "target-libdir", "--target", TARGET).strip()
    ).is_dir():
        run("rustup", "target", "add", TARGET)


def wasm_bindgen() -> Path:
    """Returns the program, which must have the version of the library. It is built if need be."""
    locked = re.search(
        r'name = "wasm-bindgen"\nversion = "(.+)"', (ROOT / "Cargo.lock").read_text()
    )
    if locked is None:
        sys.exit("error: Cargo.lock does not list wasm-bindgen; restore it")
    tools = BUILD / "web-tools"
    for folder in (None, tools / "bin"):
        found = shutil.which("wasm-bindgen", path=folder)
        if found and run(found, "--version").split()[1] == locked[1]:
            return Path(found)
    package = f"wasm-bindgen-cli@{locked[1]}"
    run(
        "cargo",
        "install",
        package,
        "--bin",
        "wasm-bindgen",
        "--debug",
        "--force",
        "--root",
        tools,
    )
    return tools / "bin" / "wasm-bindgen"


def compile_program() -> Path:
    options = [
        "--release",
        "--locked",
        "--bin",
        "bowshock",
        "--message-format",
        "json-render-diagnostics",
    ]
    messages = map(
        json.loads, run("cargo", "build", "--target", TARGET, *options).splitlines()
    )
    return Path(
        next(message["executable"] for message in messages if message.get("executable"))
    )


def build() -> None:
    add_target()
    binder, program = wasm_bindgen(), compile_program()
    shutil.rmtree(SITE, ignore_errors=True)
    smaller = ["--no-typescript", "--remove-name-section", "--remove-producers-section"]
    run(
        binder,
        program,
        "--target",
        "web",
        "--out-dir",
        SITE,
        "--out-name",
        "bowshock",
        *smaller,
    )
    module = SITE / "bowshock_bg.wasm"
    (SITE / "bowshock.bin").write_bytes(gzip.compress(module.read_bytes(), mtime=0))
    module.unlink()
    for pattern in (
        "web/index.html",
        "web/page.js",
        "assets/icon.svg",
        "assets/fonts/*.txt",
        "LICENSE-*",
    ):
        for file in ROOT.glob(pattern):
            shutil.copy(file, SITE)
    size = sum(file.stat().st_size for file in SITE.rglob("*") if file.is_file())
    print(f"{SITE}: {size / 1e6:.1f} MB")


class Handler(http.server.SimpleHTTPRequestHandler):
    def guess_type(self, path: str | os.PathLike[str]) -> str:
        # The registry of Windows may give another type for scripts, which a browser then refuses.
        return (
            "text/javascript" if str(path).endswith(".js") else super().guess_type(path)
        )

    def log_message(self, format: str, *args: object) -> None:
        pass


def server(port: int) -> http.server.ThreadingHTTPServer:
    """Returns a server of the site to this machine only. With port 0 it takes a free one."""
    return http.server.ThreadingHTTPServer(
        ("127.0.0.1", port), functools.partial(Handler, directory=str(SITE))
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--serve", action="store_true", help="serve the site on 127.0.0.1 until Ctrl-C"
    )
    parser.add_argument("--port", type=int, default=8000)
    arguments = parser.parse_args()
    build()
    if arguments.serve:
        try:
            site = server(arguments.port)
        except (OSError, OverflowError) as error:
            sys.exit(
                f"error: cannot serve on port {arguments.port} ({error}); choose another with --port"
            )
        print(f"Serving http://127.0.0.1:{site.server_port}/", flush=True)
        with site, contextlib.suppress(KeyboardInterrupt):
            site.serve_forever()


if __name__ == "__main__":
    main()
