"""A program written against a release must keep working.

`stored/interface-1.json` (commit b647671) and `stored/interface-2.json` (commit 7c00c00) are what
this file printed when it was run, as a script, on those releases. Never regenerate them. Today's
code may offer more than they list, but nothing less.
"""

import contextlib
import dataclasses
import enum
import hashlib
import inspect
import io
import json
import pkgutil
import re
from fractions import Fraction
from importlib import import_module
from importlib.resources import files
from pathlib import Path

import pytest
import typer

import ordinal_mms
from ordinal_mms.cli.app import build_app, main

ROOT = Path(__file__).parent.parent
RELEASES = {
    file.stem: json.loads(file.read_text("utf-8"))
    for file in sorted(ROOT.glob("tests/stored/interface-*.json"))
}
PUBLIC_MODULES = (
    "ordinal_mms",
    "ordinal_mms.testing",
    "ordinal_mms.conjectures",
    "ordinal_mms.proving",
)
PUBLIC_PACKAGES = ("ordinal_mms.spec", "ordinal_mms.reference")
EXAMPLE_7 = [[10, 8, 6, 3, 2, 1], [12, 7, 6, 5, 4, 2], [9, 8, 7, 4, 3, 1]]
CERTIFICATE = ROOT / "tests/stored/certificate-1.json"
# The keys of these objects are findings, and no part of the format.
NAMED_BY_DATA = (".axioms.", ".obligations.", ".theorems.")
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
GATHERING = ("VAR_POSITIONAL", "VAR_KEYWORD")


def always_zero(values, ell, out_of):
    return 0


CALLS = {
    "allocate": lambda: ordinal_mms.allocate(EXAMPLE_7),
    "share": lambda: ordinal_mms.share(EXAMPLE_7, out_of=3),
    "check": lambda: ordinal_mms.check(EXAMPLE_7, [[5], [1, 4], [0, 2]], out_of="n"),
    "reasonable": lambda: ordinal_mms.reasonable(EXAMPLE_7, 10),
    "meet_thresholds": lambda: ordinal_mms.meet_thresholds(EXAMPLE_7, 5),
    "audit": lambda: ordinal_mms.audit(["example-7"], jobs=1),
    "search": lambda: ordinal_mms.search(agents=2, goods=3, ell=2, out_of=3, jobs=1),
    "verify": lambda: ordinal_mms.verify(CERTIFICATE, solver="z3", jobs=1),
    "conform": lambda: ordinal_mms.conform("share", always_zero, cases=20, fail_fast=True),
    "read_instance": lambda: ordinal_mms.read_instance(ROOT / "examples/estate.csv"),
    "best": lambda: ordinal_mms.best([[1, 1, 1]] * 2, ell=2, out_of=3),
    "best ratio": lambda: ordinal_mms.search(agents=2, goods=4, every="ef1", ratio="best", jobs=1),
}
COMMANDS = [
    *(
        f"allocate examples/estate.csv --algorithm {name}"
        for name in ("balanced", "lone-divider", "bidirectional", "bin-covering", "greedy")
    ),
    *(
        f"share examples/no-fair-split.csv --out-of 3 --engine {name}"
        for name in ("auto", "branch-and-bound", "z3", "exhaustive")
    ),
    "check examples/estate.csv tests/stored/allocate-1.json --out-of n --ratio 3/2",
    "audit example-7 --jobs 1",
    "search --agents 2 --goods 3 --ell 2 --out-of 3 --jobs 1",
    "search --agents 2 --goods any --out-of 2 --jobs 1",
    "search --list",
    "verify tests/stored/certificate-1.json --solver z3 --jobs 1",
    "conform share --python examples/solvers.py:greedy_share --fail-fast --seed 1",
    "allocate examples/estate.csv --algorithm filling --literal",
    "best examples/estate.csv",
    "best examples/estate.csv --ratio best",
    "best examples/estate.csv --out-of smallest",
    "best examples/no-fair-split.csv",
    "search --agents 2 --goods 4 --every ef1 --ratio best --jobs 1",
    "search --agents 2 --goods 4 --also efx --kinds 1 --distinct-values 2 --jobs 1",
    "verify tests/stored/best-certificate-1.json",
    "verify tests/stored/certificate-2-any.json",
]


def shown(default):
    """A default as text, where it is a plain value that a caller may rely on."""
    if default is inspect.Parameter.empty:
        return "required"
    plain = default is None or isinstance(default, int | float | str | Fraction)
    return str(default) if plain else "optional"


def parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [f"{p.name} {p.kind.name} {shown(p.default)}" for p in found]


def describe(thing):
    if isinstance(thing, enum.EnumType):
        return {"values": {member.name: str(member.value) for member in thing}}
    if inspect.isclass(thing) and thing.__module__.startswith("ordinal_mms"):
        own = [base for base in thing.__mro__ if base.__module__.startswith("ordinal_mms")]
        names = sorted({name for base in own for name in vars(base) if name[0] != "_"})
        members = {name: describe(getattr(thing, name)) for name in names}
        return {"parameters": parameters(thing), "members": members}
    return {"parameters": parameters(thing)} if inspect.isroutine(thing) else {}


def public_names():
    modules = map(import_module, PUBLIC_MODULES)
    found = {f"{module.__name__}:{name}" for module in modules for name in module.__all__}
    for package in map(import_module, PUBLIC_PACKAGES):
        below = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        for module in (import_module(each.name) for each in below):
            defined = r"^(?:def |class |(?=\w+(?::.*)? = ))([A-Za-z]\w*)"
            names = re.findall(defined, inspect.getsource(module), re.MULTILINE)
            names += getattr(module, "__all__", ())
            found |= {f"{module.__name__}:{name}" for name in names}
    return sorted(found)


def flags(command, path="ordinal-mms"):
    """Each command's arguments in order, and its options by flag."""
    found = {}
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    for p in command.params:
        names = [f"#{arguments.index(p)}"] if p in arguments else [*p.opts, *p.secondary_opts]
        kind = "flag" if getattr(p, "is_flag", False) else "value"
        default = "required" if p.required else shown(p.default)
        found |= {f"{path} {name}": [kind, default] for name in names}
    for name, below in getattr(command, "commands", {}).items():
        found |= flags(below, f"{path} {name}")
    return found


def paths(thing, path=""):
    """The way to every attribute of a result, or to every key of its JSON."""
    if isinstance(thing, list | tuple):
        return {found for item in thing for found in paths(item, f"{path}[]")}
    if dataclasses.is_dataclass(thing):
        # The events of a trace are public names of their own, and the keys of a dict are data.
        held = {name: item for name, item in vars(thing).items() if not isinstance(item, dict)}
        held.pop("trace", None)
        thing = {name: held.get(name) for name in dir(thing) if name[0] != "_"}
    if not isinstance(thing, dict):
        return set()
    below = (paths(item, f"{path}.{name}") for name, item in thing.items())
    return {f"{path}.{name}" for name in thing}.union(*below)


def run(command):
    printed = io.StringIO()
    with (
        contextlib.chdir(ROOT),
        contextlib.redirect_stdout(printed),
        pytest.raises(SystemExit) as stop,
    ):
        main([*command.split(), "--json"])
    return {"status": stop.value.code, "json": json.loads(printed.getvalue())}


def schemas():
    texts = {f.name: f for f in files("ordinal_mms.spec.schemas").iterdir() if ".json" in f.name}
    return {
        name: hashlib.sha256(file.read_text("utf-8").encode()).hexdigest()
        for name, file in sorted(texts.items())
    }


def vectors():
    from ordinal_mms.spec.vectors import TOPICS, load_vectors

    return {
        f"{topic} {vector['id']}": hashlib.sha256(
            json.dumps([vector["input"], vector["expected"]], sort_keys=True).encode()
        ).hexdigest()[:12]
        for topic in TOPICS
        for vector in load_vectors(topic)["vectors"]
    }


def snapshot():
    from ordinal_mms.spec.claims import CLAIMS

    return {
        "names": {name: describe(pkgutil.resolve_name(name)) for name in public_names()},
        "flags": flags(typer.main.get_command(build_app())),
        "results": {name: sorted(paths(call())) for name, call in CALLS.items()},
        "commands": {command: run(command) for command in COMMANDS},
        "schemas": schemas(),
        "vectors": vectors(),
        "claims": dict.fromkeys(CLAIMS, True),
    }


@pytest.fixture(params=RELEASES)
def released(request):
    return RELEASES[request.param]


def as_released(section, key):
    """What each release that had this call or command gave for it."""
    found = [release[section][key] for release in RELEASES.values() if key in release[section]]
    assert found
    return found


def broken_calls(old, new):
    """Why a call that fitted the old parameters might not fit the new ones."""
    old, new = ([entry.split(" ", 2) for entry in entries] for entries in (old, new))
    today = {name: (position, kind, default) for position, (name, kind, default) in enumerate(new)}
    takes_any_keyword = any(kind == "VAR_KEYWORD" for _, kind, _ in new)
    for position, (name, kind, default) in enumerate(old):
        if name not in today:
            if not (kind == "KEYWORD_ONLY" and takes_any_keyword):
                yield f"{name} is gone"
            continue
        new_position, new_kind, new_default = today.pop(name)
        if kind in BY_POSITION and (new_position != position or new_kind not in BY_POSITION):
            yield f"{name} has moved"
        is_prose = default.endswith(".") and new_default != "required"
        if default not in ("required", new_default) and not is_prose:
            yield f"the default of {name} is {new_default}, not {default}"
    for name, (_, kind, default) in today.items():
        if default == "required" and kind not in GATHERING:
            yield f"{name} is new and required"


def breaks(name, old):
    try:
        new = describe(pkgutil.resolve_name(name))
    except (ImportError, AttributeError):
        yield f"{name} is gone"
        return
    if "parameters" in old:
        found = broken_calls(old["parameters"], new.get("parameters", []))
        yield from (f"{name}: {cause}" for cause in found)
    if not old.get("values", {}).items() <= new.get("values", {}).items():
        yield f"{name} has lost a value"
    for member, description in old.get("members", {}).items():
        yield from breaks(f"{name}.{member}", description)


def test_every_name_takes_the_calls_that_it_took(released):
    assert len(released["names"]) > 300
    assert [cause for item in released["names"].items() for cause in breaks(*item)] == []


def test_the_manual_calls_stable_just_what_is_pinned(released):
    page = (ROOT / "docs/api.md").read_text("utf-8")
    rows = dict(re.findall(r"^\| `(ordinal_mms[\w.]*)` \| (.*) \|$", page, re.MULTILINE))
    assert list(rows) == [*PUBLIC_MODULES, *PUBLIC_PACKAGES]
    entries = re.findall(r"^### `(\w+)`", page, re.MULTILINE)
    for module, name in (key.split(":") for key in released["names"]):
        if not module.startswith(PUBLIC_PACKAGES):
            assert rows[module].startswith("Those on this page")
            assert name in entries


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        (lambda a, b=1, *, c=2, d=3: None, None),
        (lambda b, a=1, *, c=2: None, "a has moved"),
        (lambda a, *, b=1, c=2: None, "b has moved"),
        (lambda a, b=1: None, "c is gone"),
        (lambda a, b=5, *, c=2: None, "the default of b is 5, not 1"),
        (lambda a, b=1, *, c=2, d: None, "d is new and required"),
    ],
)
def test_a_break_would_be_seen(changed, cause):
    old = parameters(lambda a, b=1, *, c=2: None)
    assert next(broken_calls(old, parameters(changed)), None) == cause


def test_every_flag_means_what_it_meant(released):
    today = flags(typer.main.get_command(build_app()))
    for flag, (kind, default) in released["flags"].items():
        assert today[flag][0] == kind, flag
        assert default in ("required", today[flag][1]), flag
    commands = {flag.rpartition(" ")[0] for flag in released["flags"]}
    for flag, (_, default) in today.items():
        if default == "required" and flag.rpartition(" ")[0] in commands:
            assert flag in released["flags"]


@pytest.mark.parametrize("name", CALLS)
def test_a_result_has_the_attributes_that_it_had(name):
    today = paths(CALLS[name]())
    for old in as_released("results", name):
        assert set(old) - today == set()


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_answers_as_it_did(command):
    new = run(command)
    for old in as_released("commands", command):
        assert_same_answer(command, old, new)


def assert_same_answer(command, old, new):
    from jsonschema import validate

    from ordinal_mms.spec.schemas import load_schema

    assert (new["status"], new["json"]["verdict"]) == (old["status"], old["json"]["verdict"])
    lost = paths(old["json"]) - paths(new["json"])
    assert {path for path in lost if not path.startswith(NAMED_BY_DATA)} == set()
    for data in (old["json"], new["json"]):
        name = data["format"]["name"].removeprefix("ordinal-mms/")
        validate(data, load_schema(name, data["format"]["version"]))
    if command.startswith("allocate"):
        thresholds = ([agent["threshold"] for agent in x["json"]["agents"]] for x in (old, new))
        assert next(thresholds) == next(thresholds)


def test_schemas_vectors_and_claim_ids_are_permanent(released):
    from ordinal_mms.spec.claims import CLAIMS

    assert released["schemas"].items() - schemas().items() == set()
    assert released["vectors"].items() - vectors().items() == set()
    assert released["claims"].keys() - set(CLAIMS) == set()


if __name__ == "__main__":
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(item)}" for key, item in section.items())
        + "\n}"
        for title, section in snapshot().items()
    )
    print("{\n" + ",\n".join(sections) + "\n}")
