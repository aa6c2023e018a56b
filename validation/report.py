"""The table of results."""


class Report:
    """Prints a Markdown row for each result, and counts those that miss their bound."""

    def __init__(self) -> None:
        self.failures = 0
        print("| Quantity | Result | Required |\n|---|---|---|")

    def note(self, quantity: str, result: str) -> None:
        print(f"| {quantity} | {result} | |", flush=True)

    def check(self, quantity: str, result: str, required: str, holds: bool) -> None:
        self.failures += not holds
        print(f"| {quantity} | {result} | {required}{'' if holds else ' **FAILED**'} |", flush=True)

    def near(self, quantity: str, value: float, expected: float, tolerance: float, form: str) -> None:
        self.check(
            quantity, f"{value:{form}}", f"{expected:{form}} ± {tolerance:g}", abs(value - expected) <= tolerance
        )

    def within_factor(self, quantity: str, value: float, expected: float) -> None:
        self.check(quantity, f"{value:.1e}", f"{expected:.1e} within a factor 1.5", 1 / 1.5 <= value / expected <= 1.5)
