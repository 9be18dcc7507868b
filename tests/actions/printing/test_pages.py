"""Every edition's pages: what they hold, what they hide, and that each value stays in its box."""

import io
import re

import pikepdf
import pytest

from etdgui.actions.filings import editing
from etdgui.actions.filings.standing import assess
from etdgui.actions.printing import documents, layouts
from etdgui.actions.printing.documents import pages, render
from etdgui.actions.printing.texts import Texts
from etdgui.formats.pdf.boxes import LEGIBLE, fill
from etdgui.formats.pdf.fonts import width
from etdgui.formats.pdf.shapes import Text
from etdgui.formats.pdf.writer import write
from etdgui.model import kinds
from etdgui.model.runtime.resources import data_path
from tests.actions.printing.support import EDITIONS, applicable, fullest, printed, squeezed, text_within
from tests.support import judged, sample_filings

every_edition = pytest.mark.parametrize(("form", "year"), EDITIONS)


def layouts_of(edition):
    yield layouts.form_layout(edition)
    if edition.is_extension:
        yield layouts.authorization_layout(edition, "tr579" if edition.form == "it370" else "8878", ())


@every_edition
def test_each_edition_has_its_own_page_and_prints_when_empty(desk, form, year):
    edition = desk.catalog.edition(form, year)
    assert data_path(f"forms/{form}/{edition.revision}/page.toml").is_file()
    empty = assess(desk, editing.blank(edition))
    for what in applicable(empty):
        text = printed(desk, empty, what)
        assert "DRAFT" in text and "PRACTICE" in text and "None" not in text and "{" not in text
        assert ("RETIRED" in text) == edition.retired
    assert "Substitute" in printed(desk, empty)
    assert "DRAFT" not in printed(desk, judged(desk, form, year))


@every_edition
@pytest.mark.parametrize("abroad", [False, True])
@pytest.mark.parametrize(("letters", "smallest"), [("aeimnorstuhlkw", LEGIBLE), ("WM", 2)])
def test_the_longest_values_stay_inside_their_boxes(desk, form, year, abroad, letters, smallest):
    edition = desk.catalog.edition(form, year)
    texts = Texts(fullest(desk, edition, abroad=abroad, letters=letters))
    for box in (box for layout in layouts_of(edition) for box in layout.boxes):
        shapes = fill(box, texts(box.value))
        assert squeezed("".join(each.text for each in shapes)) == squeezed(texts(box.value))
        for each in shapes:
            assert box.x0 <= each.x and each.x + width(each.text, each.size, each.bold) <= box.x1, box
            assert box.y0 <= each.y and each.y + 0.71 * each.size <= box.y1, box
            assert each.size >= smallest, box


@every_edition
def test_no_fixed_word_runs_into_a_box_or_off_the_page(desk, form, year):
    for leaf in (leaf for layout in layouts_of(desk.catalog.edition(form, year)) for leaf in layout.leaves):
        for word in (each for each in leaf.art.shapes if isinstance(each, Text) and not each.spacing):
            end, top = word.x + width(word.text, word.size, word.bold), word.y + 0.7 * word.size
            assert word.x >= 35 and end <= 577 and word.y >= 24 and top <= 757, word
            hit = [
                box
                for box in leaf.boxes
                if word.x < box.x1 - 1 and end > box.x0 + 1 and word.y < box.y1 and top > box.y0
            ]
            assert not hit, word


@every_edition
@pytest.mark.parametrize("abroad", [False, True])
def test_every_typed_value_is_on_the_copy(desk, form, year, abroad):
    edition = desk.catalog.edition(form, year)
    standing = fullest(desk, edition, abroad=abroad)
    text = squeezed(printed(desk, standing))
    for name, typed in standing.filing.values.items():
        kind = edition.fields[name].kind
        if name not in edition.signing_fields and not isinstance(kind, kinds.Flag | kinds.Choice):
            assert squeezed(kind.format(kind.parse(typed))) in text, name


@every_edition
def test_every_tick_and_choice_changes_the_copy(desk, form, year):
    edition = desk.catalog.edition(form, year)
    example = editing.example(edition)

    def shapes(**changes):
        standing = assess(desk, editing.blank(edition, example | changes, "A-1"))
        return [page.shapes for page in pages(desk, standing)]

    for name, field in edition.fields.items():
        if (
            isinstance(field.kind, kinds.Flag | kinds.Choice)
            and not field.computed
            and name not in edition.signing_fields
        ):
            for answer in getattr(field.kind, "options", ["yes"]):
                assert shapes(**{name: answer}) != shapes(**{name: ""}), (name, answer)


@every_edition
@pytest.mark.parametrize("what", ["client", "letter"])
def test_what_a_client_gets_has_no_full_number_or_pin(desk, form, year, what):
    edition = desk.catalog.edition(form, year)
    standing = fullest(desk, edition)
    digits = re.sub(r"[\s-]", "", printed(desk, standing, what))
    secrets = [text for name, text in standing.filing.values.items() if edition.fields[name].kind.secret]
    assert secrets
    assert [each for each in secrets if each.replace("-", "") in digits] == []


def test_a_client_copy_masks_mistyped_numbers_and_numbers_in_free_text(desk):
    standing = judged(desk, "2688", 2003, ssn="400-00-12345", reason="My other number is 412-34-5678.")
    assert "400-00-12345" in printed(desk, standing)
    text = printed(desk, standing, "client")
    assert "12345" not in text and "412-34" not in text and "XXX-XX-5678" in text and "CLIENT COPY" in text


def test_a_copy_keeps_accents_as_text_in_embedded_fonts(desk, shared):
    standing = sample_filings(desk, shared, "4868", 2026)["A-104"]
    assert "José Núñez & Mai Trần" in printed(desk, standing)
    with pikepdf.open(io.BytesIO(render(desk, standing))) as pdf:
        fonts = [
            each
            for each in pdf.objects
            if isinstance(each, pikepdf.Dictionary) and each.get("/Type") == "/Font"
        ]
        assert fonts and all("/FontFile2" in each.FontDescriptor for each in fonts)


def test_letters_that_the_font_lacks_are_respelt_and_the_page_says_so(desk):
    text = printed(desk, judged(desk, "4868", 2026, street="1 北京 Road"))
    assert "1 BeiJing Road" in text and "spelled here in Latin letters" in text
    assert "Latin letters" not in printed(desk, judged(desk, "4868", 2026))


def test_form_4868_has_its_amounts_on_their_lines(desk, shared):
    standing = sample_filings(desk, shared, "4868", 2026)["A-103"]
    [page] = documents.pages(desk, standing)
    page.marks = ()  # as a real one, which keeps its full size
    content = write([page], "")
    rows = [
        text_within(content, 0, 304, box.y0 + 1, 576, box.y1 - 1)
        for box in layouts.form_layout(standing.edition).boxes
        if box.style == "amount"
    ]
    assert [(row.split()[0], row.split()[-1]) for row in rows] == [
        ("4", "6,100"),
        ("5", "4,000"),
        ("6", "2,100"),
        ("7", "1,000"),
    ]


def test_line_10_is_on_the_2026_form_only(desk):
    assert "Disaster" in printed(desk, judged(desk, "4868", 2026))
    assert "Disaster" not in printed(desk, judged(desk, "4868", 2025))


@pytest.mark.parametrize(
    ("paying", "address"),
    [("1,250", "P.O. Box 931300 Louisville, KY 40293-1300"), ("", "Kansas City, MO 64999-0045")],
)
def test_the_mailing_address_has_a_caution_until_the_office_confirms_it(desk, paying, address):
    from etdgui.actions.office.office_details import confirm

    text = printed(desk, judged(desk, "4868", 2026, amount_paying=paying))
    assert address in text and "This address is from Form 4868 (2025). Check it" in text
    confirm(desk, desk.catalog.edition("4868", 2026), "mailing")
    text = printed(desk, judged(desk, "4868", 2026, amount_paying=paying))
    assert address in text and "Check it against" not in text


def test_a_value_that_prints_too_small_is_repeated_in_full(desk):
    standing = fullest(desk, desk.catalog.edition("56", 2003), letters="WM")
    assert "Full text of entries that print small" in printed(desk, standing)
    assert "In full" not in printed(desk, judged(desk, "4868", 2026))


def test_the_worksheets_of_a_w4_print_only_when_used(desk):
    assert "Multiple Jobs Worksheet (Keep" not in printed(desk, judged(desk, "w4", 2026))
    used = judged(desk, "w4", 2026, job_1_wages="60000", job_2_wages="30000", pay_periods="26")
    assert "Multiple Jobs Worksheet (Keep" in printed(desk, used)


def test_a_decedents_ssn_is_in_both_boxes_of_form_56(desk):
    assert printed(desk, judged(desk, "56", 2026)).count("400-00-7001") == 2
    living = judged(desk, "56", 2026, authority="guardian", date_of_death="", authority_date="2026-03-02")
    assert printed(desk, living).count("400-00-7001") == 1


def test_the_consent_is_on_the_copy_of_a_form_that_nobody_signs(desk):
    assert "I consent to allow my Intermediate Service Provider" in printed(
        desk, judged(desk, "4868", 2003), "client"
    )
    assert "I consent" not in printed(desk, judged(desk, "it370", 2026), "client")
