"""Find a project's length, the chain of tasks that decides it, and every other task's slack."""

import potentia as pt

# Each task, its days, and the tasks that must be done before it.
HOUSE = [
    ("foundation", 5, ""),
    ("walls", 10, "foundation"),
    ("roof", 6, "walls"),
    ("plumbing", 4, "walls"),
    ("wiring", 3, "walls"),
    ("plaster", 5, "roof, plumbing, wiring"),
    ("garden", 7, "foundation"),
]


def main() -> None:
    house = pt.Schedule.from_tasks(HOUSE)
    earliest, slack = house.earliest(), house.slack()
    print(f"{earliest['end']} days: {' -> '.join(map(str, house.critical_path()[1:-1]))}")
    for task in house.durations:
        print(f"{task:<10}  day {earliest[task]:2}  slack {slack[task]:2}")


if __name__ == "__main__":
    main()
