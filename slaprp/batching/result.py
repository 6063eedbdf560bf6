"""What `batch` returns."""

from dataclasses import dataclass, field

from slaprp.result import Route, Status, format_number, gap


@dataclass(frozen=True, kw_only=True)
class Batching:
    """Orders divided into batches, and what is proved about them.

    Attributes:
        status: `optimal` if no other batches walk less; `time_limit` or `interrupted` if the
            search was stopped; `feasible` if it ended without a proof.
        objective: The total length of the batches' routes.
        bound: A lower bound on that length for any batches, or `None` if there is none.
        seconds: The time spent, without that spent compiling.
        policy: The routing policy's name.
        method: The name of the method that ran.
        notes: What else a reader should know, in sentences.
        batches: The orders of each batch, as rising indices into the instance's orders. The
            batches follow their first orders.
        routes: One for each batch, in turn.
    """

    status: Status
    objective: float
    bound: float | None
    seconds: float
    policy: str
    method: str
    notes: tuple[str, ...] = ()
    batches: list[list[int]] = field(repr=False)
    routes: tuple[Route, ...] = field(repr=False)

    @property
    def gap(self) -> float | None:
        """The distance from the bound to the objective, in percent of the objective."""
        return gap(self.objective, self.bound)

    def summary(self) -> str:
        """The status, the figures and the notes as lines of text."""
        rows = [
            ("status", self.status),
            ("objective", format_number(self.objective)),
            ("bound", format_number(self.bound)),
            ("gap", format_number(self.gap, "{:.2f}%")),
            ("batches", len(self.batches)),
            ("seconds", f"{self.seconds:.2f}"),
            *(("note", note) for note in self.notes),
        ]
        return "\n".join(f"{name:>10}  {value}" for name, value in rows)
