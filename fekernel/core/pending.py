"""An exception in a formulation that is written in Python waits here, while the kernel unwinds with a status."""

import threading


class _Pending(threading.local):
    error: BaseException | None = None


pending = _Pending()


def raise_pending(instead_of: BaseException | None = None) -> None:
    if (error := pending.error) is not None:
        pending.error = None
        if (post := getattr(instead_of, "post", None)) is not None:
            error.post = post  # type: ignore[attr-defined]
        raise error from error.__cause__
