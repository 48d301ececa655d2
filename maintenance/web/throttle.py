"""A limit on guessing passwords."""

import threading
import time
from collections import deque

WINDOW = 15 * 60  # seconds
# Tries in a window: at one name from one address, at one name, and from one address.
LIMITS = (5, 25, 50)
_MOST_KEYS = 20_000


class Throttle:
    def __init__(self) -> None:
        self._tries: dict[tuple[str | None, str | None], deque[float]] = {}
        self._lock = threading.Lock()

    def wait(self, name: str, address: str) -> int:
        """Seconds until a try is allowed. At 0 the try is counted, so parallel ones count too."""
        moment, keys = time.monotonic(), ((name, address), (name, None), (None, address))
        with self._lock:
            if len(self._tries) > _MOST_KEYS:
                self._tries = {
                    k: v for k, v in self._tries.items() if v and v[-1] > moment - WINDOW
                }
            full = [
                self._tries[k][0]
                for k, most in zip(keys, LIMITS, strict=True)
                if len(self._tries.get(k, ())) == most
            ]
            if full and max(full) > moment - WINDOW:
                return int(max(full) + WINDOW - moment) + 1
            for key, most in zip(keys, LIMITS, strict=True):
                self._tries.setdefault(key, deque(maxlen=most)).append(moment)
        return 0

    def succeeded(self, name: str, address: str) -> None:
        with self._lock:
            self._tries.pop((name, address), None)
            for key in ((name, None), (None, address)):
                if self._tries.get(key):
                    self._tries[key].pop()
