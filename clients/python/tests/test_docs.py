import re

import pytest

from support import PACKAGE


@pytest.mark.parametrize("page", ["../../docs/python.md", "README.md"])
def test_the_examples_run(ham, page, capsys):
    examples = re.findall(r"```python\n(.*?)```", (PACKAGE / page).read_text("utf-8"), re.DOTALL)

    exec("\n".join(examples), {})

    assert "omega" in capsys.readouterr().out
