"""Turn stored results into Markdown, and put it into the marked regions of the docs."""

import re

_REGION = re.compile(r"^(<!-- benchmark: (\S+) -->\n).*?^(<!-- /benchmark -->)", re.M | re.S)


def _merged(commands):
    """One line for each set of options, naming all the suites that ran with it."""
    words_by_options = {}
    for command in commands:
        start, dashes, options = command.partition(" --")
        words_by_options.setdefault(dashes + options, {}).update(dict.fromkeys(start.split()))
    return "\n".join(" ".join(words) + options for options, words in words_by_options.items())


def provenance(all_results):
    """The commands, hardware and versions behind the figures."""
    machines = {}
    for results in all_results:
        for run in results.runs.values():
            machine = (
                f"{run['processor']} ({run['cores']} cores, {run['memory_gib']} GiB,"
                f" {run['system']}, {run['compiler']})"
            )
            commands, versions = machines.setdefault(machine, ([], {}))
            commands.append(run["command"])
            versions |= dict.fromkeys(" ".join(pair) for pair in run["versions"].items())
    return "\n\n".join(
        f"Measured on {machine}, with {', '.join(versions)}:\n\n```sh\n{_merged(commands)}\n```"
        for machine, (commands, versions) in machines.items()
    )


def as_page(regions):
    return "\n".join(f"## {name}\n\n{text}\n" for name, text in regions.items() if text)


def fill_regions(page, regions):
    """Rewrite a page's regions, and return whether it changed. Unmeasured ones stay as they are."""

    def fill(match):
        opening, name, closing = match.groups()
        if name not in regions:
            raise ValueError(f"{page}: no region is called {name}; there are {', '.join(regions)}")
        return f"{opening}\n{regions[name]}\n\n{closing}" if regions[name] else match[0]

    before = page.read_text(encoding="utf-8")
    after = _REGION.sub(fill, before)
    if after != before:
        page.write_text(after, encoding="utf-8")
    return after != before
