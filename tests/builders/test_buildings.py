"""Moment frames and shear buildings, and the results of their storeys."""

import numpy as np
import pytest
from frames import real_record, solved
from numpy.testing import assert_allclose

import fekernel as fk

BEAM = fk.elements.ElasticBeam(2e8, 0.01, 2e-4)
EL_CENTRO = fk.read_record(real_record("elcentro_chopra.csv"))


def frame(**options):
    return fk.moment_frame([4, 3, 3], [6, 5], BEAM, BEAM, floor_mass=[30, 30, 20], **options)


def lateral():
    return fk.Loading().nodal("1.0", fx=10).nodal("2.2", fx=20).nodal("3.1", fx=30)


@pytest.mark.parametrize("options", [{}, {"rigid_floors": True, "column_width": 0.4}, {"geometry": "pdelta"}])
def test_storey_shears_and_moments_balance_the_loads(options):
    building = frame(**options)
    state = solved(building.model, lateral().nodal("3.0", fy=-500))
    for storeys in (fk.storeys(state), fk.storeys(state, building.floors)):
        assert_allclose([storeys.shear, storeys.overturning_moment], [[60, 50, 30], [480, 240, 90]], rtol=1e-7)
        assert_allclose(np.cumsum(storeys.drift_ratio * [4, 3, 3]), storeys.displacement[1:])


def test_a_foundation_sways_and_rocks_under_a_rigid_footing():
    soil = fk.elements.Spring(ux=fk.materials.Elastic(1e4), rz=fk.materials.Bilinear(1e6, 400, 0.1))
    fixed, flexible = (
        fk.storeys(solved(frame(**each).model, lateral()))
        for each in ({}, {"foundation": soil, "footing_mass": (5, 9)})
    )
    rocking = 400 / 1e6 + 80 / 1e5
    assert_allclose(flexible.displacement, fixed.displacement + 60 / 1e4 + rocking * fixed.levels)


def test_girders_hinge_at_the_faces_of_the_columns():
    girder = fk.elements.PlasticBeam(2e8, 0.01, 2e-4, Mp=100)
    building = fk.moment_frame([4], [6], BEAM, girder, column_width=1)
    for base in building.floors[0]:
        building.model.free(base, "rz")
    assert fk.limit_load(fk.State(building.model), fk.Loading().nodal("1.0", fx=1)).factor == pytest.approx(
        200 * 6 / 5 / 4
    )


def test_the_storey_spring():
    spring = fk.storey_spring(10, height=4, columns_Mp=90, girders_Mp=40)
    assert_allclose(spring.response([1, 3.5, 6, 9])[0], [10, 15, 20, 20])


def test_floor_accelerations_and_envelopes():
    building = fk.shear_building([3, 3], fk.materials.Bilinear(400, 3, 0.05), floor_mass=[2, 1])
    post = fk.transient(fk.State(building.model), fk.Loading().ground_motion(EL_CENTRO, "ux", g=9.81), duration=5)
    storeys = fk.storeys(post)
    assert_allclose(storeys.acceleration[:, 0], 9.81 * EL_CENTRO.acceleration[:251], atol=1e-12)
    assert_allclose(storeys.acceleration[:, 1:] @ [2, 1], -storeys.shear[:, 0], atol=1e-6)
    envelope = post.envelope(storeys.drift)
    assert_allclose(envelope.peak, np.maximum(envelope.maximum, -envelope.minimum))
    assert abs(storeys.drift[post.time == envelope.time[1], 1]) == envelope.peak[1]
