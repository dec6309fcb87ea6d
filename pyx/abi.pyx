"""Refuses an extension that was built for another binary interface."""

VERSION = 1


cdef class Version1:
    pass


def __getattr__(name):
    if name.startswith("Version"):
        raise ImportError(
            f"this extension was built for version {name.removeprefix('Version')} of fekernel's binary interface, but "
            f"the installed fekernel has version {VERSION}; rebuild the extension, whose source needs no change"
        )
    raise AttributeError(name)
