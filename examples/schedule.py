"""Schedule events under least and greatest gaps, or name the rules that conflict."""

from datetime import timedelta

import potentia as pt

MINUTE = timedelta(minutes=1)


def loaf() -> pt.Schedule:
    bread = pt.Schedule(start="mix")
    bread.add("mix", "shape", at_least=60 * MINUTE, name="first rise")
    bread.add("shape", "bake", at_least=45 * MINUTE, at_most=70 * MINUTE, name="second rise")
    bread.add("heat oven", "bake", at_least=30 * MINUTE, at_most=40 * MINUTE, name="preheat")
    bread.add("bake", "serve", at_least=35 * MINUTE, name="bake through")
    return bread


def conflict_if_served_within(bread: pt.Schedule, limit: timedelta) -> pt.Conflict | None:
    """Tries one more rule, and leaves the schedule as it was."""
    bread.push()
    try:
        bread.add("mix", "serve", at_most=limit, name="guests arrive")
        return bread.conflict()
    finally:
        bread.pop()


def main() -> None:
    bread = loaf()
    earliest, latest = bread.earliest(), bread.latest()
    for event in sorted(earliest, key=earliest.__getitem__):
        print(f"{earliest[event]} to {latest[event]}  {event}")

    if conflict := conflict_if_served_within(bread, 120 * MINUTE):
        print(f"These rules miss by {conflict.excess}:")
        for rule in conflict.rules:
            print(f"  {rule}")


if __name__ == "__main__":
    main()
