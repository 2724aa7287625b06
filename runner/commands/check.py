from pathlib import Path

import click

from runner.commands.instance_options import (
    Reader,
    described,
    print_lines,
    reads_instance,
    settings,
    time_text,
)


@click.command("check")
@reads_instance
@click.argument("solution_file", metavar="SOLUTION.json", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the verdict as JSON.")
def command(read: Reader, solution_file: Path, as_json: bool) -> None:
    """Check a solution and recompute its makespan.

    INSTANCE is a file or SUITE/CASE; give it the flags that it was solved with. The solution holds routes
    by the file's own ids, as `solve --json` prints them. Exits with 1 if it is not valid.
    """
    import json

    from instance_gen.internal import read_solution
    from solvers import InvalidSolution, Solution, Verdict, check

    instance = read()
    claim = read_solution(solution_file).spelt_as(instance.ids)
    try:
        verdict = check(
            instance, Solution.from_ids(instance, claim.trucks, claim.drones), makespan=claim.makespan
        )
    except InvalidSolution as error:
        verdict = Verdict((str(error),))
    if claim.instance_hash not in (None, instance.content_hash):
        click.echo("Note: The solution was made for another instance, or with other flags.", err=True)
    if as_json:
        outcome = {"valid": verdict.ok, "makespan": verdict.makespan, "problems": verdict.problems}
        times = {"truck_times": verdict.truck_times, "drone_times": verdict.drone_times}
        click.echo(
            json.dumps({**outcome, **times, "instance": instance.name, "settings": settings(instance)})
        )
    else:
        print_lines([*described(instance), ("Solution", "valid" if verdict.ok else "not valid")])
        print_lines(("Problem", problem) for problem in verdict.problems)
        if verdict.makespan is not None:
            print_lines([("Makespan", time_text(instance, verdict.makespan))])
    if not verdict.ok:
        raise click.exceptions.Exit(1)
