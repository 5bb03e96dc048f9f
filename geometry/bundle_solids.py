"""CadQuery solids of a bundle. Tubes are copies of one solid, and none enters a Boolean."""

from pathlib import Path

import cadquery as cq
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.TopoDS import TopoDS

from .bundle import Bundle
from .jobs import BundleSolid, SolidRecord
from .tube_solids import MM, fluid_solid, side_area, wall_solid


def _plate(bundle: Bundle, hole: cq.Wire, z: float, thickness: float) -> cq.Solid:
    """A disc that fills the shell, with a hole for each tube."""
    rim = cq.Wire.makeCircle(bundle.field.shell_diameter / 2 * MM, (0, 0, 0), (0, 0, 1))
    # Face.makeFromWires would test every hole against every other.
    face = BRepBuilderAPI_MakeFace(rim.wrapped, True)
    for x, y in bundle.field.centres * MM:
        face.Add(TopoDS.Wire(hole.translate(cq.Vector(x, y, 0)).wrapped.Reversed()))
    solid = cq.Solid.extrudeLinear(cq.Face(face.Face()), cq.Vector(0, 0, thickness * MM))
    return solid.moved(cq.Location((0, 0, z * MM)))


def _turned(profile: list[tuple[float, float]]) -> cq.Solid:
    corners = list(dict.fromkeys((round(r * MM, 9), round(z * MM, 9)) for z, r in profile))
    return cq.Workplane("XZ").polyline(corners).close().revolve(360, (0, 0, 0), (0, 1, 0)).val()


def _cylinder(
    radius: float, length: float, start: tuple[float, ...], along: tuple[int, ...]
) -> cq.Solid:
    return cq.Solid.makeCylinder(
        radius * MM, length * MM, cq.Vector(*start) * MM, cq.Vector(*along)
    )


def _branches(bundle: Bundle, wall: float) -> list[cq.Solid]:
    """The shell's nozzles, from its axis outwards."""
    radius = bundle.field.shell_diameter / 2
    return [
        _cylinder(bore / 2 + wall, radius + bore, (0, 0, z), (side, 0, 0))
        for side, z, bore in bundle.shell_nozzles
    ]


def _assembly(
    name: str, parts: dict[str, cq.Shape], tube: cq.Solid | None, bundle: Bundle
) -> cq.Assembly:
    assembly = cq.Assembly(name=name)
    for label, part in parts.items():
        assembly.add(part, name=label)
    if tube:
        places = [
            cq.Location((x, y, -bundle.tube_sheet * MM)) for x, y in bundle.field.centres * MM
        ]
        assembly.add(cq.Compound.makeCompound([tube.moved(at) for at in places]), name="tubes")
    return assembly


def perform(job: BundleSolid, results: Path) -> SolidRecord:
    """Write `assembly.step`, `inside_fluid.step` and `outside_fluid.step`, and measure them."""
    bundle, folder = job.bundle, results / job.folder
    tube, count = bundle.field.tube, len(bundle.field.centres)
    heated, sheet, radius = bundle.heated_length, bundle.tube_sheet, bundle.field.shell_diameter / 2
    # For the drawing only: no result depends on the vessel's thickness.
    wall = max(tube.wall, radius / 75)
    ends = {"inlet header": bundle.outline[:4], "outlet header": bundle.outline[4:]}

    bore = _cylinder(radius, heated + 2 * sheet, (0, 0, -sheet), (0, 0, 1))
    shell = _cylinder(radius + wall, heated + 2 * sheet, (0, 0, -sheet), (0, 0, 1))
    # Plain holes that any shape of tube passes through.
    hole = cq.Wire.makeCircle(tube.width / 2 * MM, (0, 0, 0), (0, 0, 1))
    steel = {
        "shell": shell.fuse(*_branches(bundle, wall)).cut(bore, *_branches(bundle, 0)),
        "inlet tube sheet": _plate(bundle, hole, -sheet, sheet),
        "outlet tube sheet": _plate(bundle, hole, heated, sheet),
    }
    for name, line in ends.items():
        steel[name] = _turned(line + [(z, r + wall) for z, r in reversed(line)])
    one_wall, one_bore = wall_solid(tube, heated + 2 * sheet), fluid_solid(tube, heated + 2 * sheet)
    _assembly("bundle", steel, one_wall, bundle).export(str(folder / "assembly.step"))

    headers = {
        name: _turned([(line[0][0], 0), *line, (line[-1][0], 0)]) for name, line in ends.items()
    }
    _assembly("inside fluid", headers, one_bore, bundle).export(str(folder / "inside_fluid.step"))

    inlet, outlet = (branch.cut(bore) for branch in _branches(bundle, 0))
    space = {"shell": _plate(bundle, hole, 0, heated), "inlet": inlet, "outlet": outlet}
    _assembly("outside fluid", space, None, bundle).export(str(folder / "outside_fluid.step"))

    def opening(solid: cq.Shape, selector: str) -> float:
        return float(solid.faces(selector).Area()) / MM**2

    inner = count * side_area(one_bore) * heated / (heated + 2 * sheet)
    outer = count * side_area(one_wall) * heated / (heated + 2 * sheet) - inner
    return SolidRecord(
        volumes={
            "inside": (sum(h.Volume() for h in headers.values()) + count * one_bore.Volume())
            / MM**3,
            "outside": sum(part.Volume() for part in space.values()) / MM**3,
        },
        areas={
            "inside tubes": inner,
            "inside inlet": opening(headers["inlet header"], "<Z"),
            "inside outlet": opening(headers["outlet header"], ">Z"),
            "outside tubes": outer,
            "outside inlet": opening(inlet, ">X"),
            "outside outlet": opening(outlet, "<X"),
        },
    )
