"""A new worker process imports the user's script. Without a `__main__` guard, it would start the suite again."""

import ast
import inspect
import linecache
import multiprocessing
import sys
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path

from fekernel.errors import ModelError

NO_GUARD = (
    "each worker process imports the script, and so would start the suite again; "
    'put the lines that run the suite under `if __name__ == "__main__":`'
)


def refuse_in_starting_worker() -> None:
    """To be called before processes are started. `multiprocessing` sets this flag while it imports the script."""
    if getattr(multiprocessing.current_process(), "_inheriting", False):
        raise ModelError(NO_GUARD)


def imports_script(executor: Executor | None) -> bool:
    context = getattr(executor, "_mp_context", None)
    return isinstance(executor, ProcessPoolExecutor) and context is not None and context.get_start_method() != "fork"


def is_unguarded() -> bool:
    """Whether this call comes from a line of the script that a worker process would run as well.

    It is False if in doubt: under any `if`, or after the script has asked which module or process it is.
    """
    script = sys.modules["__main__"]
    frame = inspect.currentframe()
    while frame and not (frame.f_code.co_name == "<module>" and frame.f_globals is vars(script)):
        frame = frame.f_back
    file = getattr(script, "__file__", None)
    if frame is None or file is None or Path(file).stem == "__main__":  # workers do not import a package's __main__
        return False
    try:
        statements = ast.parse("".join(linecache.getlines(file))).body
    except SyntaxError:  # the file has been edited since
        return False
    so_far = [statement for statement in statements if statement.lineno <= frame.f_lineno]
    if not so_far or any(_encloses(node, frame.f_lineno) for node in ast.walk(so_far[-1])):
        return False
    text = "\n".join(map(ast.unparse, so_far))
    return not any(word in text for word in ("_main__", "parent_process", "current_process"))


def _encloses(node: ast.AST, line: int) -> bool:
    return isinstance(node, ast.If) and node.lineno <= line <= (node.end_lineno or node.lineno)
