"""A program that runs the pdsbench commands on its input, one JSON list a line, as if off POSIX.

Our packages find none of the modules, names and files that Windows lacks. Libraries keep theirs, since they
have other code for Windows. Prints each command's exit code and output as JSON.
"""

import builtins
import json
import multiprocessing.context
import os
import signal
import sys
import time
import traceback
import types
import warnings
from pathlib import Path

from click.testing import CliRunner

OURS = ("pdsbench", "instance_gen", "solvers", "warehouse", "runner")
MODULES = {"fcntl", "resource", "posix", "pwd", "grp", "termios", "tty", "pty", "syslog", "curses"}
# By prefix.
NAMES = {
    os: "fork register_at_fork killpg getpg setpg setsid getsid getuid geteuid getgid sysconf sched_ uname "
    "nice getpriority setpriority getloadavg pread pwrite fdatasync fchmod chown lockf mkfifo memfd_ pipe2 "
    "posix_ statvfs wait3 wait4 waitid WNOHANG O_DIRECTORY O_NOFOLLOW O_NONBLOCK O_CLOEXEC O_PATH O_TMPFILE",
    signal: "SIGKILL SIGALRM SIGHUP SIGPIPE SIGCHLD SIGUSR SIGSTOP SIGCONT SIGQUIT alarm setitimer pthread_",
    time: "clock_ CLOCK_ tzset",
}
FOLDERS = ("/dev/fd", "/proc")


def is_ours(names):
    return (names or {}).get("__name__", "").partition(".")[0] in OURS


def stripped(module):
    twin, hidden = types.ModuleType(module.__name__), tuple(NAMES[module].split())
    vars(twin).update({name: value for name, value in vars(module).items() if not name.startswith(hidden)})
    return twin


def open_no_folder(path, *rest, **options):
    if Path(path).is_dir():
        raise PermissionError(13, "Permission denied", str(path))
    return os.open(path, *rest, **options)


def hide_modules_and_names():
    twins, real_import = {module.__name__: stripped(module) for module in NAMES}, builtins.__import__
    twins["os"].open = open_no_folder

    def choosy_import(name, globals=None, *rest, **options):
        if is_ours(globals) and name in MODULES:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        return (
            twins[name]
            if is_ours(globals) and name in twins
            else real_import(name, globals, *rest, **options)
        )

    builtins.__import__ = choosy_import
    multiprocessing.set_start_method("spawn")
    for method in ("fork", "forkserver"):
        del multiprocessing.context._concrete_contexts[method]


def hide_folders():
    def choosy(function):
        def call(path, *rest, **options):
            if str(path).startswith(FOLDERS) and asked_by_us():
                raise FileNotFoundError(2, "No such file or directory", str(path))
            return function(path, *rest, **options)

        return call

    os.stat = choosy(os.stat)
    check = choosy(lambda path: None)
    sys.addaudithook(lambda event, arguments: event == "open" and check(arguments[0]))


def asked_by_us():
    callers = (frame.f_globals for frame, _ in traceback.walk_stack(sys._getframe()))
    between = ("__main__", "pathlib", "genericpath")
    return is_ours(next((names for names in callers if not names["__name__"].startswith(between)), None))


def run(arguments):
    from runner.cli import main

    with warnings.catch_warnings(record=True) as caught:
        # Python gives these with -X warn_default_encoding.
        warnings.filterwarnings("always", category=EncodingWarning, module="|".join(OURS))
        result = CliRunner(charset="cp1252").invoke(main, arguments)
    places = [f"{one.filename}:{one.lineno}" for one in caught if one.category is EncodingWarning]
    crashed = result.exception and not isinstance(result.exception, SystemExit)
    trace = "".join(traceback.format_exception(result.exception)) if crashed else ""
    return {
        "code": result.exit_code,
        "out": result.stdout,
        "err": result.stderr + trace,
        "no_encoding": places,
    }


if __name__ == "__main__":
    hide_folders()
    hide_modules_and_names()
    warnings.simplefilter("ignore", EncodingWarning)
    print(json.dumps([run(json.loads(line)) for line in sys.stdin]))
