import re

import pytest

import symgrad
from tests.support import MODEL, command, output, overfull_lines, pdf_text, refusal

MANY = [f"x{i}" for i in range(1, 41)]
PAGES = {
    "model": ("model", None, {}),
    "quartic": ("(x1-2)^4+(x1-2x2)^2", "0,3", {"iterations": 8}),
    "exponential": ("exp(x+3y-0.1)+exp(x-3y-0.1)+exp(-x-0.1)", "-1,1", {}),
    "five": ("x1^2+2x2^2+3x3^2+4x4^2+5x5^2+x1x2+x2x3-x4x5-x1-x5", "1,2,3,4,5", {"stop": "value"}),
    "long": ("x^2+0.25xy+y^2", "-0.9,1", {"step": "0.01", "iterations": 400, "rows": "all"}),
    "digits": ("x^4+y^4-4xy", "1,pi", {"digits": 100, "iterations": 3}),
    "forty": ("+".join(f"{i}({x}-1)^2" for i, x in enumerate(MANY, 1)), ["1/3"] * 40, {"iterations": 2}),
    "nested": (
        "sqrt(1+(" + "+".join(f"sin({i}x+y)" for i in range(1, 15)) + ")^2)/(1+x^2)+e^(x^2+y^2)",
        "1,1",
        {"iterations": 2},
    ),
    "deep": ("1/(1+" * 25 + "x^2" + ")" * 25, 1, {"step": "0.1", "iterations": 1}),
    "wide": ("W^2+2M^2+3m^2+WM+Mm+" + "7" * 200, "1e-30,2e40,1/777777", {"iterations": 3, "stop": None}),
}


def solved(name, **options):
    formula, start, own = PAGES[name]
    return symgrad.solve(formula, start, **own, **options)


@pytest.mark.tex
@pytest.mark.parametrize(("name", "lang"), [(name, "fr") for name in PAGES] + [("model", "en")])
def test_latex_compiles_without_an_overfull_line(folder, name, lang):
    assert overfull_lines(solved(name, lang=lang).render("latex"), folder) == []


@pytest.mark.poppler
@pytest.mark.parametrize("name", PAGES)
def test_typst_keeps_inside_the_margins(folder, name):
    boxes = pdf_text(solved(name, lang="fr").save("page.pdf"), "-bbox")
    right_margin = (210 - 25) / 25.4 * 72
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) <= right_margin + 3  # punctuation may hang


@pytest.mark.parametrize("name", PAGES)
def test_the_terminal_keeps_to_a_hundred_columns(name):
    assert max(map(len, solved(name).render("text").splitlines())) <= 100


def test_a_pdf_needs_no_tex_and_is_the_same_each_time(folder, monkeypatch):
    monkeypatch.setenv("PATH", "")
    output("solve", *MODEL, "--format", "pdf")
    assert (folder / "output/solution.pdf").read_bytes() == solved("model").render("pdf")
    assert solved("model").render("pdf").startswith(b"%PDF")


@pytest.mark.tex
@pytest.mark.parametrize("engine", ["typst", "latex"])
def test_a_title_stays_text(folder, engine):
    title = r"= R&D_1 #a % $x$ \input{b} <c> @d *e* ~^ [f] // -- `g` Élève"
    text = pdf_text(symgrad.solve("model", title=title, engine=engine).save("page.pdf"))
    assert title.replace(" ", "") in "".join(text.split())


def test_a_title_stays_text_in_html_and_markdown():
    result = symgrad.solve("model", title="<b>$x$</b> & *y*")
    assert "<h1>&lt;b&gt;$x$&lt;/b&gt; &amp; *y*</h1>" in result.render("html")
    assert r"# &lt;b&gt;\$x\$&lt;/b&gt; &amp; \*y\*" in result.render("markdown")


@pytest.mark.tex
@pytest.mark.parametrize(
    ("engine", "name"), [("typst", "typst/letterhead.typ.j2"), ("latex", "letterhead.tex.j2")]
)
def test_a_letterhead_replaces_one_template(folder, engine, name):
    path = folder / "mine" / name
    path.parent.mkdir(parents=True)
    path.write_bytes("Université de Lille\r\n\r\n".encode("cp1252"))
    output("solve", "model", "--templates", "mine", "--engine", engine, "-o", "page.pdf")
    assert re.match(r"\s*Université de Lille\s+Gradient method", pdf_text("page.pdf"))


def test_a_teacher_can_reword_a_sentence(folder):
    path = folder / "mine/sentences/en/mine.toml"
    path.parent.mkdir(parents=True)
    path.write_text('test.stop = "Is {test}? No: done."')
    assert "Is ‖∇f(X₁)‖ > ε? No: done." in output("solve", "x^2+y^2", "--x0", "1,1", "--templates", "mine")
    path.write_text('test.stop = "Is {tset}?"')
    assert "no gap {tset}" in refusal("solve", "x^2+y^2", "--x0", "1,1", "--templates", "mine")


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("letterhead.txt.j2", "<% if %>", "line 1"),
        ("letterhead.txt.j2", "<< school >>", "'school' is undefined"),
        ("letterhead.txt.j2", "<< title.__class__ >>", "unsafe"),
        ("leterhead.txt.j2", "", "Did you mean 'letterhead.txt.j2'"),
    ],
)
def test_a_faulty_template_is_named(folder, name, text, words):
    (folder / name).write_text(text)
    assert words in refusal("solve", "model", "--templates", folder)


@pytest.mark.tex
def test_a_tex_failure_gives_its_cause_and_loses_nothing(folder):
    (folder / "letterhead.tex.j2").write_text(r"\nosuchmacro")
    for name in ("page.pdf", "page.tex"):
        (folder / name).write_text("earlier")
    message = refusal("solve", "model", "--templates", ".", "--engine", "latex", "-o", "page.pdf")
    assert "Undefined control sequence" in message and "page-2.tex" in message
    assert r"\nosuchmacro" in (folder / "page-2.tex").read_text()
    assert (folder / "page.pdf").read_text() == (folder / "page.tex").read_text() == "earlier"


def test_without_tex_the_latex_engine_says_so(folder, monkeypatch):
    monkeypatch.setenv("PATH", "")
    done = command("solve", "model", "--engine", "latex", "-o", "page.pdf")
    assert done.exit_code == 2 and "pdflatex is not installed" in done.stderr
    assert [path.name for path in folder.iterdir()] == ["page.tex"]
