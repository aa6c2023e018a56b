"""The table of results."""


class Report:
    """Prints a Markdown row for each result, and counts those that miss their bound."""

    def __init__(self) -> None:
        self.failures, self._head = 0, ""

    def begin(self, title: str) -> None:
        self._head = f"\n{title}\n\n| Quantity | Result | Required |\n|---|---|---|\n"

    def _print(self, row: str) -> None:
        print(self._head + row, flush=True)
        self._head = ""

    def note(self, quantity: str, result: str) -> None:
        self._print(f"| {quantity} | {result} | |")

    def check(self, quantity: str, result: str, required: str, holds: bool) -> None:
        self.failures += not holds
        self._print(f"| {quantity} | {result} | {required}{'' if holds else ' **FAILED**'} |")

    def near(self, quantity: str, value: float, expected: float, tolerance: float, form: str) -> None:
        self.check(
            quantity, f"{value:{form}}", f"{expected:{form}} ± {tolerance:g}", abs(value - expected) <= tolerance
        )

    def within_factor(self, quantity: str, value: float, expected: float) -> None:
        self.check(quantity, f"{value:.1e}", f"{expected:.1e} within a factor 1.5", 1 / 1.5 <= value / expected <= 1.5)

    def at_most(self, quantity: str, value: float, bound: float, form: str) -> None:
        self.check(quantity, f"{value:{form}}", f"{bound:.3g} or less", value <= bound)
