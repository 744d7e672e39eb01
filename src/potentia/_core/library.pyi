PARTS: list[str]
