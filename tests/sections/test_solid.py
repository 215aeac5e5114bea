"""PRISMATIC shapes against numerical integration, and STAAD.Pro's printed torsion constants."""

import numpy as np
import pytest

from structcli.sections import solid
from tests.support import GJ, beam, close, line_of, said, solve

SHAPES = [
    (solid.rectangle(0.6, 0.3), lambda y: 0.3 + 0 * y),
    (solid.circle(0.6), lambda y: 2 * np.sqrt(y * (0.6 - y))),
    (solid.trapezoid(0.6, 0.5, 0.2), lambda y: 0.2 + y / 2),
    (solid.tee(0.6, 1.2, 0.45, 0.25), lambda y: np.where(y > 0.45, 1.2, 0.25)),
    (solid.tee(0.6, 0.5, 0.51, 0.3), lambda y: np.where(y > 0.51, 0.5, 0.3)),
]


@pytest.mark.parametrize(("section", "width"), SHAPES)
def test_properties(section, width):
    step = 0.6 / 60_000
    y = (np.arange(60_000) + 0.5) * step
    strips = width(y) * step
    centroid, middle = np.average(y, weights=strips), y[np.searchsorted(strips.cumsum(), strips.sum() / 2)]
    iz = strips @ (y - centroid) ** 2
    expected = [strips.sum(), iz, strips @ width(y) ** 2 / 12, iz / max(centroid, 0.6 - centroid)]
    expected += [strips @ np.abs(y - middle), strips @ width(y) / 4]
    found = [section.ax, section.iz, section.iy, section.sz, section.zz, section.zy]
    close(np.divide(found, expected), np.ones(6), 1e-6)


@pytest.mark.parametrize(("depth", "width", "ix"), [(20, 20, 22533.33), (20, 30, 46953.09), (40, 30, 194385.06)])
def test_torsion_constant(depth, width, ix):
    close(solid.rectangle(depth, width).ix, ix, 1e-6)


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ("YD 0.3 ZD 0", "a zero ZD counts as not given, so the section has the AX, IX, IY, IZ of a circle"),
        ("YD 0.3 ZD 0.3 ZB 0", "a zero ZB counts as not given, so the section has the AX, IX, IY, IZ of a rectangle"),
        ("YD 0.3 ZD 0.3 AX 1 IZ 0", "a zero IZ counts as not given, so the section has the IX, IY, IZ of a rectangle"),
        ("YD 0.3 ZD 0.3 YB 0 ZB 0 AY 0", None),
        ("YD 0.3 ZD 0 AX 1 IX 1 IY 1 IZ 1", None),
    ],
)
def test_a_zero_that_the_shape_replaces_is_not_silent(section, words):
    text = beam("1 FIXED", "JOINT LOAD\n2 FY -1", section=f"PRIS {section}")
    found = [(item.message, item.line) for item in said(solve(text), "zero-property")]
    assert found == [(words, line_of(text, "PRIS"))] * bool(words)


def test_a_zero_shear_modulus_is_worked_out():
    result = solve(beam("1 FIXED", "JOINT LOAD\n2 MX 1").replace("DENSITY", "G 0 ALL\nDENSITY"))
    close(result.displacement(1, 2)[3], 6 / GJ)
    assert [item.severity for item in said(result, "zero-property")] == ["note"]
