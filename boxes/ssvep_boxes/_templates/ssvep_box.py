"""The script behind every SSVEP box in OpenViBE. `ssvep init` and `ssvep install-boxes` replace it, so do not edit it.

It runs in OpenViBE's own Python (3.7 or later, standard library only). It starts a worker in the Python where
ssvep-suite is installed, hands it each chunk and waits for the answer, so that fast-forward changes no result.

All Python boxes of a scenario share one namespace, in which a later script can replace any name. So this one defines
only two, keeps its state on the box, and imports inside its functions.
"""

from __future__ import annotations


def _make_ssvep_box() -> object:
    import array
    import contextlib
    import json
    import os
    import queue
    import shutil
    import struct
    import subprocess
    import sys
    import tempfile
    import threading
    from pathlib import Path
    from typing import IO, Any

    import __main__

    host: Any = __main__  # where OpenViBE puts its classes; importing its own module would crash it
    folder = Path(sys._getframe().f_code.co_filename).absolute().parent  # there is no __file__
    lengths = struct.Struct("<II")
    # With -c the working directory leads the module path, and whatever lies there could pass for one of ours.
    launch = "import sys; del sys.path[0]; from ssvep_boxes._worker import main; main()"

    class Fault(Exception):
        """A reason to stop the scenario, worded for its user."""

    def say(line: str) -> None:
        with contextlib.suppress(UnicodeError):  # under the C locale, a path's accents are escaped bytes
            line = line.encode("utf-8", "surrogateescape").decode("utf-8")
        # OpenViBE crashes on text that it cannot encode, and flushing would erase the line.
        print(line.encode("utf-8", "replace").decode("utf-8"))

    def remedy() -> str:
        command = "ssvep install-boxes" if any(folder.glob("*.mxb")) else f'ssvep init "{folder.parent}"'
        return f"In a terminal where the ssvep command works, run: {command}"

    def find_python() -> Path:
        note = folder / "ssvep-python.txt"
        named = os.environ.get("SSVEP_PYTHON", "").strip().strip('"')
        if named:
            if not Path(named).is_file():
                raise Fault(f"SSVEP_PYTHON names {named}, which is no file. Correct or remove that variable.")
            return Path(named)
        if note.is_file():
            python = Path(os.fsdecode(note.read_bytes().strip()))
            if not os.path.lexists(python):  # Python 3.7 cannot follow the link that the Microsoft Store installs
                raise Fault(f"The Python that holds ssvep-suite is no longer at {python}. {remedy()}")
            return python
        homes = [folder.parent / ".venv" / "bin", folder.parent / ".venv" / "Scripts"]
        command = shutil.which("ssvep")
        if command:
            homes += list(Path(command).resolve().parents)[:2]  # on Windows it is in Scripts, below Python
        for python in (home / name for home in homes for name in ("python", "python3", "python.exe")):
            if python.is_file():
                return python
        raise Fault(
            "The Python that holds ssvep-suite cannot be found. Run `ssvep init FOLDER` and open the scenarios in "
            "that folder, or start Designer from a terminal where the ssvep command works."
        )

    def environment(python: Path) -> dict[str, str]:
        """Ours, without what OpenViBE's launcher sets for its own Python and libraries."""
        foreign = ("PYTHON", "LD_LIBRARY_PATH", "DYLD_")
        kept = {name: value for name, value in os.environ.items() if not name.upper().startswith(foreign)}
        conda_libraries = python.parent / "Library" / "bin"  # on the PATH only while that environment is active
        if conda_libraries.is_dir():
            kept["PATH"] = str(conda_libraries) + os.pathsep + kept.get("PATH", "")
        kept.setdefault("OMP_NUM_THREADS", "1")  # idle BLAS threads spin, and would take a core from the stimulator
        kept["PYTHONIOENCODING"] = "utf-8:backslashreplace"
        return kept

    class Worker:
        """The other process. It ends when its input is closed, so also if OpenViBE crashes."""

        def __init__(self) -> None:
            self.python = find_python()
            self.patience = 120.0  # s; a first start on Windows can wait long for the virus scanner
            self.answers: queue.SimpleQueue[tuple[bytes, bytes] | None] = queue.SimpleQueue()
            self.errors = tempfile.TemporaryFile()  # noqa: SIM115 (a pipe that nobody reads would fill up)
            try:
                self.process = subprocess.Popen(
                    [str(self.python), "-c", launch],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self.errors,
                    env=environment(self.python),
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            except OSError as error:
                self.errors.close()
                raise Fault(f"{self.python} cannot be started ({error.strerror}). {remedy()}") from None
            assert self.process.stdin
            self.pipe = self.process.stdin
            self.started = False
            # A thread reads, because on Windows nothing else can wait for a pipe with a time limit.
            self.listener = threading.Thread(target=self.listen, args=(self.process.stdout,), daemon=True)
            self.listener.start()

        def listen(self, pipe: IO[bytes]) -> None:
            with pipe, contextlib.suppress(OSError, struct.error):
                self.started = any(line.endswith(b"ssvep-worker\n") for line in pipe)  # start-up hooks may print
                while True:
                    text_size, values_size = lengths.unpack(pipe.read(lengths.size))
                    text, values = pipe.read(text_size), pipe.read(values_size)
                    if len(text) + len(values) == text_size + values_size:
                        self.answers.put((text, values))
            self.answers.put(None)

        def ask(self, message: dict[str, Any], values: bytes = b"") -> tuple[dict[str, Any], bytes]:
            text = json.dumps(message).encode("ascii")
            with contextlib.suppress(OSError):  # if it has ended, the listener tells
                self.pipe.write(lengths.pack(len(text), len(values)) + text + values)
                self.pipe.flush()
            try:
                answer = self.answers.get(timeout=self.patience)
            except queue.Empty:
                self.process.kill()
                raise Fault(
                    f"Its worker gave no answer for {self.patience:g} s. Close other programs and press Play again."
                ) from None
            if answer is None:
                raise Fault(self.cause_of_death())
            return json.loads(answer[0]), answer[1]

        def cause_of_death(self) -> str:
            self.wait()
            self.errors.seek(0)
            last = (self.errors.read().decode("utf-8", "replace").strip().splitlines() or ["no message"])[-1]
            if not self.started:
                return f"ssvep-suite does not start in {self.python} ({last}). {remedy()}"
            return (
                f"Its worker ended unexpectedly (exit code {self.process.returncode}; {last}). "
                "Press Play again; if it happens again, run `ssvep doctor`."
            )

        def wait(self) -> None:
            with contextlib.suppress(OSError):
                self.pipe.close()
            try:
                self.process.wait(5)
            except subprocess.TimeoutExpired:
                self.process.kill()
                self.process.wait()

        def end(self) -> None:
            self.wait()
            self.listener.join(5)
            self.errors.close()

    def describe(chunk: Any, values: array.array[float]) -> dict[str, Any]:
        """A chunk as JSON. A buffer's numbers go into `values`."""
        found = {"start": chunk.startTime, "end": chunk.endTime, "kind": "end"}
        if isinstance(chunk, host.OVStreamedMatrixBuffer):
            values.fromlist(chunk)
            found.update(kind="buffer", count=len(chunk))
        elif isinstance(chunk, host.OVStimulationSet):
            found.update(kind="stimulations", events=[[s.date, s.identifier, s.duration] for s in chunk])
        elif isinstance(chunk, host.OVStreamedMatrixHeader):
            rate = getattr(chunk, "samplingRate", 0)
            found.update(kind="header", sizes=chunk.dimensionSizes, labels=chunk.dimensionLabels, rate=rate)
        elif isinstance(chunk, host.OVStimulationHeader):
            found.update(kind="header", sizes=[], labels=[], rate=0)
        return found

    def rebuild(stream: str, told: dict[str, Any], values: array.array[float]) -> Any:
        """The inverse of `describe`, for an output that carries `stream`."""
        times = told["start"], told["end"]
        if told["kind"] == "buffer":
            numbers = values[: told["count"]]
            del values[: told["count"]]
            return getattr(host, f"OV{stream}Buffer")(*times, numbers)
        if told["kind"] == "stimulations":
            chunk = host.OVStimulationSet(*times)
            for date, code, duration in told["events"]:
                chunk.append(host.OVStimulation(code, date, duration))
            return chunk
        if stream == "Stimulations":
            return host.OVStimulationHeader(*times)
        rate = [told["rate"]] if stream == "Signal" else []
        return getattr(host, f"OV{stream}Header")(*times, told["sizes"], told["labels"], *rate)

    class SsvepBox(host.OVBox):  # type: ignore[misc]
        """OpenViBE swallows exceptions and plays on, so each call keeps its fault for `process` to stop on."""

        def __init__(self) -> None:
            super().__init__()
            self.worker: Worker | None = None
            self.fault = ""

        def initialize(self) -> None:
            ports = [[port.type() for port in side] for side in (self.input, self.output)]
            codes = getattr(host, "OpenViBE_stimulation", {})
            self.exchange({"protocol": 1, "settings": self.setting, "ports": ports, "codes": codes})

        def process(self) -> None:
            chunks, values = [], array.array("d")
            for number, port in enumerate(self.input):
                while len(port):
                    chunks.append(dict(describe(port.pop(), values), port=number))
            if not self.fault:
                self.exchange({"now": self.getCurrentTime(), "chunks": chunks}, values.tobytes())
            if self.fault:  # told only now, so that one wrong file gives one line however many boxes name it
                self.give_up()
                self.output[0].append(None)  # the only way to stop a scenario and keep the message

        def uninitialize(self) -> None:
            if not self.fault:
                self.exchange({"close": True})
                if self.fault:
                    self.give_up()
            self.release()

        def give_up(self) -> None:
            # On a line of its own: the log does not wrap, and its prefix would push the reason out of sight.
            say(f"\nERROR in {self.setting.get('Box', 'an SSVEP box')}: {self.fault}")
            self.release()

        def release(self) -> None:
            if self.worker:
                self.worker.end()
                self.worker = None

        def exchange(self, message: dict[str, Any], data: bytes = b"") -> None:
            try:
                self.worker = self.worker or Worker()
                answer, data = self.worker.ask(message, data)
                self.worker.patience = answer.get("patience", self.worker.patience)
                lines = "\n".join(answer["log"])
                if lines:
                    say("\n" * lines.startswith("Warning") + lines)
                values = array.array("d", data)
                for told in answer["chunks"]:
                    port = self.output[told["port"]]
                    port.append(rebuild(port.type(), told, values))
                self.fault = answer.get("fault", "")
            except Fault as fault:
                self.fault = str(fault)
            except Exception as error:
                self.fault = f"The box script failed ({type(error).__name__}: {error}). {remedy()}"

    return SsvepBox()


box = _make_ssvep_box()
