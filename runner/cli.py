"""The `pdsbench` command: finds the subcommands and turns errors into exit codes."""

import atexit
import gc
import importlib
import io
import pkgutil
import sys
from typing import Any

import click

from runner import commands
from runner.commands.exit_codes import EXIT_BAD_INPUT, EXIT_INTERRUPTED


class BadInput(click.ClickException):
    exit_code = EXIT_BAD_INPUT


class Commands(click.Group):
    """One subcommand for each module of `runner.commands` that defines `command`."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for name in _module_names() if self.get_command(ctx, name)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _module_names():
            return None
        module = importlib.import_module(f"{commands.__name__}.{cmd_name}")
        return getattr(module, "command", None)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if not ctx.resilient_parsing and self.get_command(ctx, args[0]) is None:
            from instance_gen.internal import nearest

            ctx.fail(f"No such command {args[0]!r}.{nearest(args[0], self.list_commands(ctx))}")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows = [
            (name, command.get_short_help_str(formatter.width - 14))
            for name in _module_names()
            if (command := self.get_command(ctx, name))
        ]
        with formatter.section("Commands"):
            formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(EXIT_INTERRUPTED)
        except (click.ClickException, click.exceptions.Exit, BrokenPipeError):
            raise
        except MemoryError as error:
            raise BadInput(
                "Out of memory: this needs more than the machine, or its limit, allows."
            ) from error
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise BadInput(f"{place}{error.strerror or error}.") from error
        except Exception as error:
            if _is_users_error(error):
                raise BadInput(str(error)) from error
            raise


def _module_names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))


def _is_users_error(error: Exception) -> bool:
    # Imported late: `--help` must not pay for numpy and DuckDB.
    from instance_gen import InputError

    if isinstance(error, InputError):
        return True
    from warehouse import ResultsError

    return isinstance(error, ResultsError)


def _print_any_text() -> None:
    """Windows gives redirected output a code page, which lacks most letters that an id may have."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.encoding.lower() not in ("utf-8", "utf8"):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def _skip_last_collections() -> None:
    """They take 0.4 s once numba is loaded. DuckDB needs them, or it reports its objects as leaked."""
    if "duckdb" not in sys.modules:
        gc.freeze()


@click.group(cls=Commands, name="pdsbench", context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pdsbench", prog_name="pdsbench")
def main() -> None:
    """Solve and benchmark deliveries by trucks and drones working in parallel.

    Start with `pdsbench run demo`.
    """
    _print_any_text()
    atexit.register(_skip_last_collections)
