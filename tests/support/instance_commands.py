"""Runs pdsbench's commands in this process."""

from click.testing import CliRunner

from runner.cli import main


def pdsbench(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)
