# The data of an array of intp that the kernel has made.
cdef Py_ssize_t* integers(object array) except NULL

# The compressed rows of a matrix with a diagonal and a square for each member. Writes where each row starts, and the
# position of each term of the squares in turn. Returns the columns.
cdef object stiffness_pattern(
    Py_ssize_t n, Py_ssize_t n_members, const Py_ssize_t* first_dof, const Py_ssize_t* dofs, Py_ssize_t* start,
    Py_ssize_t* position,
)
