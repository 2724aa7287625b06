"""Turns the files that a user's solver was shipped as into a Solver."""

import os
from dataclasses import replace
from pathlib import Path

from instance_gen import Instance
from runner.worker.messages import Method, UserCode
from runner.worker.placeholders import placeholders, with_variables, write_instance_files
from runner.worker.user_command import command_function
from runner.worker.workspace import Workspace
from solvers.internal import Solver, SolverFunction, function_solver, load_function


class UserSolver:
    """The one function or program that a solver process serves."""

    def __init__(self, code: UserCode, scratch: Path) -> None:
        self._code = code
        self.workspace = Workspace(scratch, code)
        self._function: SolverFunction | None = None
        self._files: dict[str, Path] = {}
        self._written: object = None

    def prepare(self, method: Method, instance: Instance) -> Solver:
        """Does all that comes before the budget: importing, or writing the instance's files."""
        os.chdir(self.workspace.home)
        if self._code.function:
            function = self._function = self._function or load_function(self._code.function)
        else:
            function = self._command(method, instance)
        self.workspace.keep()
        return replace(function_solver(function, method.solver), rules=method.takes_rules)

    def _command(self, method: Method, instance: Instance) -> SolverFunction:
        wanted = placeholders(self._code.command) - set(method.params)
        if self._written != (instance, wanted, method.takes_rules):
            self._written = None
            seen = method.stand_in().view(instance)
            self._files = write_instance_files(seen, wanted, self.workspace.inputs)
            self._written = (instance, wanted, method.takes_rules)
        environment = with_variables({**os.environ, "TMPDIR": str(self.workspace.temporary)}, method.env)
        return command_function(self._code.command, self._files, environment)
