"""What each role may do."""

from typing import Literal

Permission = Literal[
    "view", "edit", "import", "print", "mark", "sign", "export", "reveal", "delete", "administer"
]

_CLERK: frozenset[Permission] = frozenset({"view", "edit", "import", "print", "mark"})
_PREPARER: frozenset[Permission] = _CLERK | {"sign", "export", "reveal", "delete"}
ROLES: dict[str, frozenset[Permission]] = {
    "clerk": _CLERK,
    "preparer": _PREPARER,
    "owner": _PREPARER | {"administer"},
}
