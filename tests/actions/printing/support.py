"""Reading printed pages back with another library than the one that drew them, and filling a form to the brim."""

import itertools
import random
import threading
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import pikepdf
import pypdfium2
from msgspec.structs import replace
from reportlab.pdfgen.canvas import Canvas

from etdgui.actions.filings import editing
from etdgui.actions.filings.standing import assess
from etdgui.actions.office.office_details import save_office
from etdgui.actions.printing.documents import WHATS, render, why_not
from etdgui.model import kinds
from etdgui.model.errors import Unreadable
from etdgui.taxforms.catalog import Catalog

EDITIONS = [(each.form, each.year) for each in Catalog().editions()]


def page_texts(content, password=None):
    with pypdfium2.PdfDocument(content, password=password) as document:
        return [
            " ".join(page.get_textpage().get_text_range().replace("\ufffe", "-").split()) for page in document
        ]


def text_of(content, password=None):
    return " ".join(page_texts(content, password))


def printed(desk, standing, what="copy"):
    return text_of(render(desk, standing, what))


def text_within(content, page, x0, y0, x1, y1):
    with pypdfium2.PdfDocument(content) as document:
        return " ".join(document[page].get_textpage().get_text_bounded(x0, y0, x1, y1).split())


def text_on_blank(content, page, x0, y0, x1, y1):
    """Within a place of an official blank, wherever on its page the blank is drawn."""
    with pypdfium2.PdfDocument(content) as document:
        drawn = document[page].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_FORM], max_depth=1)
        box = next(drawn).get_matrix().on_rect(x0, y0, x1, y1)
    return text_within(content, page, *box)


def squeezed(text):
    """Without spaces, since a long value wraps."""
    return "".join(text.split())


def _words(length, chance, letters):
    text = ""
    while len(text) < length:
        text += "".join(chance.choices(letters, k=chance.randint(6, 11))).title() + " "
    return text[: length - 1] + letters[0]


def _longest(kind, number, chance, letters):
    match kind:
        case kinds.Email():
            return _words(kind.limit - 12, chance, letters).replace(" ", ".") + "@example.com"
        case kinds.Text():
            return _words(min(kind.limit, 400), chance, letters)
        case kinds.Dollars() | kinds.Cents():
            return str(9 * 10 ** (kind.digits - 1) + number)
        case kinds.Integer():
            return str(kind.high)
        case kinds.Date():
            return (date(2001, 1, 1) + timedelta(number)).isoformat()
        case kinds.Choice():
            return max(kind.options, key=lambda key: len(kind.options[key]))
        case kinds.Digits():
            return str(10 ** (kind.most - 1) + number)
    return {
        kinds.Tin: f"412-00-{7000 + number}",
        kinds.Ein: f"14-{7654000 + number}",
        kinds.Account: "98765432109876543",
        kinds.Routing: "012345672",
        kinds.Pin: str(86000 + number),
        kinds.Phone: f"518-555-{1000 + number}",
        kinds.Zip: f"12203-{1000 + number}-123",
        kinds.State: "WV",
        kinds.CountryName: "South Georgia and the South Sandwich Islands",
        kinds.Flag: "yes",
    }.get(type(kind))


def fullest(desk, edition, *, abroad=False, letters="aeimnorstuhlkw"):
    """Every field holds the longest text of its kind, and no two the same. Its errors do not matter here."""
    chance, numbers, values = random.Random(1), itertools.count(1), editing.example(edition)
    left_out = ("state", "zip") if abroad else ("country", "province", "postal_code")
    for name, field in edition.fields.items():
        text = _longest(field.kind, next(numbers), chance, letters)
        if field.computed or text is None or name.startswith("entity") or name.endswith(left_out):
            continue
        try:
            field.kind.parse(text)
        except Unreadable:
            continue
        values[name] = text
    return assess(desk, editing.blank(edition, values, "A-1"))


def next_years_4868(shared, folder):
    """A blank as a new year may bring it: the 2023 one, whose boxes lie elsewhere, retitled and with other names."""
    with pikepdf.open(shared / "paper" / "blank" / "f4868-2023.pdf") as pdf:
        pdf.docinfo.Title = "2026 Form 4868"
        for widget in pdf.pages[0].Annots:
            if "/T" in widget:
                widget.T = str(widget.T).replace("f1", "g1").replace("c1", "d1")
        pdf.save(folder / "f4868.pdf")
    return folder / "f4868.pdf"


def fillable(path, title, captions):
    """An invented blank with a box under each caption."""
    canvas = Canvas(str(path), pagesize=(612, 792), invariant=1, pageCompression=0)
    canvas.setTitle(title)
    canvas.setFontSize(7)
    for index, caption in enumerate(captions):
        canvas.drawString(40, 716 - 40 * index, caption)
        canvas.acroForm.textfield(name=f"f1_{index}[0]", x=38, y=700 - 40 * index, width=300, height=14)
    canvas.showPage()
    canvas.save()
    return path


@contextmanager
def serving(answer):
    """A web server on loopback, whose every answer `answer(request)` writes. Gives its address."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            with suppress(ConnectionError):
                answer(self)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/form.pdf"
        finally:
            server.shutdown()
            thread.join()


def sends(content, status=200, **headers):
    def answer(request):
        request.send_response(status)
        for name, value in headers.items():
            request.send_header(name.replace("_", "-"), str(value))
        request.end_headers()
        request.wfile.write(content)

    return answer


def set_route(desk, route):
    save_office(desk, replace(desk.office, chosen_route=route))


def applicable(standing):
    return [what for what in WHATS if not why_not(standing, what)]
