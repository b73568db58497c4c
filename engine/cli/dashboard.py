"""Starting the dashboard."""

import os
import subprocess
import sys
from pathlib import Path

APP = Path(__file__).resolve().parents[2] / "app.py"
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
# Seeing a pages/ folder, Streamlit greets a fresh server's first direct link with "Page not found".
LAUNCH = (
    "from streamlit.runtime.pages_manager import PagesManager; PagesManager.uses_pages_directory = False; "
    "from streamlit.web.cli import main; main(prog_name='streamlit')"
)


def serve(host: str | None, port: int | None, browser: bool) -> int:
    # Streamlit reads the theme beside the script; what guards privacy is repeated here, to win over a user's own.
    options = {
        "server.address": host or "127.0.0.1",
        "browser.gatherUsageStats": "false",
        "server.showEmailPrompt": "false",
        "server.headless": str(not browser or host is not None).lower(),
        "server.port": port,
        # Without an address to show, Streamlit asks the internet for this machine's.
        "browser.serverAddress": "localhost" if host in ("0.0.0.0", "::") else None,
    }
    command = [
        sys.executable,
        "-P",
        "-c",
        LAUNCH,
        "run",
        str(APP),
        *(f"--{key}={value}" for key, value in options.items() if value),
    ]
    if not host:
        # Otherwise any web page could reach this dashboard by pointing a name of its own at 127.0.0.1.
        command += [f"--server.allowedHosts={name}" for name in LOOPBACK_NAMES]
    environment = os.environ | {"HUBSHIFT_ROOM": "1" if host else ""}
    if host:
        environment.setdefault("STREAMLIT_SERVER_ALLOWED_HOSTS", "*")  # a room is reached under any name
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)
