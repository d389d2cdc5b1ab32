"""The worked solution, section by section."""

from collections.abc import Iterator

from symgrad.methods.loop import Trace
from symgrad.notation import build
from symgrad.notation.nodes import Relation
from symgrad.notation.working import Equal, Remark, Working
from symgrad.numbers.values import precision
from symgrad.theory.critical import survey
from symgrad.writeup.analytic import analytic_solution
from symgrad.writeup.conclusion import conclusion
from symgrad.writeup.document import Block, Document
from symgrad.writeup.iteration import iteration, measured
from symgrad.writeup.page import Page
from symgrad.writeup.summary import summary
from symgrad.writeup.writer import Writer


def solution_document(trace: Trace, page: Page) -> Document:
    writer = page.writer(trace.problem, trace.plan)
    with precision(trace.bits):
        blocks = tuple(_sections(trace, writer, page))
    method = writer.words(f"{trace.method.name}.title")
    return Document(page.lang, page.title or method, method if page.title else "", blocks)


def _sections(trace: Trace, writer: Writer, page: Page) -> Iterator[Block]:
    problem = trace.problem
    with precision(min(trace.bits, 4096)):
        known = survey(problem.objective)
    yield from writer.blocks(statement(trace))
    yield writer.heading("heading.gradient")
    yield from writer.blocks([Equal(problem.names.gradient(), build.vector(problem.objective.partials))])
    yield from analytic_solution(problem, known, writer)
    yield writer.heading("heading.start")
    yield from writer.blocks(iteration(trace, 0, writer.style))
    written = min(page.detail, trace.count)
    for k in range(1, written + 1):
        yield from iteration_section(trace, k, writer)
    if trace.count:
        yield writer.heading("heading.summary")
        if 0 < written < trace.count:
            yield from writer.blocks([_unwritten(written, trace.count)])
        yield from summary(trace, writer, page.rows)
    if trace.ending.unfinished:
        yield from iteration_section(trace, trace.count + 1, writer)
    yield writer.heading("heading.conclusion")
    yield from writer.blocks(conclusion(trace, known))


def iteration_section(trace: Trace, k: int, writer: Writer) -> Iterator[Block]:
    yield writer.heading("heading.iteration", count=k)
    yield from writer.blocks(iteration(trace, k, writer.style))


def statement(trace: Trace) -> Iterator[Working]:
    problem, plan, names = trace.problem, trace.plan, trace.problem.names
    formula = Relation("=", (names.f(), problem.typed))
    start = Relation("=", (names.point(0), build.vector(problem.start)))
    if plan.iterations is None:
        tolerance = Relation("=", (names.tolerance, plan.eps))
        yield Remark("statement.with_test", formula=formula, start=start, tolerance=tolerance)
    else:
        yield Remark("statement.with_count", formula=formula, start=start, count=plan.iterations)
    used = build.symbols_in(problem.typed)
    values = [Relation("=", (name, value)) for name, value in problem.parameters.items() if name in used]
    if values:
        filled = Relation("=", (names.f(), problem.objective.formula))
        yield Remark("statement.parameters", values=list(values), formula=filled)
    yield from trace.method.rule(problem, plan)
    if plan.iterations is None and plan.stop != "gradient":
        test = Relation("≤", (measured(names, plan.stop, "k"), names.tolerance))
        yield Remark("statement.test", test=test)


def _unwritten(written: int, count: int) -> Remark:
    key = {1: "iteration.same_one", 2: "iteration.same_two"}.get(count - written, "iteration.same_many")
    return Remark(key, first=written + 1, last=count)
