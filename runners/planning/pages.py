"""Fills in the templates of the report and of the pick lists."""

from pathlib import Path
from typing import Any

from slaprp.errors import counted
from slaprp.formats.tables.warehouse.floor import address_text

from .wording import length, rough


def render_page(template: Path, **values: Any) -> str:
    import jinja2

    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {"distance": length, "rough": rough, "whole": "{:,.0f}".format}
    pages.filters |= {"counted": counted, "written": address_text}
    page = pages.get_template(template.name).render(values)
    return page.encode("utf-8", "replace").decode()  # a file's name need not be valid Unicode
