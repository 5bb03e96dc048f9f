import openpyxl
import pytest

CONFIG = """
tubes: {t: {outer_diameter: 24 mm, wall: 2 mm}}
measurements: {rig: {file: rig.dat, tube: t%s}}
studies: {s: {model: periodic, tube: t, reynolds: 1e4, prandtl: 1}}
"""
POINTS = [(10500, 0.71, 31.5, 0.0312), (21000, 0.7, 54.25, 0.026)]
CLEAN = "Re,Pr,Nu,f\n10500,0.71,31.5,0.0312\n21000,0.7,54.25,0.026\n"
CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(plan, tmp_path):
    def read_file(content, options=""):
        if content is not None:
            (tmp_path / "rig.dat").write_bytes(
                content if isinstance(content, bytes) else content.encode()
            )
        (measured,) = plan(CONFIG % options).listing.measurements
        return [pytest.approx(tuple(vars(point).values())) for point in measured.points]

    return read_file


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", "   "),
        CONTINENTAL,
        CONTINENTAL.replace("10500", "10 500").replace("21000", "21.000"),
        ("Випробування труби, стенд 2\n\n" + CONTINENTAL.replace("Re", "Число Рейнольдса")).encode(
            "cp1251"
        ),
        CLEAN.replace("\n", "\n,,,\n\n") + "measured in May\n",
        CLEAN.replace("Re,Pr,Nu,f", "Reynolds number [-],Pr (-),NU,f (Darcy)"),
        CLEAN.replace("f\n", "f\n-,-,-,-\n"),
        CLEAN.replace("10500", '"10,500"'),
        "Nu,Fanning f,Pr,Re,note\n31.5,0.0078,0.71,1.05e4,a\n54.25,0.0065,0.7,2.1E+04,b\n",
        "Re;Pr;α, кВт/(м²·К);k "
        "[W/m/K];f\n10500;0,71;0,0315;0,02;0,0312\n21000;0,7;0,05425;0,02;0,026\n",
    ],
)
def test_a_file_as_people_save_it(read, content):
    assert read(content) == POINTS


def test_a_workbook(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("data")
    for row in [
        ["Rig 2"],
        [],
        [None, "Re", "Pr", "Nu", "f"],
        *([None, *point] for point in POINTS),
    ]:
        sheet.append(row)
    book.save(tmp_path / "rig.dat")
    assert read(None) == POINTS


def test_the_config_can_settle_what_the_file_leaves_open(read):
    options = ", decimal: comma, prandtl: 3, friction: fanning"
    assert read("Re;Nu;f\n9000;12,345;\n8000;;0,01\n", options) == [
        (9000, 3, 12.345, None),
        (8000, 3, None, 0.04),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "Re;Pr;Nu\n10,500;1;31\n",
            "rig.dat:2: Re = 10,500: could be a decimal or a number of thousands",
        ),
        ("Re;Pr;Nu\n10500;0.7;31,5\n", "both decimal points and decimal commas"),
        ("Re,Pr,Nu\n10500,0,7,31,5\n", "rig.dat:2: has 5 cells under a header of 3"),
        ("Re,Nu\n10500,31\n", "Nu needs its Prandtl number"),
        ("Re,Pr,Nu,Nusselt\n1,1,1,1\n", "hold the same quantity"),
        ("Re*10^-3,Pr,Nu\n10,1,31\n", "is ambiguous"),
        ("Re,Pr,h\n1e4,1,31\n", "needs its unit"),
        ("Re,Pr,Nu\n1e4,1,3l\n", "rig.dat:2: Nu = 3l: is not a number"),
        ("Re,Pr,Nu\n1e4,1,-3\n", "must be above zero"),
        ("Re,Pr,Nu\n#DIV/0!,1,3\n", "Re = #DIV/0!: is not a number"),
        ("a,b\n1,2\n", "has no header"),
        (b"PK\x03\x04broken", "cannot be read as an xlsx"),
        (None, "cannot be read"),
    ],
)
def test_an_ambiguous_file_is_refused_with_the_cause(read, content, message):
    with pytest.raises(ValueError) as raised:
        read(content)
    assert message in str(raised.value)
