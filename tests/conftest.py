import compileall
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import jsonschema
import pytest
from hypothesis import HealthCheck, settings

from ordinal_mms.cli.app import main
from ordinal_mms.spec.schemas import load_schema

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_configure(config):
    """Where Python may cache no bytecode, each of the tests' many processes would compile anew."""
    if sys.dont_write_bytecode and not hasattr(config, "workerinput"):
        for folder in ("src", "spec", "reference", "verification"):
            compileall.compile_dir(Path(__file__).parent.parent / folder, quiet=2)


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        """Standard output as one JSON object, checked against the schema that it names."""
        data = json.loads(self.out)
        name = data["format"]["name"].removeprefix("ordinal-mms/")
        jsonschema.validate(data, load_schema(name, data["format"]["version"]))
        return data


@pytest.fixture
def cli(capsys):
    """Run `ordinal-mms ARGUMENTS` in this process."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Finished(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Save text or bytes under a name, and return the path."""

    def save(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent
