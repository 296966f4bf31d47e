"""The choices that shape an analysis."""

from dataclasses import dataclass

# With more levels than this there are too many pairs to read: 66 at 12.
MOST_COMPARED_LEVELS = 12


@dataclass(frozen=True)
class Settings:
    alpha: float = 0.05
    adjust: str = "holm"
    test: str = "wilks"
    interaction: bool = False
    ss_type: int = 2
    index: float = 1.0
    permutations: int = 9999
    standardise: bool = False
    seed: int = 1
