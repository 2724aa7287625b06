"""A bad campaign gets one sentence with the line, the cause and the nearest valid name."""

import pytest

from instance_gen import InputError

GOOD = {"instances": "towns/ash.csv", "variants": "lns"}


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("seed", "3", "unknown key 'seed'. Did you mean 'seeds'?"),
        ("variants", "[lsn]", "Did you mean 'lns'?"),
        ("variants", "{solver: hm-ll, params: {label_limt: 3}}", "Did you mean 'label_limit'?"),
        ("variants", "{solver: hm-ll, params: {label_limit: -1}}", "cannot use label_limit = -1"),
        ("variants", "{solver: hm-ll, params: {label_limit: []}}", "the sweep over label_limit is empty"),
        ("variants", "{solver: lns, parms: {}}", "Did you mean 'params'?"),
        ("variants", "[lns, lns]", "two variants are called 'lns'"),
        ("variants", "[]", "variants cannot be []"),
        ("variants", "mien.py:solve", "Did you mean 'mine.py'?"),
        ("variants", "mine.py:slove", "Did you mean 'solve'?"),
        ("variants", "{command: [prog, '{instnace}']}", "Did you mean 'instance'?"),
        ("variants", "{command: [prog]}", 'needs the placeholder "{instance}"'),
        ("variants", "{command: [./mine.py, '{instance}']}", "is not executable"),
        ("variants", "{command: 'prog {instance}'}", "valid list"),
        ("variants", "{solver: lns, grace: -1}", "write seconds, as 2, or a share"),
        ("variants", "{solver: lns, grace: true}", "write seconds, as 2, or a share"),
        ("variants", "{solver: lns, env: {A=B: c}}", "NAME: value"),
        ("variants", "{solver: lns, takes_rules: true}", "only your own solver"),
        ("variants", "{solver: 'mine.py:solve', takes_rules: [window]}", "the rules are service, capacity"),
        ("best_known", "towns/ahs.csv", "Did you mean 'towns/ash.csv'?"),
        ("best_known", "towns/ash.csv", "the columns instance and best_known"),
        ("budget", "{iterations: 1.5}", "iterations cannot be 1.5"),
        ("instances", "{suite: pdstsp90}", "Did you mean 'pdstsp-90'?"),
        ("instances", "{suite: pdsmtsp-20, match: CMT11}", "Did you mean 'CMT1'?"),
        ("instances", "{suit: pdstsp-90}", "Did you mean 'suite'?"),
        ("instances", "towns/ahs.csv", "Did you mean 'towns/ash.csv'?"),
        ("instances", "town/*.csv", "Did you mean 'towns/*.csv'?"),
        ("instances", "mine.py", "mine.py"),
        ("instances", "{file: towns/ash.csv, drone: 2}", "Did you mean 'drones'?"),
        ("instances", "{file: towns/ash.csv, drones: [1, -1]}", "drones cannot be -1"),
        ("instances", "{file: towns/ash.csv, truck_matrix: roads.csv}", "no file matches 'roads.csv'"),
        ("instances", "{file: towns/ash.csv, suite: pdstsp-90}", "exactly one of suite, file and generate"),
        ("instances", "{generate: {custmers: 5}}", "Did you mean 'customers'?"),
        ("instances", "{generate: {drones: 1}, drones: 2}", "both inside and beside"),
        ("instances", "[towns/ash.csv, towns/ash.csv]", "two instances are called"),
        ("instances", "*.csv", "Put text that starts with * in quotes"),
        ("seeds", "0", "seeds cannot be 0"),
        ("seeds", "[1, 1]", "listed twice"),
        ("budget", ".nan", "seconds cannot be nan"),
        ("budget", "true", "seconds cannot be True"),
        ("budget", "{seconds: 1, iterations: 1}", "exactly one of"),
        ("budget", "{iteration: 1}", "Did you mean 'iterations'?"),
        ("time_limit", "5", "must be above the budget of 10 s"),
        ("memory_limit", "lots", "500MB or 2GB"),
        ("name", "!!python/name:math.pi", "not valid YAML"),
        ("seeds", "1000000000000", "over the limit"),
        ("instances", "{generate: {customers: 1000000000}}", "customers cannot be 1000000000"),
        ("instances", "{generate: {count: 1000000000}}", "count cannot be 1000000000"),
        ("instances", f"{{generate: {{customers: &a {[*range(1, 999)]}, drones: *a, trucks: *a}}}}", "limit"),
    ],
)
def test_a_fault_is_named_with_its_line(read, key, value, cause):
    lines = [f"{other}: {good}" for other, good in GOOD.items() if other != key]
    with pytest.raises(InputError) as caught:
        read("\n".join([*lines, f"{key}: {value}"]))
    assert f"c.yaml, line {len(lines) + 1}: " in str(caught.value)
    assert cause in str(caught.value)
    assert "\n" not in str(caught.value)


def bomb(form):
    levels = [
        f"a{level}: &a{level} " + form.format(", ".join([f"*a{level - 1}"] * 9)) for level in range(1, 12)
    ]
    return "\n".join(["a0: &a0 {x: 1}", *levels])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("instances:\n\t- a.csv", "line 2: .* Replace tabs"),
        ("- lns", "expected keys and values"),
        ("variants: lns", "the key 'instances' is missing"),
        ("seeds: 1\nseeds: 2", "line 2: 'seeds' is given twice"),
        ("instances:\n  - file: towns/ash.csv\n    trucks: 0\nvariants: lns", "line 3: trucks cannot be 0"),
        (
            "instances: {file: towns/ash.csv, trucks: 2}\nvariants: two-step",
            "line 2: two-step cannot run on ash",
        ),
        ("instances: towns/*.csv\nvariants: [lns, hm]\nseeds: 9000000", "36,000,000 tasks, and the limit is"),
        ("instances: towns/ash.csv\nvariants: {solver: lns, grace: 50%}\ntime_limit: 15", "the grace of 5 s"),
        (bomb("[{}]"), "the aliases here expand to over"),
        (bomb("{{<<: [{}]}}"), "the aliases here expand to over"),
        ("instances: &a [*a]", "nested over"),
        ("[" * 5000, "nested over"),
        ("#" * 1_000_001, "at most 1,000,000 bytes"),
    ],
    ids=lambda text: text[:30],
)
def test_a_file_that_is_wrong_as_a_whole_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({"match": ["ahs"]}, "no instance matches 'ahs'. Did you mean 'ash'"),
        ({"variants": ["lsn"]}, "no variant matches 'lsn'. Did you mean 'lns'"),
        ({"budget": float("inf")}, "A budget must be"),
        ({"seeds": 0}, "The number of seeds must be"),
    ],
)
def test_a_bad_flag_is_refused(read, overrides, cause):
    with pytest.raises(InputError, match=cause):
        read("{instances: towns/ash.csv, variants: lns}", **overrides)


def test_a_code_page_is_not_guessed(read):
    with pytest.raises(InputError, match="save it as UTF-8"):
        read("{name: Пермь, instances: towns/ash.csv, variants: lns}", "cp1251")
