# Which rigid offsets P-Delta takes as levers.
#
# An offset along the member's axis is a part of the member, and so has only the P-Delta effect of the axial force. An
# eccentric offset also carries the shear and the member loads along its own length, so the whole end force counts.

from fekernel.core.member cimport Member


cdef inline bint is_eccentric(const Member* member, int end) noexcept nogil:
    cdef const double* offset = member.offsets[end]
    cdef const double* axis = member.axes[0]
    cdef double squared = offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]
    if squared == 0:
        return False
    cdef double along = offset[0] * axis[0] + offset[1] * axis[1] + offset[2] * axis[2]
    return squared - along * along > 1e-12 * squared


cdef inline bint has_eccentric_offset(const Member* member) noexcept nogil:
    return is_eccentric(member, 0) or is_eccentric(member, 1)
