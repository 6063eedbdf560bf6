"""A MILP as plain arrays, which every backend can load, and the algebra for writing its rows."""

from array import array
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from slaprp.errors import counted

AT_MOST, AT_LEAST, EQUAL = "L", "G", "E"  # the senses of a row, with the letters of an MPS file
BINARY, INTEGER, CONTINUOUS = "B", "I", "C"  # the kinds of a variable, as most solvers spell them


class Linear:
    """A linear expression: a coefficient for each variable's column, plus a constant."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, float], constant: float = 0.0) -> None:
        self.terms, self.constant = terms, constant

    def __add__(self, other: "Linear | float") -> "Linear":
        return total((self, other))

    def __sub__(self, other: "Linear | float") -> "Linear":
        return total((self, -other))

    def __rsub__(self, other: float) -> "Linear":
        return -self + other

    def __mul__(self, factor: float) -> "Linear":
        terms = {column: value * factor for column, value in self.terms.items()}
        return Linear(terms, self.constant * factor)

    def __neg__(self) -> "Linear":
        return self * -1.0

    __radd__, __rmul__ = __add__, __mul__

    def __le__(self, other: "Linear | float") -> "Constraint":
        return self._compared(AT_MOST, other)

    def __ge__(self, other: "Linear | float") -> "Constraint":
        return self._compared(AT_LEAST, other)

    def __eq__(self, other: Any) -> "Constraint":  # type: ignore[override]
        return self._compared(EQUAL, other)

    def _compared(self, sense: str, other: "Linear | float") -> "Constraint":
        difference = self - other
        terms = {column: value for column, value in difference.terms.items() if value}
        return Constraint(terms, sense, 0.0 - difference.constant)


class Variable(Linear):
    __slots__ = ("column",)

    def __init__(self, column: int) -> None:
        self.terms, self.constant, self.column = {column: 1.0}, 0.0, column


def total(parts: Iterable[Linear | float]) -> Linear:
    """The sum of expressions and numbers. Unlike `sum`, it does not copy at each part."""
    terms: dict[int, float] = {}
    constant = 0.0
    for part in parts:
        if isinstance(part, Linear):
            constant += part.constant
            for column, value in part.terms.items():
                terms[column] = terms.get(column, 0.0) + value
        else:
            constant += part
    return Linear(terms, constant)


class Constraint(NamedTuple):
    terms: dict[int, float]
    sense: str
    limit: float


class Indicator(NamedTuple):
    """The condition under which a row applies: the variable in `column` has the value `equals`."""

    column: int
    equals: int
    excess: float  # the most by which the row's sum can pass its limit
    earlier_variables: int  # how many variables the model had when the row was added


class Row(NamedTuple):
    columns: list[int]
    values: list[float]
    sense: str
    limit: float
    indicator: Indicator | None


class Model:
    """Minimise `objective`. Every variable has finite bounds.

    The rows are a compressed sparse matrix: row r has the `columns` and `values` from `starts[r]`
    to `starts[r + 1]`. A row that is in `indicators` applies only under its condition.
    """

    def __init__(self) -> None:
        self.names: list[str] = []
        self.kinds: list[str] = []
        self.lower, self.upper = array("d"), array("d")
        self.starts, self.columns, self.values = array("i", [0]), array("i"), array("d")
        self.senses: list[str] = []
        self.limits = array("d")
        self.indicators: dict[int, Indicator] = {}
        self.objective = Linear({})

    def variable(self, name: str, kind: str, lower: float, upper: float) -> Variable:
        self.names.append(name)
        self.kinds.append(kind)
        self.lower.append(lower)
        self.upper.append(upper)
        return Variable(len(self.names) - 1)

    def add(self, constraint: Constraint) -> None:
        self.columns.extend(constraint.terms)
        self.values.extend(constraint.terms.values())
        self.starts.append(len(self.columns))
        self.senses.append(constraint.sense)
        self.limits.append(constraint.limit)

    def add_implication(
        self, binary: Variable, equals: int, value: Linear, limit: float, as_indicator: bool
    ) -> None:
        """If `binary` has the value `equals`, then `value` is at most `limit`. Unless it is added
        `as_indicator`, this is a big-M row with the smallest M that the variables' bounds allow."""
        if (excess := self._largest(value - limit)) <= 0:
            return
        if as_indicator:
            indicator = Indicator(binary.column, equals, excess, len(self.names))
            self.indicators[len(self.senses)] = indicator
            self.add(value <= limit)
        else:
            self.add(value <= limit + excess * (1 - binary if equals else binary))

    def _largest(self, expression: Linear) -> float:
        return expression.constant + sum(
            value * (self.upper if value > 0 else self.lower)[column]
            for column, value in expression.terms.items()
        )

    @property
    def size(self) -> str:
        return f"{counted(len(self.names), 'variable')} and {counted(len(self.senses), 'row')}"

    def costs(self) -> list[float]:
        """Each variable's coefficient in the objective."""
        return [self.objective.terms.get(column, 0.0) for column in range(len(self.names))]

    def rows(self) -> Iterator[Row]:
        for row, (sense, limit) in enumerate(zip(self.senses, self.limits, strict=True)):
            span = slice(self.starts[row], self.starts[row + 1])
            columns, values = self.columns[span].tolist(), self.values[span].tolist()
            yield Row(columns, values, sense, limit, self.indicators.get(row))
