import pytest

from runner.launching.progress import Messages, Meter


def meter_after_two_runs(monkeypatch, second_ends=50):
    """Of ten runs of 10 s. A second run that ends late has waited for the compiler."""
    now = [0.0]
    monkeypatch.setattr("runner.launching.progress.time.monotonic", lambda: now[0])
    with Meter(Messages(quiet=False), tasks=10, work=100) as meter:
        now[0] = 40
        meter.count(work=10, wall_seconds=10, failed=False)
        now[0] = second_ends
        if second_ends > 50:
            meter.forget_pace()
        meter.count(work=10, wall_seconds=10, failed=True)
        meter.show()


@pytest.mark.parametrize("second_ends", [50, 500])
def test_off_a_terminal_a_plain_line_leaves_out_start_up_and_compiling(monkeypatch, capsys, second_ends):
    monkeypatch.setenv("TTY_COMPATIBLE", "0")
    meter_after_two_runs(monkeypatch, second_ends)
    assert capsys.readouterr().err == "2 of 10 done, 1 failed, about 80 s left\n"


def test_on_a_terminal_progress_is_a_bar(monkeypatch, capsys):
    for name, value in {"TTY_COMPATIBLE": "1", "TERM": "xterm", "COLUMNS": "100"}.items():
        monkeypatch.setenv(name, value)
    meter_after_two_runs(monkeypatch)
    shown = capsys.readouterr().err
    assert "━" in shown
    assert "2 of 10 done, 1 failed" in shown


def test_a_users_text_is_neither_markup_nor_a_terminal_code(capsys):
    Messages(quiet=False).say("[/bold] \x1b[2J")
    assert capsys.readouterr().err == "[/bold] \\x1b[2J\n"
