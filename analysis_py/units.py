"""Units of weight, and those that a stock is counted in."""

import json
from dataclasses import dataclass

KG_PER_LB = 0.45359237


@dataclass(frozen=True)
class StockUnits:
    """What stands for fish and kg in a stock's columns. An imported file does not say."""

    numbers: str = "fish"
    weight: str = "kg"
    spawning: str = "kg"

    @classmethod
    def of_fit(cls, settings_json: str) -> "StockUnits":
        named = json.loads(settings_json).get("report", {})
        weight = named.get("weight_unit", cls.weight)
        return cls(
            named.get("numbers_unit", cls.numbers), weight, named.get("spawning_unit") or weight
        )

    def instead_of(self, unit: str) -> str:
        return {"fish": self.numbers, "kg": self.weight}.get(unit, unit)
