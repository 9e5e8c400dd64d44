import math

import pytest
import trimesh
from pytest import approx

from loadcomp.geometry.polygon import above_line, crosses_itself
from loadcomp.geometry.solid import Solid


def box(x0, x1, y0, y1, z0, z1):
    return Solid.of(trimesh.creation.box(bounds=[(x0, y0, z0), (x1, y1, z1)]).subdivide().triangles.copy())


def test_a_box_cut_level_has_the_volume_centre_and_surface_of_a_box():
    wet = box(2, 12, 1, 5, 1, 4).below(2.0)
    assert (wet.volume, *wet.centre) == approx((40, 7, 3, 1.5))
    assert wet.surface_inertia == approx(10 * 4**3 / 12)


def test_a_cut_through_a_row_of_vertices_is_exact():
    wet = box(0, 10, -2, 2, 0, 4).below(2.0)
    assert (wet.volume, wet.surface_inertia) == approx((80, 10 * 4**3 / 12))


def test_a_square_bar_on_its_edge_has_a_triangular_wet_section():
    wet = box(0, 10, -1, 1, -1, 1).below(0.0, heel=45)
    assert (wet.volume, *wet.centre) == approx((20, 5, 1 / 3, -1 / 3))
    assert wet.surface_inertia == approx(10 * (2 * math.sqrt(2)) ** 3 / 12)


@pytest.mark.parametrize("share", [1e-6, 0.3, 0.999999])
def test_filling_finds_the_level(share):
    assert box(0, 5, 0, 2, 1, 4).filled(30 * share).level == approx(1 + 3 * share)


def test_joined_tanks_have_one_surface_about_its_joint_centroid():
    joined = Solid.joined([box(0, 5, -4, -2, 0, 2), box(0, 5, 2, 4, 0, 2)])
    assert joined.filled(20).surface_inertia == approx(2 * (5 * 2**3 / 12 + 10 * 3**2))


def test_the_greatest_surface_of_a_stepped_tank_is_at_its_wide_part():
    stepped = Solid.joined([box(0, 5, -1, 1, 0, 2), box(0, 5, -3, 3, 2, 2.01)])
    assert stepped.greatest_surface_inertia == approx(5 * 6**3 / 12)


def test_permeability_scales_volume_and_surface_but_not_the_centre():
    wet = box(0, 10, -2, 2, 0, 4).weighted(0.6).below(1.0)
    assert (wet.volume, wet.surface_inertia, wet.centre[2]) == approx((24, 0.6 * 10 * 4**3 / 12, 0.5))


@pytest.mark.parametrize("order", [1, -1])
def test_a_triangle_is_cut_at_the_waterline_in_either_winding(order):
    assert above_line(((0, 0), (8, 0), (4, 6))[::order], 3, 0) == approx((6, 4, 1))


def test_an_outline_under_water_has_no_area():
    assert above_line(((0, 0), (8, 0), (4, 2)), 3, 0) == (0, 0, 0)


def test_only_a_bow_tie_crosses_itself():
    assert crosses_itself(((0, 0), (4, 4), (4, 0), (0, 4)))
    assert not crosses_itself(((0, 0), (4, 0), (4, 4), (2, 1), (0, 4)))
