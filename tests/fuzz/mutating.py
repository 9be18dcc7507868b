"""Changes that leave a file's frame whole, so that the fuzzer gets past it to the rules."""

import random
import re

_ODD = (
    *(
        b"",
        b" ",
        b"0",
        b"00000000",
        b"9" * 30,
        b"9" * 5000,
        b"-",
        b"-1",
        b"1e999",
        b"NaN",
        b"1_0",
        b"+1",
        b".",
        b"X",
    ),
    *(
        b"0000-00-00",
        b"0001-01-01",
        b"9999-12-31",
        b"99991231",
        b"00010101",
        b"9999",
        b"0001",
        b"366",
        b"1299",
    ),
    *(b"0001-01-01T00:00:00+14:00", b"9999-12-31T23:59:59-12:00", b"2027-04-09T12:00:00", b"=1", b"'", b'"'),
    *(
        b"\xb2",
        b"\xb9\xb2\xb3",
        b"\xdf",
        b"\xa0",
        b"\x85",
        b"\0",
        b"\r",
        b"\n",
        b"[",
        b"]",
        b"[0010]",
        b"#",
        b"****",
    ),
    *("²".encode(), "٣".encode(), "ß".encode(), b"&#x85;", b"<a/>", b"<!--a-->", b"<?a?>", b"<![CDATA[1]]>"),
)
_VALUE = re.compile(rb'(?<=>)[^<>\n]+(?=<)|(?<==")[^"<]*(?=")|(?<=[,;\t])[^,;\t\r\n<]*(?=[,;\t\r])')
_ELEMENT = re.compile(rb"(?=(<([\w:-]+)[ >].*?</\2>))", re.DOTALL)
_RECORD = re.compile(rb"(?=([0-9]{4}\*{4}[^#]*#|(?<=\n)[^\n]+\n))")


def mutate(data, seed, any_bytes):
    """`any_bytes(data, most)` is the fuzzer's own mutation."""
    dice = random.Random(seed)
    way, at = dice.randrange(6), dice.randrange(len(data) + 1)
    if way == 0:
        return any_bytes(data, len(data) + 100)
    if way == 1 and (values := list(_VALUE.finditer(data))):
        start, end = dice.choice(values).span()
        return data[:start] + dice.choice((*_ODD, *(each[0] for each in values))) + data[end:]
    if way == 2 and (pieces := list(_ELEMENT.finditer(data)) or list(_RECORD.finditer(data))):
        (start, end), other = dice.choice(pieces).span(1), dice.choice(pieces)[1]
        return data[:start] + dice.choice((b"", other, other + data[start:end])) + data[end:]
    if way > 3 and (words := list(re.finditer(rb"[0-9]{1,8}|[A-Z]{1,8}", data))):
        at = dice.choice(words).start()
    old = data[at : at + dice.randint(1, 12)]
    new = dice.choice(_ODD)[:30] if dice.randrange(2) else any_bytes(old, max(len(old), 1))
    return data[:at] + new + data[at + len(new) :]
