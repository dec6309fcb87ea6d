"""Fibre sections of common shapes, centred on the member's axis.

Each fibre lies at the centroid of its cell, so areas and first moments are exact, and a second moment is
short by those of the cells about their own centroids. `across` costs nothing in a plane frame. With the shear
modulus G, a section has the torsional rigidity of its uncracked outline, which a beam in space needs.
"""

import numpy as np

from fekernel._base._checks import integer, one_of, positive
from fekernel._base._quadrature import RULES, quadrature
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.sections._fibre import CORNERS, Fibre


def _check(shape: str, sizes: dict[str, float], counts: dict[str, int], fewest: int = 1) -> None:
    for key, size in sizes.items():
        positive(f"{shape}: {key}", size)
    for key, count in counts.items():
        integer(fewest, 2000)(f"{shape}: {key}", count)


def _fit(shape: str, part: str, size: float, whole: str, room: float) -> None:
    if size >= room:
        raise ModelError(f"{shape}: {part} ({size:g}) must be less than {whole} ({room:g})")


def _plate(material: Material, d: float, b: float, layers: int, across: int) -> Fibre:
    y = d * (np.arange(layers) - (layers - 1) / 2) / layers
    z = b * (np.arange(across) - (across - 1) / 2) / across
    plate = Fibre(material, np.repeat(y, across), d * b / (layers * across), np.tile(z, layers))
    return plate._in_cells(CORNERS * [d / layers, b / across])


def _twisting(shape: str, section: Fibre, G: float | None, J: float) -> Fibre:
    return section if G is None else section.with_torsion(positive(f"{shape}: G", G) * J)


def _rectangle_constant(d: float, b: float) -> float:
    """St Venant's series."""
    n, long, short = np.arange(1, 200, 2), max(d, b), min(d, b)
    series = np.sum(np.tanh(n * np.pi * long / (2 * short)) / n**5.0)
    return float(long * short**3 / 3 * (1 - 192 * short / (np.pi**5 * long) * series))


def _pair(part: Fibre, y: float = 0.0, z: float = 0.0) -> Fibre:
    return part.moved(-y, -z) + part.moved(y, z)


def _annulus(material: Material, inner: float, outer: float, rings: int, sectors: int) -> Fibre:
    radii = np.linspace(inner, outer, rings + 1)
    half_angle = np.pi / sectors
    angles = half_angle * (2 * np.arange(sectors) + 1)
    centroids = 2 / 3 * np.diff(radii**3) / np.diff(radii**2) * np.sin(half_angle) / half_angle
    y, z = np.outer(centroids, np.cos(angles)), np.outer(centroids, np.sin(angles))
    outward, around = np.array([[0, 1, 1, 0], [0, 0, 1, 1]])
    turns = np.exp(1j * (angles[:, None] + half_angle * (2 * around - 1)))
    corners = radii[np.arange(rings, dtype=int)[:, None, None] + outward] * turns - (y + 1j * z)[..., None]
    ring = Fibre(material, y.ravel(), np.repeat(half_angle * np.diff(radii**2), sectors), z.ravel())
    return ring._in_cells(np.stack([corners.real, corners.imag], axis=-1).reshape(-1, 4, 2))


def rectangle(
    material: Material,
    *,
    d: float,
    b: float,
    layers: int = 20,
    across: int = 10,
    rule: str = "midpoint",
    G: float | None = None,
) -> Fibre:
    """A solid rectangle of fibres.

    Args:
        material: That of every fibre.
        d: The depth, along y.
        b: The width, along z.
        layers: The number of fibres through the depth.
        across: The number across the width. They cost nothing in a plane frame.
        rule: A rule of `fk.quadrature`, at whose points the layers lie. The default makes them equally thick.
        G: The shear modulus. With it the section has St Venant's torsional rigidity, which a beam in space needs.
    """
    _check("rectangle", {"d": d, "b": b}, {"layers": layers, "across": across})
    plate = _plate(material, d, b, layers, across)
    if one_of(RULES)("rectangle: rule", rule) != "midpoint":
        x, weights = quadrature(rule, layers)
        plate = Fibre(material, np.repeat(d * (x - 0.5), across), np.repeat(d * b * weights / across, across), plate.z)
        edges = np.append(0, np.cumsum(weights))[np.add.outer(range(layers), [0, 1, 1, 0])]
        corners = np.stack(np.broadcast_arrays(d * (edges - x[:, None]), b / across * CORNERS[:, 1]), axis=-1)
        plate = plate._in_cells(np.repeat(corners, across, axis=0))
    return _twisting("rectangle", plate, G, _rectangle_constant(d, b))


def circle(material: Material, *, d: float, rings: int = 10, sectors: int = 32, G: float | None = None) -> Fibre:
    """A solid circle of fibres.

    Args:
        material: That of every fibre.
        d: The diameter.
        rings: The number of rings, which are equally thick.
        sectors: The number of fibres around each ring.
        G: The shear modulus. With it the section has a torsional rigidity, which a beam in space needs.
    """
    _check("circle", {"d": d}, {"rings": rings, "sectors": sectors})
    return _twisting("circle", _annulus(material, 0, d / 2, rings, sectors), G, np.pi * d**4 / 32)


def tube(material: Material, *, d: float, t: float, rings: int = 2, sectors: int = 32, G: float | None = None) -> Fibre:
    """A round tube of fibres.

    Args:
        material: That of every fibre.
        d: The outer diameter.
        t: The thickness of the wall, less than d / 2.
        rings: The number of rings through the wall.
        sectors: The number of fibres around each ring.
        G: The shear modulus. With it the section has a torsional rigidity, which a beam in space needs.
    """
    _check("tube", {"d": d, "t": t}, {"rings": rings, "sectors": sectors})
    _fit("tube", "2 t", 2 * t, "d", d)
    J = np.pi * (d**4 - (d - 2 * t) ** 4) / 32
    return _twisting("tube", _annulus(material, d / 2 - t, d / 2, rings, sectors), G, J)


def wide_flange(
    material: Material,
    *,
    d: float,
    bf: float,
    tf: float,
    tw: float,
    flange_layers: int = 4,
    web_layers: int = 16,
    across: int = 8,
    G: float | None = None,
) -> Fibre:
    """A doubly symmetric I of fibres, without fillets. For one that warps, see `i_section`.

    Args:
        material: That of every fibre.
        d: The overall depth, along y.
        bf, tf: The width and the thickness of each flange.
        tw: The thickness of the web.
        flange_layers: The number of fibres through the thickness of each flange.
        web_layers: The number through the depth of the web, which is one fibre thick.
        across: The number across the width of each flange. They cost nothing in a plane frame.
        G: The shear modulus. With it the section has a torsional rigidity, which a beam in space needs. J is the sum of
            `b t^3 / 3` over the flanges and the web.
    """
    counts = {"flange_layers": flange_layers, "web_layers": web_layers, "across": across}
    _check("wide_flange", {"d": d, "bf": bf, "tf": tf, "tw": tw}, counts)
    _fit("wide_flange", "2 tf", 2 * tf, "d", d)
    _fit("wide_flange", "tw", tw, "bf", bf)
    flanges = _pair(_plate(material, tf, bf, flange_layers, across), y=(d - tf) / 2)
    J = (2 * bf * tf**3 + (d - 2 * tf) * tw**3) / 3
    return _twisting("wide_flange", flanges + _plate(material, d - 2 * tf, tw, web_layers, 1), G, J)


def box(
    material: Material,
    *,
    d: float,
    b: float,
    t: float,
    tw: float | None = None,
    radius: float | None = None,
    flange_layers: int = 4,
    web_layers: int = 16,
    across: int = 16,
    G: float | None = None,
) -> Fibre:
    """A hollow rectangle of fibres.

    Args:
        material: That of every fibre.
        d: The outer depth, along y.
        b: The outer width, along z.
        t: The thickness of the flanges, which are the walls at the top and the bottom.
        tw: The thickness of each of the two webs, by default t.
        radius: The outer radius of the corners, at least t and below half of d and of b. It needs walls of one
            thickness. By default the corners are square.
        flange_layers: The number of fibres through the thickness of every wall, the webs too.
        web_layers: The number through the depth of each web.
        across: The number across the width of each flange. They cost nothing in a plane frame.
        G: The shear modulus. With it the section has Bredt's torsional rigidity, which a beam in space needs.
    """
    tw = t if tw is None else tw
    counts = {"flange_layers": flange_layers, "web_layers": web_layers, "across": across}
    _check("box", {"d": d, "b": b, "t": t, "tw": tw}, counts)
    _fit("box", "2 t", 2 * t, "d", d)
    _fit("box", "the two webs", 2 * tw, "b", b)
    if radius is not None:
        if tw != t or not t <= positive("box: radius", radius) < min(d, b) / 2:
            raise ModelError("box: round corners need one thickness t, and a radius from t to half of d and b")
        return _rounded_box(material, d, b, t, radius, (flange_layers, web_layers, across), G)
    flanges = _pair(_plate(material, t, b, flange_layers, across), y=(d - t) / 2)
    webs = _pair(_plate(material, d - 2 * t, tw, web_layers, flange_layers), z=(b - tw) / 2)
    J = 2 * ((d - t) * (b - tw)) ** 2 / ((d - t) / tw + (b - tw) / t)  # Bredt's
    return _twisting("box", flanges + webs, G, J)


def _rounded_box(
    material: Material, d: float, b: float, t: float, radius: float, counts: tuple[int, int, int], G: float | None
) -> Fibre:
    (through, along_web, along_flange), y, z = counts, d / 2 - radius, b / 2 - radius
    ring = _annulus(material, radius - t, radius, through, 16)
    section = ring._changed(y=ring.y + y * np.sign(ring.y), z=ring.z + z * np.sign(ring.z))
    section += _pair(_plate(material, t, 2 * z, through, along_flange), y=(d - t) / 2)
    section += _pair(_plate(material, 2 * y, t, along_web, through), z=(b - t) / 2)
    enclosed = (d - t) * (b - t) - (4 - np.pi) * (radius - t / 2) ** 2
    return _twisting("box", section, G, 4 * (enclosed * t) ** 2 / section.area.sum())


def reinforced_rectangle(
    core: Material,
    cover: Material,
    bars: Material,
    *,
    d: float,
    b: float,
    cover_depth: float,
    bar_area: float,
    n_top: int,
    n_bottom: int,
    n_side: int = 0,
    layers: int = 20,
    cover_layers: int = 2,
    across: int = 10,
    G: float | None = None,
) -> Fibre:
    """A rectangle of reinforced concrete, with a core, a cover and bars. The bars do not displace concrete.

    Args:
        core: The material of the concrete within the bars.
        cover: That of the concrete outside them.
        bars: That of the bars, each of which is one fibre.
        d: The overall depth, along y.
        b: The overall width, along z.
        cover_depth: How far inside each face the core ends, and the centres of the bars lie.
        bar_area: The area of one bar.
        n_top, n_bottom: The numbers of bars in the rows at positive and at negative y, with the corner bars. Either may
            be 0, and a single bar lies at mid-width.
        n_side: The number of further bars along each side, equally spaced between those rows.
        layers: The number of fibres through the depth of the core, and of the cover beside it.
        cover_layers: The number through the thickness of the cover.
        across: The number across the core, and across the cover above and below it. They cost nothing in a plane frame.
        G: The shear modulus. With it the section has the torsional rigidity of its uncracked outline, which a beam in
            space needs.
    """
    shape = "reinforced_rectangle"
    counts = {"layers": layers, "cover_layers": cover_layers, "across": across}
    _check(shape, {"d": d, "b": b, "cover_depth": cover_depth, "bar_area": bar_area}, counts)
    _check(shape, {}, {"n_top": n_top, "n_bottom": n_bottom, "n_side": n_side}, fewest=0)
    _fit(shape, "2 cover_depth", 2 * cover_depth, "d and b", min(d, b))
    y, z = d / 2 - cover_depth, b / 2 - cover_depth
    section = _plate(core, 2 * y, 2 * z, layers, across)
    section += _pair(_plate(cover, cover_depth, b, cover_layers, across), y=y + cover_depth / 2)
    section += _pair(_plate(cover, 2 * y, cover_depth, layers, cover_layers), z=z + cover_depth / 2)
    rows = [(-y, n_bottom), *((level, 2) for level in np.linspace(-y, y, n_side + 2)[1:-1]), (y, n_top)]
    for level, n in rows:
        if n:
            section += Fibre(bars, [level] * n, bar_area, np.linspace(-z, z, n) if n > 1 else 0)
    return _twisting(shape, section, G, _rectangle_constant(d, b))


def reinforced_circle(
    core: Material,
    cover: Material,
    bars: Material,
    *,
    d: float,
    cover_depth: float,
    bar_area: float,
    n_bars: int,
    rings: int = 8,
    cover_rings: int = 2,
    sectors: int = 32,
    G: float | None = None,
) -> Fibre:
    """A circle of reinforced concrete, with a core, a cover and a ring of bars. The bars do not displace concrete.

    Args:
        core: The material of the concrete within the bars.
        cover: That of the concrete outside them.
        bars: That of the bars, each of which is one fibre.
        d: The overall diameter.
        cover_depth: How far inside the face the core ends, and the centres of the bars lie.
        bar_area: The area of one bar.
        n_bars: The number of bars, which are equally spaced. The first is at the top, on positive y.
        rings: The number of rings of fibres in the core.
        cover_rings: The number of rings in the cover.
        sectors: The number of fibres around each ring.
        G: The shear modulus. With it the section has the torsional rigidity of its uncracked outline, which a beam in
            space needs.
    """
    counts = {"n_bars": n_bars, "rings": rings, "cover_rings": cover_rings, "sectors": sectors}
    _check("reinforced_circle", {"d": d, "cover_depth": cover_depth, "bar_area": bar_area}, counts)
    _fit("reinforced_circle", "2 cover_depth", 2 * cover_depth, "d", d)
    radius, angles = d / 2 - cover_depth, 2 * np.pi * np.arange(n_bars) / n_bars
    concrete = _annulus(core, 0, radius, rings, sectors) + _annulus(cover, radius, d / 2, cover_rings, sectors)
    section = concrete + Fibre(bars, radius * np.cos(angles), bar_area, radius * np.sin(angles))
    return _twisting("reinforced_circle", section, G, np.pi * d**4 / 32)
