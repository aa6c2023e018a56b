import re

import pytest

from support import ROOT


@pytest.mark.parametrize("page", ["python", "elements", "bilby", "pycbc", "gwsignal", "rift", "dingo", "pyseobnr"])
def test_the_pages_examples_run(page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})
