from fekernel.core.abi cimport Version1  # no-cython-lint


cdef class Owner:
    # Owns the memory behind an object's C pointers, which stay valid for as long as the object lives.
    cdef list _owned

    # Each of these makes a private array. A size of -1 accepts any; another size is checked.
    cdef double* zeros(self, Py_ssize_t size) except NULL
    cdef double* doubles(self, object values, Py_ssize_t size) except NULL
    cdef Py_ssize_t* indices(self, object values, Py_ssize_t size) except NULL

    # Borrowed references that can be cast back and called without the GIL. Each must be a `kind`.
    cdef void** references(self, object objects, type kind) except NULL


# The data of a writable, contiguous array of exactly `size` doubles, which the caller keeps alive.
cdef double* data(object array, Py_ssize_t size) except NULL
