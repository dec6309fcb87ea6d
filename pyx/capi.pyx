"""The table of functions that fekernel.h describes."""

from cpython.object cimport PyObject, PyTypeObject
from cpython.pycapsule cimport PyCapsule_New
from cpython.ref cimport Py_INCREF

import numpy as np

from fekernel.core.element cimport Element, Response
from fekernel.core.formulation cimport Formulation, Memory, Step
from fekernel.core.material cimport STRAIN, STRESS, Material
from fekernel.core.member cimport Member
from fekernel.core.owner cimport data
from fekernel.core.section cimport Section
from fekernel.core.vector cimport clear, copy


cdef extern from "fekernel.h" nogil:
    enum:
        FEKERNEL_API_VERSION
        FK_WRONG_KIND

    ctypedef int (*fk_law)(
        const double*, Py_ssize_t, const double*, const double*, double*, double, double*, double*
    ) noexcept nogil

    ctypedef struct fk_sizes:
        Py_ssize_t n_input, n_history, n_work

    ctypedef struct fk_api:
        int version
        void* new_material
        void* get_sizes
        void* get_virgin
        void* update_material
        void* update_section
        void* update_element

    bint PyObject_TypeCheck(PyObject* subject, PyTypeObject* kind)  # it only reads, so it needs no GIL


cdef class CMaterial(Material):
    cdef fk_law law
    cdef const double* parameters

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        if self.law == NULL:
            return Material.update(self, n, strain, memory, step, stress, tangent)
        cdef int status = self.law(self.parameters, n, strain, memory.past, memory.pres, step.dt, stress, tangent)
        copy(n, strain, memory.pres + STRAIN * n)
        copy(n, stress, memory.pres + STRESS * n)
        return status


cdef PyObject* _new_material(
    fk_law law, Py_ssize_t n_parameters, const double* parameters, PyObject* history, int rate_dependent
) except NULL:
    cdef CMaterial material = CMaterial()
    cdef double* own = material.zeros(n_parameters)
    if n_parameters:
        copy(n_parameters, parameters, own)
    material.law, material.parameters, material.rate_dependent = law, own, rate_dependent != 0
    for name, virgin in (<dict?><object>history).items() if history else ():
        material.declare(name, float(virgin))
    Py_INCREF(material)
    return <PyObject*>material


cdef int _get_sizes(PyObject* subject, fk_sizes* sizes) except -1:
    cdef Formulation formulation = <Formulation?><object>subject
    sizes.n_input = getattr(formulation, "n_basic", getattr(formulation, "order", 1))
    sizes.n_history, sizes.n_work = formulation.n_history, formulation.n_work
    return 0


cdef int _get_virgin(PyObject* formulation, Py_ssize_t n, double* history) except -1:
    virgin = np.array((<Formulation?><object>formulation).virgin(n))
    copy(virgin.size, data(virgin, -1), history)
    return 0


cdef PyTypeObject* MATERIAL = <PyTypeObject*>Material
cdef PyTypeObject* SECTION = <PyTypeObject*>Section
cdef PyTypeObject* ELEMENT = <PyTypeObject*>Element


cdef int _update_material(
    PyObject* material, Py_ssize_t n, const double* strain, const double* past, double* pres, double* work, double dt,
    double* stress, double* tangent,
) noexcept nogil:
    cdef Step step = Step(dt, True, False, False, False)
    if not (material and PyObject_TypeCheck(material, MATERIAL)):
        return FK_WRONG_KIND
    return (<Material>material).update(n, strain, Memory(past, past, pres, work), &step, stress, tangent)


cdef int _update_section(
    PyObject* section, Py_ssize_t n, const double* e, const double* past, double* pres, double* work, double dt,
    double* s, double* ks,
) noexcept nogil:
    cdef Step step = Step(dt, True, False, False, False)
    if not (section and PyObject_TypeCheck(section, SECTION)):
        return FK_WRONG_KIND
    return (<Section>section).update(n, e, Memory(past, past, pres, work), &step, s, ks)


cdef int _update_element(
    PyObject* element, double length, const double* v, const double* past, double* pres, double* work, double dt,
    double* q, double* k,
) noexcept nogil:
    cdef Step step = Step(dt, True, False, False, False)
    cdef Response response = Response(q, k, 0, 0)
    cdef Member member
    if not (element and PyObject_TypeCheck(element, ELEMENT)):
        return FK_WRONG_KIND
    clear(sizeof(Member) // sizeof(double), <double*>&member)
    member.length, member.axes[0][0], member.axes[1][1], member.axes[2][2] = length, 1, 1, 1
    cdef int status = (<Element>element).update(&member, v, Memory(past, past, pres, work), &step, &response)
    (<Element>element).add_coupling(pres, k)
    return status


cdef fk_api api
api.version = FEKERNEL_API_VERSION
api.new_material, api.get_sizes, api.get_virgin = <void*>_new_material, <void*>_get_sizes, <void*>_get_virgin
api.update_material, api.update_section = <void*>_update_material, <void*>_update_section
api.update_element = <void*>_update_element
table = PyCapsule_New(&api, "fekernel.core.capi.table", NULL)
