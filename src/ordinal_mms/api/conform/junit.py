"""The result of `conform` as JUnit XML: a test for each failure and each family that passed."""

from collections.abc import Iterable
from xml.etree import ElementTree

from ordinal_mms.api.conform.failures import failure_fields
from ordinal_mms.api.conform.results import ConformResult, remarks
from ordinal_mms.output.plain import Spelling, harmless
from ordinal_mms.output.terminal import field_lines
from ordinal_mms.spec.verdict import Verdict


def junit_xml(result: ConformResult, spell: Spelling) -> bytes:
    """An undecided run is an error, since CI shows a skipped test as green."""
    root = ElementTree.Element("testsuites")
    name = _text([f"conform {result.task}: {result.implementation}"])
    suite = ElementTree.SubElement(root, "testsuite", name=name)

    def add_test(title: str) -> ElementTree.Element:
        group = f"conform.{result.task}"
        return ElementTree.SubElement(suite, "testcase", classname=group, name=_text([title]))

    for number, failure in enumerate(result.failures, 1):
        message = _text([f"expected {failure.expected}, got {failure.got}"])
        test = add_test(f"{number}. {failure.title}")
        element = ElementTree.SubElement(test, "failure", type=failure.kind, message=message)
        element.text = _text(field_lines(failure_fields(failure), spell=spell))
    if result.verdict is Verdict.UNDECIDED:
        test = add_test("verdict")
        ElementTree.SubElement(
            test, "error", type="undecided", message=_text([spell(result.scope)])
        )
    for family, counts in result.families.items():
        if not counts.tested:
            ElementTree.SubElement(add_test(family), "skipped", message="No case was tested.")
        elif not counts.failed:
            add_test(family)
    suite.set("tests", str(len(suite)))
    for attribute, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    summary = ElementTree.SubElement(suite, "system-out")
    summary.text = _text(map(spell, [result.claim, *remarks(result), result.scope]))
    ElementTree.indent(root)
    xml: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"


def _text(lines: Iterable[str]) -> str:
    """XML has no way to write most control characters, nor U+FFFE and U+FFFF."""
    return "\n".join(map(harmless, lines)).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")
