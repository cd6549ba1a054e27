"""What a run looks like at a board's console, where its streams and its status are all text."""
import re
import subprocess
import tempfile

from harness import PATIENCE, TAPEDECK


def reads_input(*arguments):
    """The command takes nothing from stdin until the program asks."""
    with tempfile.TemporaryFile(buffering=0) as stdin:
        stdin.write(b"\n")
        stdin.seek(0)
        subprocess.run([TAPEDECK, "run", *map(str, arguments)], stdin=stdin, capture_output=True,
                       timeout=PATIENCE)
        return stdin.tell() > 0


def as_shown(stdout, status, has_result):
    """A pattern, for text whose CRLFs have been made LFs. A status is a result's lowest byte."""
    pattern = re.escape(stdout if stdout[-1:] in b"\n" else stdout + b"\n")
    if has_result:
        results = b"|".join(b"%d" % (status + 256 * turns) for turns in range(-8, 9))
        pattern += rb"result: (%s) \((accepted|rejected)\)\n" % results
    return pattern
