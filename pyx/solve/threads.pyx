"""How many threads the analyses of this thread may use."""


def limit(int n=0):
    """Set it, unless n is zero, and return what it was."""
    cdef int before = most_threads()
    if n > 0:
        set_threads(n)
    return before
