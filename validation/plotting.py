"""What all figures share."""

from typing import Any

from matplotlib.figure import Figure

BLUE, ORANGE, GREY = "#1f5aa0", "#e07b00", "#9a9a9a"


def new(rows: int, columns: int, size: tuple[float, float], **options: Any) -> tuple[Any, Any]:
    figure = Figure(figsize=size, dpi=100, layout="constrained")
    return figure, figure.subplots(rows, columns, **options)
