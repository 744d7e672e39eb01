"""What the command line loads."""

import subprocess
import sys


def test_a_command_loads_no_other():
    code = (
        "import sys; from potentia._cli.program import main; main(['solve', '--help']);"
        "print(*(name for name in sys.modules if '.commands.' in name))"
    )
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert output.splitlines()[-1] == "potentia._cli.commands.solve"
