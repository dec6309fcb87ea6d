/* A material in plain C, and a loop that drives any material, section or element. */
#include <Python.h>
#include <math.h>

#include "fekernel.h"

static int slide(const double *parameters, ptrdiff_t n, const double *strain, const double *past, double *pres,
                 double dt, double *stress, double *tangent)
{
    const double E = parameters[0], slip = parameters[1];
    for (ptrdiff_t i = 0; i < n; i++) {
        const double trial = past[n + i] + E * (strain[i] - past[i]);
        stress[i] = fmax(-slip, fmin(trial, slip));
        tangent[i] = fabs(trial) > slip ? 0.0 : E;
        pres[2 * n + i] = past[2 * n + i] + fabs(trial - stress[i]) / E;
    }
    return FK_OK;
}

static PyObject *slider(PyObject *module, PyObject *arguments)
{
    double parameters[2];
    if (!PyArg_ParseTuple(arguments, "dd", parameters, parameters + 1))
        return NULL;
    PyObject *history = Py_BuildValue("{s:d}", "travel", 0.0);
    PyObject *material = history ? fekernel->new_material(slide, 2, parameters, history, 0) : NULL;
    Py_XDECREF(history);
    return material;
}

/* ramp(formulation, end, steps, length): the first force, once the first deformation has been taken to `end`. */
static PyObject *ramp(PyObject *module, PyObject *arguments)
{
    PyObject *subject;
    double end, length, x[12] = {0}, force[12] = {0}, tangent[144];
    int steps, status = FK_OK;
    fk_sizes sizes;
    if (!PyArg_ParseTuple(arguments, "Odid", &subject, &end, &steps, &length) || fekernel->get_sizes(subject, &sizes))
        return NULL;
    double *memory = PyMem_Calloc(2 * sizes.n_history + sizes.n_work + 1, sizeof(double));
    if (memory == NULL)
        return PyErr_NoMemory();
    double *past = memory, *pres = past + sizes.n_history, *work = pres + sizes.n_history;
    if (fekernel->get_virgin(subject, 1, past)) {
        PyMem_Free(memory);
        return NULL;
    }
    Py_BEGIN_ALLOW_THREADS
    for (int step = 1; step <= steps && status == FK_OK; step++) {
        x[0] = end * step / steps;
        status = fekernel->update_material(subject, 1, x, past, pres, work, 0.0, force, tangent);
        if (status == FK_WRONG_KIND)
            status = fekernel->update_section(subject, 1, x, past, pres, work, 0.0, force, tangent);
        if (status == FK_WRONG_KIND)
            status = fekernel->update_element(subject, length, x, past, pres, work, 0.0, force, tangent);
        double *committed = pres;
        pres = past;
        past = committed;
    }
    Py_END_ALLOW_THREADS
    PyMem_Free(memory);
    return status == FK_OK ? PyFloat_FromDouble(force[0]) : PyErr_Format(PyExc_ArithmeticError, "status %d", status);
}

static PyMethodDef methods[] = {{"slider", slider, METH_VARARGS, NULL}, {"ramp", ramp, METH_VARARGS, NULL}, {NULL}};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, "plain", NULL, -1, methods};

PyMODINIT_FUNC PyInit_plain(void)
{
    return import_fekernel() ? NULL : PyModule_Create(&definition);
}
