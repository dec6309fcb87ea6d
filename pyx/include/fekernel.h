/* fekernel from plain C: supply a material, or drive materials, sections and elements.

   Include it after Python.h, and call import_fekernel() when the module starts. The table only grows at its end, so an
   extension works with every later release. A formulation is what `formulate()` returns; keep a reference to it.

   History is the caller's. An update reads `past` and writes all of `pres`; to commit, swap the two. A run of n fibres
   or stations has n times the sizes, and stores all n values of one variable before those of the next. */
#ifndef FEKERNEL_H
#define FEKERNEL_H

#include <Python.h>
#include <stddef.h>

#ifndef FEKERNEL_API_VERSION
#define FEKERNEL_API_VERSION 1
#endif

enum {
    FK_OK = 0,
    FK_NOT_CONVERGED = 1, /* an inner iteration gave up; a smaller step may succeed */
    FK_FAILED = 2,        /* there is no answer for this input */
    FK_WRONG_KIND = -1    /* the object is not the kind of formulation that the function takes */
};

/* A law for n fibres. It is called without the GIL, from any thread, and returns a status. Variable j of fibre i is
   at [j * n + i]: 0 is the strain and 1 the stress, which are stored for it, and its own follow. dt is 0 in statics. */
typedef int (*fk_law)(const double *parameters, ptrdiff_t n, const double *strain, const double *past, double *pres,
                      double dt, double *stress, double *tangent);

typedef struct {
    ptrdiff_t n_input;   /* 1 for a material, the order of a section, the basic deformations of an element */
    ptrdiff_t n_history; /* of `past`, and of `pres` */
    ptrdiff_t n_work;    /* of the scratch */
} fk_sizes;

typedef struct {
    int version;

    /* These need the GIL. On failure they set an exception, and return NULL or -1.
       The parameters are copied; `history` is a dict of the virgin value of each of the law's own variables. */
    PyObject *(*new_material)(fk_law law, ptrdiff_t n_parameters, const double *parameters, PyObject *history,
                              int rate_dependent);
    int (*get_sizes)(PyObject *formulation, fk_sizes *sizes);
    int (*get_virgin)(PyObject *formulation, ptrdiff_t n, double *history);

    /* These do not, and return a status. Matrices are by rows. An element has no loads, and iterates to its answer. */
    int (*update_material)(PyObject *material, ptrdiff_t n, const double *strain, const double *past, double *pres,
                           double *work, double dt, double *stress, double *tangent);
    int (*update_section)(PyObject *section, ptrdiff_t n, const double *e, const double *past, double *pres,
                          double *work, double dt, double *s, double *ks);
    int (*update_element)(PyObject *element, double length, const double *v, const double *past, double *pres,
                          double *work, double dt, double *q, double *k);
} fk_api;

/* Each C file has its own pointer, and so calls import_fekernel itself. */
static const fk_api *fekernel = NULL;

/* Returns 0; or -1, with an exception set. */
static inline int import_fekernel(void)
{
    PyObject *module = PyImport_ImportModule("fekernel.core.capi");
    PyObject *capsule = module ? PyObject_GetAttrString(module, "table") : NULL;
    const fk_api *table = capsule ? (const fk_api *)PyCapsule_GetPointer(capsule, "fekernel.core.capi.table") : NULL;
    Py_XDECREF(capsule);
    Py_XDECREF(module);
    if (table == NULL)
        return -1;
    if (table->version < FEKERNEL_API_VERSION) {
        PyErr_Format(PyExc_ImportError,
                     "this extension was built for version %d of fekernel's C interface, but the installed fekernel "
                     "has version %d; update fekernel, or rebuild the extension", FEKERNEL_API_VERSION, table->version);
        return -1;
    }
    fekernel = table;
    return 0;
}

#endif
