"""Where tasks run: in local processes, or on a Dask cluster."""

import logging
import threading
import time
from collections import Counter
from functools import partial
from typing import Any, NamedTuple, Protocol

from ..instances.errors import InputError
from ..workers.pool import Job, Pool
from .campaign import Task

CONNECTION_SECONDS = 10
TASKS_PER_PROCESS = 200  # then a fresh one, so that fragmented heaps cannot add up over a week


class Finished(NamedTuple):
    outcome: Any = None
    error: str | None = None


class Executor(Protocol):
    def capacity(self) -> int: ...

    def submit(self, number: int, task: Task) -> None: ...

    def collect(self) -> dict[int, Finished]:
        """Wait a moment, and return the tasks that have ended, by number."""

    def close(self) -> None: ...


class Local:
    def __init__(self, cores: int, memory_limit_mb: int | None) -> None:
        self._pool = Pool(cores, memory_limit_mb)
        self._jobs: dict[int, Job] = {}
        self._served: Counter[str] = Counter()

    def capacity(self) -> int:
        return self._pool.cores

    def submit(self, number: int, task: Task) -> None:
        taken = {job.lane for job in self._jobs.values()}
        lane = next(name for i in range(self.capacity()) if (name := f"task-{i}") not in taken)
        self._served[lane] += 1
        if self._served[lane] % TASKS_PER_PROCESS == 0:
            self._pool.renew(lane)
        job = Job(lane, f"{__package__}.tasks:{task.kind}", task.arguments)
        self._jobs[number] = self._pool.submit(job)

    def collect(self) -> dict[int, Finished]:
        self._pool.pump()
        done = {number: job for number, job in self._jobs.items() if job.done}
        self._jobs = {number: job for number, job in self._jobs.items() if not job.done}
        return {number: Finished(job.result, job.error) for number, job in done.items()}

    def close(self) -> None:
        self._pool.close()


_of_thread = threading.local()


def run_on_worker(task: Task, memory_limit_mb: int | None) -> Finished:
    """In a process of its own: solvers hold the interpreter, and Dask would miss heartbeats."""
    if not hasattr(_of_thread, "local"):
        _of_thread.local = Local(1, memory_limit_mb)
    _of_thread.local.submit(0, task)
    while not (finished := _of_thread.local.collect()):
        pass
    return finished[0]


class Cluster:
    """The scheduler itself gives a dead worker's tasks to another."""

    def __init__(self, address: str, memory_limit_mb: int | None) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask: install zrace's `cluster` extra") from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=CONNECTION_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler {address}: {error}") from None
        self._memory_limit_mb = memory_limit_mb
        self._futures: dict[int, Any] = {}
        self._threads, self._counted = 0, 0.0

    def capacity(self) -> int:
        if time.monotonic() - self._counted > 1:
            try:
                if self._client.status != "running":
                    raise OSError("the connection is closed")
                self._threads = sum(self._client.nthreads().values())
            except (OSError, RuntimeError) as error:
                raise InputError(
                    f"lost the scheduler ({error}); the same command resumes"
                ) from None
            self._counted = time.monotonic()
        return self._threads

    def submit(self, number: int, task: Task) -> None:
        call = partial(run_on_worker, task, self._memory_limit_mb)  # Dask would unpack arguments
        self._futures[number] = self._client.submit(
            call, key=f"{task.kind}-{self._client.id}-{number}"
        )

    def collect(self) -> dict[int, Finished]:
        time.sleep(0.03)
        finished = {}
        for number, future in list(self._futures.items()):
            if future.status in ("pending", "lost"):
                continue
            try:
                finished[number] = future.result(CONNECTION_SECONDS)
            except Exception as error:
                finished[number] = Finished(error=repr(error))
            del self._futures[number]
        return finished

    def close(self) -> None:
        self._client.close()
