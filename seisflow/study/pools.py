"""Runs many tasks at once, on this machine or on a Dask cluster."""

import contextlib
import os
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, TypeVar

from seisflow.errors import AnalysisError, InputError
from seisflow.study.hosts import Outcome, Task, end_batch, perform

Item = TypeVar("Item")
_TRIES = 3  # of a task whose process was killed from outside
_LOOK_FOR_WORKERS = 5.0  # s


@dataclass(frozen=True)
class Pool:
    executor: Executor
    batch: str
    size: Callable[[], int]  # a cluster can grow and shrink

    def map(
        self, task_for: Callable[[Item], Task], items: Iterable[Item], meanwhile: Callable[[], object] = tuple
    ) -> Iterator[tuple[Item, Outcome]]:
        """Outcomes as they come. Tasks start in order, and only a few exist at a time, so memory stays flat.

        `meanwhile` is called before each wait.
        """
        waiting = deque((item, 1) for item in items)
        running: dict[Future[Outcome], tuple[Item, int]] = {}
        while waiting or running:
            room = 2 * max(self.size(), 1) - len(running)
            for _ in range(min(room, len(waiting))):
                item, attempt = waiting.popleft()
                running[self.executor.submit(perform, self.batch, task_for(item))] = item, attempt
            meanwhile()
            for future in wait(running, _LOOK_FOR_WORKERS, FIRST_COMPLETED).done:
                item, attempt = running.pop(future)
                outcome = _outcome(future)
                if outcome.interrupted and attempt < _TRIES:
                    waiting.append((item, attempt + 1))
                else:
                    yield item, outcome


def _outcome(future: Future[Outcome]) -> Outcome:
    if future.cancelled():
        raise AnalysisError("The scheduler was lost. Finished jobs are kept; run the same command again.")
    error = future.exception()
    if isinstance(error, AnalysisError):
        raise error
    return Outcome(cause=f"{type(error).__name__}: {error}", interrupted=True) if error else future.result()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextlib.contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    batch, executor = uuid.uuid4().hex, ThreadPoolExecutor(workers)
    try:
        yield Pool(executor, batch, lambda: workers)
    finally:
        end_batch(batch)
        executor.shutdown(cancel_futures=True)


@contextlib.contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Tasks carry all their input and bring back their result, so no file system is shared."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install seisflow with its cluster extra.") from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=15, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers ({error}).") from None
    batch, executor = uuid.uuid4().hex, client.get_executor(pure=False)

    def threads() -> int:
        if client.status != "running":
            raise AnalysisError("The scheduler was lost. Finished jobs are kept; run the same command again.")
        return sum(client.nthreads().values())

    try:
        yield Pool(executor, batch, threads)
    finally:
        with contextlib.suppress(Exception):  # the cluster may be gone, and its processes with it
            executor.shutdown(wait=False)
            client.run(end_batch, batch, on_error="ignore")
        client.close()
