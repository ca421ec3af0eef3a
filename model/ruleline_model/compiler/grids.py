"""Tables in rule text, and lists that are tables in all but layout ("Two years: $250 million")."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from ruleline_model.compiler.cells import (
    AS_PRINTED,
    NOTE,
    NOTE_MARK,
    amount_in,
    are_ranges,
    range_in,
    symbols_in,
)
from ruleline_model.compiler.clauses import Clauses, Value
from ruleline_model.compiler.conditions import Reader
from ruleline_model.compiler.context import FORMULA, exception, framed_by, governing, introduced, under
from ruleline_model.compiler.frames import unframed
from ruleline_model.compiler.quantities import Range
from ruleline_model.compiler.scope import Scope, named
from ruleline_model.compiler.statement import Escape, Statement, Topic
from ruleline_model.compiler.subjects import SubjectReader, subjects_in
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.vocabulary import Vocabulary, any_of
from ruleline_model.compiler.wording import bare_name, blank_span, shortened, squeezed
from ruleline_model.runtime.decision import Field, Step, Type

_LABEL = re.compile(r"\(\w{1,5}\)|\w{1,2}\.|\d{1,2}")
_NUMERAL = re.compile(r"^(?:[IVX]{1,4}|or) (?=[A-Z])")
_MARK = re.compile(r"[*†‡]+")
_NOTHING = re.compile(r"(?:Tier |Level )?(?:[A-Z]{1,2}|\d{1,2})|N/A|")
_EVERY = re.compile(r"all(?: \w+)?|any(?: \w+)?|n/a", re.IGNORECASE)
_RESIDUAL = re.compile(r"(?:all|any) others?\b", re.IGNORECASE)
_PRODUCTS = re.compile(r"\b(?:symbol|ticker|class|product|underlying|index)", re.IGNORECASE)
_TICKER = re.compile(r"[^()]*\(([A-Z]{2,5})\)")
_MOST_ROWS = 500  # each row is compared with every other
_ENTRY = re.compile(r"([^:;]{1,60}): ([^:;]{1,40}?)(?:[;,](?: and| or)?|\.)?")


class _Role(Enum):
    AMOUNT = auto()
    RANGE = auto()
    CLASS = auto()
    REMARK = auto()  # a tier's name, or words that go with the amount


@dataclass(frozen=True, slots=True)
class _Column:
    heading: str
    cells: tuple[str, ...]
    role: _Role


def listed_grid(lead_in: Sentence) -> list[list[str]]:
    entries = [_ENTRY.fullmatch(item.words) for item in lead_in.items]
    return [[entry[1], entry[2]] for entry in entries if entry] if len(entries) > 2 and all(entries) else []


def grid_statements(
    grid: list[list[str]], lead_in: Sentence, context: str, vocabulary: Vocabulary
) -> list[Statement]:
    """`lead_in` is the sentence before the table. A table that sets no amount gives nothing."""
    notes = [line.strip() for line in lead_in.text.words.split("\n") if NOTE.match(line)]
    rows = [[squeezed(cell) for cell in row] for row in grid if any(row[1:]) or not NOTE.match(row[0])]
    rows = [row for row in rows if set("".join(row)) - set("* ")]
    columns = _columns(rows)
    columns = _by_class(columns, lead_in, context, vocabulary) or columns
    amounts = [column for column in columns if column.role is _Role.AMOUNT]
    if not amounts or not any(column.role in (_Role.RANGE, _Role.CLASS) for column in columns):
        return []
    told = (*(each.words for each in (lead_in, *lead_in.lead_ins)), *(each.heading for each in columns))
    if any(map(FORMULA.search, told)):
        return []  # the amount of a row is not the answer
    subject = _subject(amounts, context, vocabulary)
    reader = subject.reader if subject else Reader(vocabulary)
    topic = subject.topic if subject else _topic(columns, lead_in, vocabulary)
    scopes = [_scopes(column, reader) for column in columns if column.role in (_Role.RANGE, _Role.CLASS)]
    framed = unframed(lead_in, vocabulary)
    placed = set(_MARK.findall(" ".join(cell for row in rows for cell in row)))
    found: list[Statement] = []
    for n in range(len(amounts[0].cells)):
        scope = governing(lead_in, reader)
        for some in scopes:
            scope &= some[n]
        scope = under(scope, introduced(lead_in, reader))
        cells = [(column.heading, column.cells[n]) for column in columns if column.cells[n]]
        words = "; ".join(f"{heading}: {cell}" if heading else cell for heading, cell in cells)
        marks = set(_MARK.findall(f"{lead_in.words} {words}"))
        escapes, remarks = _noted(notes, marks, placed, lead_in, reader)
        row = Statement(
            topic,
            scope,
            None,
            lead_in.text,
            words,
            lead_in.start + 1,
            escapes,
            is_residual=any(_RESIDUAL.match(cell) for _, cell in cells),
            remarks=remarks,
            naming=_naming(columns, n, lead_in, reader),
            cells=tuple(part for pair in cells for part in pair),
        )
        if subject:
            found += _subject_rows(row, amounts[0].cells[n], subject, lead_in)
        else:
            remarks += (lead_in.text.step(lead_in.words),) if lead_in.words else ()
            found.append(replace(row, value=_outputs(columns, topic, n), remarks=remarks))
    return [framed_by(statement, framed, lead_in, reader) for statement in found] if framed else []


def _noted(
    notes: list[str], marks: set[str], placed: set[str], lead_in: Sentence, reader: Reader
) -> tuple[tuple[Escape, ...], tuple[Step, ...]]:
    """A row's notes, as exceptions. A note whose mark stands nowhere may be meant for any row."""
    by_mark = [(found[1], note) for note in notes if (found := NOTE.match(note))]
    own = [note for mark, note in by_mark if mark in marks or mark not in placed]
    lost = [f"the note marked {mark}, not found here" for mark in sorted(marks - dict(by_mark).keys())]
    escapes = tuple(exception(note, reader) for note in (*own, *lost))
    return escapes, tuple(Step(str(lead_in.text.address), note) for note in own)


def _naming(columns: list[_Column], n: int, lead_in: Sentence, reader: Reader) -> str:
    """The words that name a row's outputs, its tier and its product."""
    vocabulary, found = reader.vocabulary, []
    amounts = [column for column in columns if column.role is _Role.AMOUNT]
    for column in columns:
        cell = column.cells[n]
        is_measure = column.heading.lower().rpartition(" ")[2] in vocabulary.quantities.split()
        if column.role is _Role.REMARK:
            found += [column.heading, cell if is_measure or _NOTHING.fullmatch(cell) else ""]
        elif column.role is _Role.AMOUNT and not reader.subject:
            found.append(column.heading if len(amounts) > 1 else bare_name(column.heading))
            found.append(cell if amount_in(cell) and " per " not in cell else "")
        elif column.role is _Role.CLASS:
            found.append(bare_name(column.heading).rpartition(" ")[2])
            found += [word for word in cell.split() if not word.islower() and _TICKER.fullmatch(cell)]
    if not reader.subject:
        nouns = "|".join(map(re.escape, vocabulary.amounts.split()))
        found += re.findall(rf"\b(?:[\w-]+(?<!s) ){{1,2}}(?=(?i:{nouns})s?\b)", lead_in.words)
    return " ".join(found)


def _columns(rows: list[list[str]]) -> list[_Column]:
    """Empty where the layout is not one heading row over rows of one width."""
    if not 2 <= len(rows) <= _MOST_ROWS or any(len(row) > len(rows[0]) for row in rows):
        return []
    rows = [row + [""] * (len(rows[0]) - len(row)) for row in rows]
    has_headings = not any(amount_in(cell) for cell in rows[0])
    headings = [_NUMERAL.sub("", cell) if has_headings else "" for cell in rows[0]]
    body = rows[has_headings:]
    if any(row[0] and not any(row[1:]) for row in body):
        return []  # a heading within the table governs the rows under it
    found: list[_Column] = []
    for heading, cells in zip(headings, zip(*body, strict=True), strict=True):
        filled = [cell for cell in cells if cell]
        is_labels = not found and all(map(_LABEL.fullmatch, filled))
        if filled and (heading or not is_labels):
            found.append(_Column(heading, cells, _Role.CLASS if is_labels else _role(filled)))
    return _with_remarks(found)


def _by_class(
    columns: list[_Column], lead_in: Sentence, context: str, vocabulary: Vocabulary
) -> list[_Column]:
    """A subject's table with a column of amounts for each class, laid out with a row for each."""
    amounts = [column for column in columns if column.role is _Role.AMOUNT]
    subject = next((each for each in subjects_in(lead_in.words, vocabulary) if each.fits(context)), None)
    if subject is None or len(amounts) < 2 or not (named_as := subject.subject.pattern.search(lead_in.words)):
        return []
    scopes = (subject.reader.scope(_RESIDUAL.sub("", column.heading)) for column in amounts)
    if all(scope.unknown or scope.is_everything for scope in scopes):
        return []
    return [
        _Column("Class", tuple(each.heading for each in amounts for _ in each.cells), _Role.CLASS),
        *(replace(each, cells=each.cells * len(amounts)) for each in columns if each not in amounts),
        _Column(named_as[0], tuple(cell for each in amounts for cell in each.cells), _Role.AMOUNT),
    ]


def _role(cells: list[str]) -> _Role:
    if are_ranges([cell for cell in cells if not _EVERY.fullmatch(cell)]):
        return _Role.RANGE
    return _Role.AMOUNT if 2 * sum(bool(amount_in(cell)) for cell in cells) > len(cells) else _Role.CLASS


def _with_remarks(columns: list[_Column]) -> list[_Column]:
    """Settle the roles that depend on the other columns, and fill in the cells that span rows."""
    if len(columns) > 1 and all(column.role is _Role.AMOUNT for column in columns):
        columns[0] = replace(columns[0], role=_Role.RANGE)
    settled: list[_Column] = []
    for column in columns:
        others = [each for each in columns if each is not column and each.role in (_Role.RANGE, _Role.CLASS)]
        names_tier = all(
            re.fullmatch(r"(?:Tier |Level )?(?:[A-Z]{1,2}|\d{1,2})|", cell) for cell in column.cells
        )
        comes_last = any(each.role is _Role.AMOUNT for each in settled) and any(
            each.role in (_Role.RANGE, _Role.CLASS) for each in settled
        )
        if column.role is _Role.CLASS and others and (names_tier or comes_last):
            column = replace(column, role=_Role.REMARK)
        if column.role is _Role.CLASS or names_tier:
            cells = list(column.cells)
            for n in range(1, len(cells)):
                cells[n] = cells[n] or cells[n - 1]
            column = replace(column, cells=tuple(cells))
        settled.append(column)
    return settled


def _subject(amounts: list[_Column], context: str, vocabulary: Vocabulary) -> SubjectReader | None:
    for name, subject in vocabulary.subjects.items() if len(amounts) == 1 else ():
        heading = amounts[0].heading
        is_named = subject.pattern.search(heading) or any_of(subject.headings).fullmatch(heading)
        if is_named and (found := SubjectReader(name, subject, vocabulary)).fits(context):
            return found
    return None


def _topic(columns: list[_Column], lead_in: Sentence, vocabulary: Vocabulary) -> Topic:
    nouns = [
        word
        for word in re.findall(r"\w+", lead_in.words.lower())
        if word.rstrip("s") in vocabulary.amounts.split()
    ]
    outputs: list[Field] = []
    for column in (each for each in columns if each.role in (_Role.AMOUNT, _Role.REMARK)):
        said = [amount[1] for amount in map(amount_in, column.cells) if amount]
        units = {unit or said[0] for unit in said}  # a column often prints its "$" only at the top
        name = named(column.heading or (nouns[0].rstrip("s") if nouns else "amount"))
        name += f"_{len(outputs) + 1}" if any(each.name == name for each in outputs) else ""
        # Amounts in different units cannot be bare numbers of one output, so they stay as printed.
        is_number = column.role is _Role.AMOUNT and len(units) == 1 and AS_PRINTED not in units
        kind, unit = (Type.NUMBER, units.pop()) if is_number else (Type.TEXT, None)
        outputs.append(Field(name, kind, column.heading or shortened(lead_in.words, 200), unit))
    giving = [each for each in columns if each.role in (_Role.AMOUNT, _Role.REMARK)]
    first = outputs[[each.role for each in giving].index(_Role.AMOUNT)]
    by = " and ".join(c.heading for c in columns if c.heading and c.role in (_Role.RANGE, _Role.CLASS))
    title = f"{first.meaning} by {by}" if by else lead_in.words
    return Topic(first.name.replace("_", "-"), shortened(title, 160), tuple(outputs))


def _outputs(columns: list[_Column], topic: Topic, n: int) -> dict[str, str] | None:
    found = {}
    giving = (each for each in columns if each.role in (_Role.AMOUNT, _Role.REMARK))
    for column, output in zip(giving, topic.outputs, strict=True):
        amount = amount_in(column.cells[n])
        if output.is_numeric and not amount:
            return None
        found[output.name] = amount[0] if amount and output.is_numeric else column.cells[n]
    return found


def _subject_rows(
    row: Statement, cell: str, subject: SubjectReader, lead_in: Sentence
) -> Iterator[Statement]:
    amount = amount_in(cell)
    values = [Value(0, 0, amount[1], (amount[0],))] if amount else []
    values = values or [
        each for each in Clauses(cell, subject.vocabulary).values(0, subject.units) if not each.amounts
    ]
    if amount and amount[1] not in (None, *subject.units):
        values = []
    scope = row.scope
    if found := subject.subject.pattern.search(lead_in.words):
        scope &= subject.reader.known(lead_in.words[found.end() :]).without(scope.fields)
    for own, value in subject.value_of(values[0], scope) if values else [(scope, None)]:
        yield subject.finished(replace(row, scope=own, value=value), lead_in)


def _scopes(column: _Column, reader: Reader) -> list[Scope]:
    if column.role is _Role.RANGE:
        return _range_scopes(column, reader)
    lists_products = bool(_PRODUCTS.search(column.heading))
    read = [_class_scope(cell, reader, lists_products) for cell in column.cells]
    names_product = reader.subject and any("symbol" in each.fields and not each.unknown for each in read)
    if names_product or 2 * sum(scope.unknown for scope in read) < len(read):
        return read
    # Classes that the vocabulary does not know exclude each other, so they are the choices of one input.
    choices = {cell: named(NOTE_MARK.sub("", cell), "-") for cell in column.cells}
    name = named(column.heading or "class")
    name = f"{name}_kind" if name in reader.vocabulary.inputs else name
    asked = Field(name, Type.CHOICE, column.heading, None, tuple(dict.fromkeys(choices.values())), choices)
    return [Scope.having(asked, choices[cell]) for cell in column.cells]


def _class_scope(cell: str, reader: Reader, lists_products: bool) -> Scope:
    if _RESIDUAL.match(cell):
        return reader.scope(_RESIDUAL.sub("", cell))
    scope = reader.scope(NOTE_MARK.sub("", cell))
    if scope.unknown and lists_products and (symbols := symbols_in(cell, reader.vocabulary)):
        return Scope.having(reader.vocabulary.field("symbol"), *symbols)
    ticker = _TICKER.fullmatch(cell)
    if scope.unknown and ticker and ticker[1] not in reader.vocabulary.not_symbols.split():
        return Scope.having(reader.vocabulary.field("symbol"), ticker[1])
    return scope


def _range_scopes(column: _Column, reader: Reader) -> list[Scope]:
    ranges: Sequence[Range | None] = [range_in(NOTE_MARK.sub("", cell)) for cell in column.cells]
    told = [(cell, each) for cell, each in zip(column.cells, ranges, strict=True) if each]
    units = {each.unit for _, each in told if each.unit}
    if len(units) > 1 or not told:
        return _scopes(replace(column, role=_Role.CLASS), reader)
    unit = units.pop() if units else None
    meaning = column.heading or squeezed(f"{unit or 'number'}s {blank_span(told[0][0], 0, told[0][1].end)}")
    is_count = unit in ("contract", "share") and all(b % 1 == 0 for _, r in told for b in r.bounds.bounds)
    name = named(meaning)
    measured = squeezed(told[0][0][: told[0][1].start])  # "ADV", in "ADV of at least 1%"
    name = f"{name}_amount" if name in reader.vocabulary.inputs else name
    asked = Field(
        name, Type.WHOLE if is_count else Type.NUMBER, f"{meaning}: {measured}" if measured else meaning, unit
    )
    measure = reader.subject.measure if reader.subject else None
    if measure and reader.vocabulary.inputs[measure].unit == unit and reader.scope(meaning).is_everything:
        asked = reader.vocabulary.field(measure)
    for name, term in reader.vocabulary.inputs.items():
        if term.field(name).is_numeric and term.unit == unit and term.pattern.search(column.heading):
            asked = term.field(name)
            break
    return [Scope.of(asked, each.of(asked.name)) if each else Scope() for each in ranges]
