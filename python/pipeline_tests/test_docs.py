import re

import pytest

from support import ROOT, examples_in

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


@pytest.mark.parametrize("page", list(filter(examples_in, PAGES)), ids=lambda page: page.stem)
def test_the_pages_examples_run(page):
    exec(examples_in(page), {})


def test_every_link_leads_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text())]
    assert len(links) > 100 and sum(map(bool, map(examples_in, PAGES))) > 2
    for page, link in links:
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M) if anchor else [""]
        assert target.exists() and anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], (
            page,
            link,
        )
