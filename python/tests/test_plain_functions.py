"""A call to an 'async def' or a generator runs nothing, so it must never count as done."""
from __future__ import annotations

import asyncio
import concurrent.futures
import contextlib
import functools
import threading
from typing import Any, AsyncIterator, Callable, Iterator

from box import Box, ProjectTest

import knack_robotics as knack


async def coroutine(*_: object) -> None:
    pass


def generator(*_: object) -> Iterator[None]:
    yield


async def async_generator(*_: object) -> AsyncIterator[None]:
    yield


class AsyncCallable:
    async def __call__(self, *_: object) -> None:
        pass


def box_with(**methods: object) -> Box:
    box = Box()
    vars(box).update(methods)
    return box


class PlainFunctions(ProjectTest):
    def test_each_method_of_each_lazy_kind_is_refused_when_the_project_is_opened(self) -> None:
        kinds = [coroutine, generator, async_generator, AsyncCallable(), functools.partial(AsyncCallable().__call__, 1)]
        for name in ("reset", "sense", "behave", "check", "stop"):
            for kind in kinds:
                with self.subTest(name=name, kind=kind), self.assertRaisesRegex(knack.InputError, f"never run: {name} is "):
                    self.open(box_with(**{name: kind}))

    def test_all_such_methods_are_named_at_once(self) -> None:
        with self.assertRaisesRegex(knack.InputError, "reset is an 'async def', stop is a generator"):
            self.open(box_with(reset=coroutine, stop=generator))

    def test_an_operator_or_a_progress_function_is_refused_likewise(self) -> None:
        box = Box()

        self.assertRaisesRegex(knack.InputError, "operator is", self.open, box, operator=coroutine)
        self.assertRaisesRegex(knack.InputError, "progress is", self.open(box).play, progress=coroutine)
        self.assertFalse(box.threads)

    def test_a_reset_that_only_promises_its_work_is_followed_by_no_move(self) -> None:
        resets = [
            lambda *_: coroutine(),
            lambda *_: generator(),
            lambda *_: concurrent.futures.Future(),
            contextlib.contextmanager(generator),
        ]
        for reset in resets:
            box = box_with(reset=reset)
            with self.subTest(reset=reset):
                self.assertRaisesRegex(TypeError, "reset returned a .* instead of finishing", self.open(box).play)
                self.assertEqual(0, box.drops)

    def test_a_stop_that_turns_out_to_return_a_coroutine_is_run_even_within_a_running_loop(self) -> None:
        halted = threading.Event()

        async def halt() -> None:
            await asyncio.sleep(0)
            halted.set()

        async def notebook() -> None:
            cell = self.open(box_with(stop=lambda: halt()))
            self.assertRaises(ZeroDivisionError, cell.play, progress=lambda _: 1 / 0)

        asyncio.run(notebook())

        self.assertTrue(halted.is_set())

    def test_a_decorator_that_waits_for_the_coroutine_makes_a_plain_function(self) -> None:
        loop = asyncio.new_event_loop()
        driver = threading.Thread(target=loop.run_forever)
        driver.start()
        self.addCleanup(loop.close)
        self.addCleanup(driver.join)
        self.addCleanup(loop.call_soon_threadsafe, loop.stop)

        def waiting(method: Callable[..., Any]) -> Callable[..., Any]:
            return functools.wraps(method)(lambda *values: asyncio.run_coroutine_threadsafe(method(*values), loop).result())

        @waiting
        async def check(name: str) -> bool:
            await asyncio.sleep(0)
            return True

        self.assertTrue(self.open(box_with(check=check)).run("place", basic_only=True))
