"""Units of weight, and those that a stock is counted in."""

from dataclasses import dataclass

KG_PER_LB = 0.45359237


@dataclass(frozen=True)
class StockUnits:
    """What stands for fish and kg in a stock's columns. An imported file does not say."""

    numbers: str = "fish"
    weight: str = "kg"
    spawning: str = "kg"

    def instead_of(self, unit: str) -> str:
        return {"fish": self.numbers, "kg": self.weight}.get(unit, unit)
