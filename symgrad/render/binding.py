"""Cuts a PDF of many copies at its bookmarks, and binds several such PDFs into one."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from pypdf import PageObject, PdfReader, PdfWriter

from symgrad.errors import InputError


def cut(pdf: bytes, codes: Sequence[str], title: str, duplex: bool) -> Iterator[bytes]:
    """One PDF for each copy. Each page is then set only once, for the booklet and for its own file."""
    for pages in _copies(pdf, codes):
        writer = _writer(title)
        _append(writer, pages, duplex)
        buffer = io.BytesIO()
        writer.write(buffer)
        yield buffer.getvalue()


def bind(batches: Iterable[tuple[Path, Sequence[str]]], target: Path, title: str, duplex: bool) -> None:
    """Each batch is a PDF with the codes of its copies, which become the bookmarks."""
    writer = _writer(title)
    for path, codes in batches:
        for code, pages in zip(codes, _copies(path.read_bytes(), codes)):
            first = len(writer.pages)
            _append(writer, pages, duplex)
            writer.add_outline_item(title=code, page_number=first)
        writer.reset_translation()
    writer.write(target)


def _copies(pdf: bytes, codes: Sequence[str]) -> Iterator[list[PageObject]]:
    reader = PdfReader(io.BytesIO(pdf))
    marks = {
        mark.title: reader.get_destination_page_number(mark)
        for mark in reader.outline
        if not isinstance(mark, list)
    }
    starts = [page for code in codes if (page := marks.get(code)) is not None]
    if len(starts) < len(codes):
        raise InputError(
            "--templates: each copy needs its bookmark. Compare with the shipped booklet template."
        )
    pages = list(reader.pages)
    return (pages[start:end] for start, end in pairwise([*starts, len(pages)]))


def _writer(title: str) -> PdfWriter:
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.7"
    writer.add_metadata({"/Title": title, "/Producer": "symgrad"})
    return writer


def _append(writer: PdfWriter, pages: Sequence[PageObject], duplex: bool) -> None:
    for page in pages:
        writer.add_page(page)
    if duplex and len(pages) % 2:
        writer.add_blank_page()
