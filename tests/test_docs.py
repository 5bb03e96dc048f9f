import re
from pathlib import Path

import pytest

from tubecfd.campaign import config
from tubecfd.campaign.reading.values import Section

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# Each may import only those before it.
LAYERS = ["storage", "physics", "geometry", "meshing", "solver_cases", "post", "campaign"]


def sections(kind=Section):
    return [found for child in kind.__subclasses__() for found in (child, *sections(child))]


def test_every_config_key_is_documented():
    text = "".join(
        (ROOT / f"docs/{name}.md").read_text() for name in ("config", "rating", "hand-checks")
    )
    keys = {*config.SECTIONS, *(key for kind in sections() for key in kind.model_fields)}
    assert len(keys) > 80
    assert {key for key in keys if f"`{key}`" not in text} == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    code = re.search(r"```python(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)[1]
    with pytest.warns(UserWarning, match="left out .*by_cfd: needs CFD"):
        exec(code, {})
    assert "Pr 0.7 is below 2.5" in capsys.readouterr().out


def test_the_rating_example_is_valid(plan):
    study = re.search(r"```yaml(.*?)```", (ROOT / "docs/rating.md").read_text(), re.DOTALL)[1]
    assert plan("tubes: {plain: {outer_diameter: 38 mm, wall: 2 mm}}" + study).entries


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_the_way_that_the_docs_say(layer):
    source = "".join(path.read_text() for path in (ROOT / layer).glob("*.py"))
    allowed = [] if layer == "physics" else LAYERS[: LAYERS.index(layer)]
    assert set(re.findall(r"from \.\.(\w+)", source)) <= set(allowed)


def test_the_tutorial_is_valid_with_and_without_its_error_bars(plan):
    config, more = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)
    assert (len(plan(config).entries), len(plan(config + more).entries)) == (2, 4)
