# The version of the binary interface. Every interface cimports this file first, so an extension asks for this class
# by name before it touches any other. After a change to the layout of a struct or class, the name changes, and an
# extension that was built for the old one is told to rebuild.

cdef class Version1:
    pass
