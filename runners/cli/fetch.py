"""`slaprp fetch`, the one command that downloads."""

from argparse import ArgumentParser, Namespace

from ..execution import published


def fetch(arguments: Namespace) -> None:
    """Download the published instances."""
    mirrors = arguments.source, arguments.extended_source
    sources = mirrors if any(mirrors) else (published.SOURCE, published.EXTENDED_SOURCE)
    count, total = published.fetch(*sources)
    print(f"Downloaded {count} files; all {total} are in {published.data_folder()}")
    if others := len(published.checksums()) - total:
        flag = "--extended-source" if arguments.source else "--source"
        print(f"The other {others} were not looked for, as {flag} names no mirror for them")


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--source", metavar="URL", help="a mirror of the paper's instances")
    add("--extended-source", metavar="URL", help="a mirror of the 144 larger ones")


COMMANDS = {fetch: _add_flags}
