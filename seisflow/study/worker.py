"""The worker process. It runs each task in a fork of itself, so no task can crash it, hang it or leak into the next.

It ends, and takes its task along, when its standard input closes: however its owner died, nothing is left running.
"""

import contextlib
import ctypes
import gc
import os
import pickle
import select
import signal
import sys
import tempfile
import time
import traceback
from typing import IO, NoReturn

from seisflow.engine import opensees
from seisflow.errors import AnalysisError, InputError, collected_warnings
from seisflow.study.fingerprints import job_code
from seisflow.study.hosts import Outcome, Task

_LOG_BYTES = 8000  # the end of the engine's log is kept
_PR_SET_PDEATHSIG = 1


def serve() -> NoReturn:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    gc.set_threshold(50_000)  # a task is short, and makes few cycles
    job_code()  # once, and of the code that this process has loaded
    # If it cannot be loaded, each task says so itself.
    with contextlib.suppress(AnalysisError):
        opensees.load()
    with contextlib.suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            pickle.dump(_run_forked(pickle.load(sys.stdin.buffer), replies), replies)
            replies.flush()
    os._exit(0)  # skips the line that the engine prints at exit


def _run_forked(task: Task, replies: IO[bytes]) -> Outcome:
    started, (reading, writing) = time.monotonic(), os.pipe()
    with tempfile.TemporaryFile() as log, os.fdopen(reading, "rb") as answers:
        gc.freeze()  # or the fork's collector would walk, and so copy, all that is already loaded
        child = os.fork()
        if child == 0:
            answers.close()
            replies.close()
            _perform(task, log, writing)
        os.close(writing)
        ready = select.select([answers, sys.stdin], [], [], task.time_limit)[0]
        answer = answers.read() if answers in ready else b""
        if answers not in ready:
            os.kill(child, signal.SIGKILL)
        _, status, usage = os.wait4(child, 0)
        if sys.stdin in ready:
            raise EOFError
        log.seek(max(log.seek(0, os.SEEK_END) - _LOG_BYTES, 0))
        text = log.read().decode(errors="replace").replace("\0", "")
    code = os.waitstatus_to_exitcode(status)
    if code == 0 and answer:
        outcome: Outcome = pickle.loads(answer)
    elif not ready:
        outcome = Outcome(cause=f"stopped at the time limit of {task.time_limit:g} s")
    elif -code in (signal.SIGKILL, signal.SIGTERM):
        outcome = Outcome(cause=f"killed from outside by {signal.Signals(-code).name}", interrupted=True)
    else:
        outcome = Outcome(
            cause=f"the engine crashed ({signal.Signals(-code).name if code < 0 else f'exit code {code}'})"
        )
    outcome.log, outcome.seconds = text, time.monotonic() - started
    outcome.memory = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return outcome


def _perform(task: Task, log: IO[bytes], writing: int) -> NoReturn:
    try:
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
        with collected_warnings() as caught:
            try:
                outcome = Outcome(task.function(*task.arguments))
            except (InputError, AnalysisError) as error:
                outcome = Outcome(cause=str(error), bad_input=isinstance(error, InputError))
            except Exception as error:
                traceback.print_exc()
                outcome = Outcome(cause=f"{type(error).__name__}: {error}")
        outcome.warnings = tuple(caught)
        with os.fdopen(writing, "wb") as answers:
            pickle.dump(outcome, answers)
        os._exit(0)
    finally:
        os._exit(1)


if __name__ == "__main__":
    serve()
