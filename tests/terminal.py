"""Running a program on a real pseudo-terminal."""

import os
import re
import select
import subprocess
import sysconfig

import pytest

pty = pytest.importorskip("pty", reason="there are no pseudo-terminals here")
_PATIENCE = 120  # seconds; only a failing test waits so long
_ESCAPE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")


class Terminal:
    """A line of bash, or a list of arguments, with a terminal as its three standard streams."""

    def __init__(self, line, folder):
        path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
        settings = {"PATH": path, "TERM": "xterm", "COLUMNS": "100", "LINES": "30"}
        self._master, slave = pty.openpty()
        self.raw = b""
        self.process = subprocess.Popen(
            ["bash", "-o", "pipefail", "-c", line] if isinstance(line, str) else line,
            cwd=folder,
            env=os.environ | settings,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            start_new_session=True,
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            os.killpg(self.process.pid, 9)
        self.process.wait()
        os.close(self._master)

    def type(self, keys):
        os.write(self._master, keys.encode())

    def wait_for(self, pattern):
        while not re.search(pattern, _ESCAPE.sub("", self.raw.decode(errors="replace"))):
            assert self._read(), f"{pattern!r} never came: {self.raw[-2000:]}"

    def finish(self):
        while self._read():
            pass
        self.status = self.process.wait()
        return self

    @property
    def lines(self):
        """What stays on the screen: an erased line, such as the bar's, is gone."""
        text = self.raw.decode(errors="replace").replace("\r\n", "\n")
        text = re.sub(r"\n(?:\x1b\[\?25h)?\r\x1b\[1A", "", text)
        return [_ESCAPE.sub("", line.rpartition("\x1b[2K")[2]) for line in text.split("\n")[:-1]]

    def _read(self):
        assert select.select([self._master], [], [], _PATIENCE)[0], f"stuck: {self.raw[-2000:]}"
        try:
            data = os.read(self._master, 1 << 16)
        except OSError:  # how Linux says that the other side is closed
            data = b""
        self.raw += data
        return bool(data)


def on_terminal(line, folder):
    with Terminal(line, folder) as terminal:
        return terminal.finish()
