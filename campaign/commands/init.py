"""`tubecfd init`: a starting config, from those that are shipped."""

from pathlib import Path

from ..reading.problems import BadInput, Problem

_PACKAGE = Path(__file__).parents[2]


def _about(path: Path) -> str:
    """The first sentence of its opening comment."""
    comment = path.read_text(encoding="utf-8").partition("\n\n")[0]
    return " ".join(comment.replace("#", "").split()).partition(". ")[0].removesuffix(".")


def write_starter(name: str | None) -> Path:
    """Into the working directory. With no name, it is the default campaign."""
    examples = {path.stem: path for path in sorted(_PACKAGE.glob("examples/*.yaml"))}
    source = (
        _PACKAGE / "config.yaml"
        if name is None
        else examples.get(name.casefold().removesuffix(".yaml"))
    )
    if source is None:
        listed = "".join(f"\n  {stem}: {_about(path)}" for stem, path in examples.items())
        raise BadInput(name, [Problem(f"is not an example. These are:{listed}")])
    target = Path(source.name)
    try:
        with target.open("xb") as file:
            file.write(source.read_bytes())
    except FileExistsError:
        raise BadInput(
            target, [Problem("exists already; move it, or use another folder")]
        ) from None
    except OSError as error:
        raise BadInput(target, [Problem(f"cannot be written: {error.strerror}")]) from error
    return target
